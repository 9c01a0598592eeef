package inequality

func (s *scan) byInduction(from int) (tail, bool) { return tail{}, false }
