package term

import "github.com/gfverify/gfverify/poly"

// Risks returns terms such that t has a value just where all of them have one. Sums, products and
// whatever else cannot fail by itself are taken apart, so that terms made of the same pieces share their risks.
func Risks(t Term) (risks []Term) {
	parts, mayFail := t.parts(), true
	switch t := t.(type) {
	case *Rational:
		for _, d := range t.Divisors {
			risks = append(risks, &Rational{poly.Int(0).Frac(), []*poly.Poly{d}})
		}
		return risks
	case *Constant, *Addition, *Multiplication:
		mayFail = false
	case *Floor:
		mayFail = len(Parameters(t)) > 0
	case *Power:
		mayFail = t.Exponent < 0
	case *Exponential:
		base, isRat := AsRat(t.Base)
		mayFail = !isRat || base.Sign() == 0
	case *Branch:
		if len(Risks(t.Then))+len(Risks(t.Else)) > 0 {
			return append(Risks(t.Test), t)
		}
		mayFail = len(Parameters(t.Test)) > 0
	case *Sum, *Product:
		parts = parts[1:] // the body is met only inside the range
	}
	for _, part := range parts {
		risks = append(risks, Risks(part)...)
	}
	if mayFail {
		risks = append(risks, t)
	}
	return risks
}
