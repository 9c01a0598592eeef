package group

// Elements numbers the elements of a group as they are met, from the identity
// 0. It is not safe for concurrent use.
//
// Each element of a free product is in exactly one way a product of syllables:
// elements other than 1 of the factors, neighbours being from different ones.
type Elements struct {
	group   *Group
	forms   []normalForm
	numbers map[normalForm]int
}

type normalForm struct {
	prefix       int // the element without its last syllable
	factor, last int
}

// Elements starts a numbering of the group's elements.
func (g *Group) Elements() *Elements {
	return &Elements{group: g, forms: []normalForm{{factor: -1}}, numbers: map[normalForm]int{}}
}

// Times multiplies an element by a letter, on the right.
func (e *Elements) Times(element, letter int) int { return e.times(element, e.group.letters[letter]) }

func (e *Elements) times(element int, l letter) int {
	form := e.forms[element]
	if factor := e.group.generators[l.generator].factor; factor != form.factor {
		form = normalForm{prefix: element, factor: factor}
	}
	if form.last = e.group.step(form.last, l); form.last == 0 {
		return form.prefix
	}
	number, known := e.numbers[form]
	if !known {
		number = len(e.forms)
		e.forms, e.numbers[form] = append(e.forms, form), number
	}
	return number
}

// LastSyllable splits an element other than 1 into a shorter element and an
// element of one factor.
func (e *Elements) LastSyllable(element int) (prefix, factor, last int) {
	form := e.forms[element]
	return form.prefix, form.factor, form.last
}

// A Vertex is an element in a ball of the directed Cayley graph. The graph is a
// tree of copies of the factors' own Cayley graphs: the vertex lies in the copy
// of Factor that hangs from the vertex Parent, as that factor's Element.
type Vertex struct {
	Word                    Word  // a shortest word for it
	Parent, Factor, Element int   // -1, -1, 0 for the identity
	Next                    []int // the vertex that each letter leads to, or -1 outside the ball
}

// Ball lists, nearest first, the elements spelled by words of at most radius
// letters, but no more than most of them.
func (g *Group) Ball(radius, most int) []Vertex {
	elements, names := g.Elements(), g.Letters()
	ball := []Vertex{{Parent: -1, Factor: -1}}
	members, place := []int{0}, map[int]int{0: 0}
	for i := 0; i < len(ball); i++ {
		for l, name := range names {
			target := elements.Times(members[i], l)
			at, known := place[target]
			if !known && ball[i].Word.Len() < radius && len(ball) < most {
				at, known = len(ball), true
				members, place[target] = append(members, target), at
				prefix, factor, last := elements.LastSyllable(target)
				ball = append(ball, Vertex{Word: ball[i].Word.Concat(NewWord(name)), Parent: place[prefix], Factor: factor, Element: last})
			}
			if !known {
				at = -1
			}
			ball[i].Next = append(ball[i].Next, at)
		}
	}
	return ball
}
