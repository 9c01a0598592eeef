package summation

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

func isSum(t term.Term) bool {
	_, ok := t.(*term.Sum)
	return ok
}

// nameInnerSums turns a sum into a sequence with a recurrence of its own, if it
// stands inside or is multiplied by another and its indices occur only through
// one linear form. That leaves single sums where there would be multiple ones.
func (p *prover) nameInnerSums(t term.Term, isInner bool) term.Term {
	switch t := t.(type) {
	case *term.Sum:
		if isInner {
			if named, ok := p.asSequence(t); ok {
				return named
			}
		}
		isInner = true
	case *term.Power:
		isInner = true
	case *term.Multiplication:
		withSums := slices.DeleteFunc(slices.Clone(t.Factors), func(f term.Term) bool { return !term.Contains(f, isSum) })
		isInner = isInner || len(withSums) > 1
	}
	return abort.Must(term.Rebuild(p.ctx, t, func(part term.Term) term.Term { return p.nameInnerSums(part, isInner) }))
}

// innerIndex is the index of every inner sum. Its id is one that no other has.
var innerIndex = term.IndexName("t", -1)

func (p *prover) asSequence(sum *term.Sum) (_ term.Term, ok bool) {
	indices := term.Indices(sum)
	var arguments []*poly.Poly
	high := sum.High
	if floor, ok := high.(*term.Floor); ok {
		high = floor.Arg
	}
	if argument, ok := term.AsPoly(high); ok && argument.TotalDegree() == 1 {
		content, _ := argument.Primitive()
		arguments = append(arguments, argument.Scale(content.SetInt(content.Denom())))
	}
	if len(indices) == 1 {
		arguments = append(arguments, poly.Var(indices[0]))
	}
	for _, argument := range arguments {
		for _, v := range indices {
			unit := argument.Coeff(v, 1)
			if !unit.Mul(unit).Equal(poly.Int(1)) || slices.Contains(indices, innerIndex) && len(indices) > 1 ||
				term.HasParameter(argument) {
				continue
			}
			solved := poly.Var(innerIndex).Sub(argument.Coeff(v, 0)).Mul(unit)
			body := abort.Must(term.Subst(p.ctx, sum, map[string]*poly.Poly{v: solved}))
			if slices.Equal(term.Indices(body), []string{innerIndex}) {
				key := term.Key(body)
				if p.inner[key] == nil {
					p.inner[key] = &innerSum{p, body, key, map[int]*poly.Frac{}}
				}
				return term.Apply(p.inner[key], term.FromPoly(argument)), true
			}
		}
	}
	return nil, false
}

// An innerSum is a [term.Sequence] that belongs to one prover.
type innerSum struct {
	prover *prover
	body   term.Term
	key    string
	values map[int]*poly.Frac
}

func (s *innerSum) Key() string { return s.key }

func (s *innerSum) Parameters() []string { return term.Parameters(s.body) }

func (s *innerSum) Format(args []string) string {
	return "subst(" + s.body.String() + ", " + term.Display(innerIndex) + ", " + args[0] + ")"
}

func (s *innerSum) At(_ context.Context, args []int) (*poly.Frac, error) {
	if _, ok := s.values[args[0]]; !ok {
		value, err := s.prover.value(s.body, term.Point{innerIndex: args[0]})
		if err != nil {
			return nil, err
		}
		f, ok := value.Frac()
		if !ok {
			return nil, limit.Undecided("%s is not rational", value)
		}
		s.values[args[0]] = f
	}
	return s.values[args[0]], nil
}

func (s *innerSum) Recurrence(context.Context) (_ term.Recurrence, err error) {
	defer func() {
		if err != nil && !limit.IsUndecided(err) { // the index at fault may never be used
			err = limit.Undecided("an inner sum has no recurrence: %v", err)
		}
	}()
	defer abort.Catch(&err)
	from := 0
	for range narrowCell {
		if _, err := s.At(s.prover.ctx, []int{from}); err == nil {
			break
		}
		from++
	}
	l, from := s.prover.recurrence(s.body, innerIndex, from)
	r := term.Recurrence{Index: innerIndex, Coeffs: l.Coeffs, From: from}
	sum, next := s.body.(*term.Sum), poly.Var(innerIndex).Add(poly.Int(1))
	low, startsFixed := term.AsInt(sum.Low)
	high, _ := term.AsPoly(sum.High)
	if f, ok := sum.Body.(*term.Rational); ok && startsFixed && high != nil && high.Equal(poly.Var(innerIndex)) && !slices.Contains(term.Indices(f), innerIndex) {
		r.From, r.Increment = max(from, low-1), abort.Must(f.Value.Subst(s.prover.ctx, map[string]*poly.Frac{sum.Index: next.Frac()}))
	}
	return r, nil
}
