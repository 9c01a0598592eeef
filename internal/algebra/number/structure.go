package number

// A Structure says how a number is held, so that a caller can compute with its
// transcendental parts as symbols.
type Structure struct {
	// An exact number is Algebraic * sqrt(pi)^PiHalves, and is held in a field of the given degree.
	Algebraic        *Number
	PiHalves, Degree int
	// Deferred is set for an algebraic number that [Number.Exact] may yet find.
	Deferred bool
	// Any other may have been made by a Function of Args: "+", "*",
	// "^", "root", "exp", "log", "gamma" and so on.
	Function string
	Args     []*Number
}

// Structure returns what is known of a beyond its enclosures.
func (a *Number) Structure() Structure {
	switch {
	case a.isExact():
		s := Structure{Algebraic: &Number{exact: a.exact, real: a.real}, PiHalves: a.piHalves, Degree: 1}
		if a.exact.field != nil {
			s.Degree = a.exact.field.degree()
		}
		return s
	case a.argumentOf(scaledOrigin) != nil:
		return Structure{Function: productOrigin, Args: a.origin.args}
	case a.origin != nil:
		return Structure{Function: a.origin.function, Args: a.origin.args}
	}
	return Structure{Deferred: a.pending != nil}
}
