package sequence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

// A Recursion is a function of one integer that is defined by way of itself. It is made in two steps, since
// its definition mentions it: NewRecursion, and then SetBody or SetEquation. From then on it is safe for concurrent use.
type Recursion struct {
	name, pattern, key string
	hook               Definite

	// Either a(m) = body, or else a starts at first with the given terms and the equation, a term
	// that is zero, gives each further a(m).
	body, equation term.Term
	first          int
	starting       int
	startingVars   []string

	recurrence atomic.Pointer[term.Recurrence]

	mutex sync.Mutex
	known map[int]*poly.Frac
	bits  float64         // in all that is known
	work  float64         // on the values so far
	spent map[int]float64 // the work so far, when each value was found
}

// Hole marks the place of the argument in the pattern of a call.
const Hole = "\x00"

// NewRecursion returns a function that is not yet defined, and whose calls print by the pattern.
// The key must be that of no other function.
func NewRecursion(pattern, key string, definite Definite) *Recursion {
	name, _, _ := strings.Cut(pattern, "(")
	return &Recursion{name: name, pattern: pattern, key: key, hook: definite, first: everywhere, known: map[int]*poly.Frac{}, spent: map[int]float64{}}
}

// SetBody defines the value at each integer as the body with that put for the index.
func (a *Recursion) SetBody(ctx context.Context, index string, body term.Term) (err error) {
	a.body, err = term.Subst(ctx, body, map[string]*poly.Poly{index: poly.Var(m)})
	return err
}

// Key implements [term.Function].
func (a *Recursion) Key() string { return a.key }

// Format implements [term.Function].
func (a *Recursion) Format(args []string) string { return strings.Replace(a.pattern, Hole, args[0], 1) }

// First returns the index at which a sequence with an equation starts.
func (a *Recursion) First() int { return a.first }

// Cost estimates the operations that the value at n takes once those before are known.
func (a *Recursion) Cost(n int) int {
	if !term.Contains(cmp.Or(a.equation, a.body), func(t term.Term) bool { _, isSum := t.(*term.Sum); return isSum }) {
		return 1
	}
	return max(n, 1)
}

// MayFail reports whether the definition divides, or does anything else that may leave a late term without a value.
func (a *Recursion) MayFail() bool {
	if a.equation != nil && !a.isSolvedForLatest() {
		return true
	}
	definition := cmp.Or(a.equation, a.body)
	return definition == nil || term.Contains(definition, func(t term.Term) bool {
		switch t := t.(type) {
		case *term.Application:
			return t.Of != term.Function(a)
		case *term.Rational:
			return len(t.Divisors) > 0
		case *term.Power:
			return t.Exponent < 0
		case *term.Factorial:
			return true
		}
		return false
	})
}

// isSolvedForLatest reports whether a(m) stands in the equation once, and alone in its summand.
func (a *Recursion) isSolvedForLatest() bool {
	isLatest := func(t term.Term) bool {
		arg, ok := a.calls(t)
		shift, fixed := shiftOf(arg, m)
		return ok && fixed && shift == 0
	}
	sum, ok := a.equation.(*term.Addition)
	if !ok {
		return false
	}
	holders := slices.DeleteFunc(slices.Clone(sum.Terms), func(t term.Term) bool { return !term.Contains(t, isLatest) })
	return len(holders) == 1 && (isLatest(holders[0]) || isLatest(term.Neg(holders[0])))
}

// Spent returns the operations that an equation took for the known terms after one index up to another.
func (a *Recursion) Spent(after, upTo int) float64 {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.spent[upTo] - a.spent[after]
}

// Parameters implements [term.Function].
func (a *Recursion) Parameters() []string { return a.parameters(map[*Recursion]bool{}) }

func (a *Recursion) parameters(seen map[*Recursion]bool) []string {
	definition := cmp.Or(a.body, a.equation)
	if seen[a] || definition == nil {
		return nil
	}
	seen[a] = true
	return append(term.ParametersBy(definition, func(f term.Function) []string {
		if other, ok := f.(*Recursion); ok {
			return other.parameters(seen)
		}
		return f.Parameters()
	}), a.startingVars...)
}

// A frame marks a context as that of working out one value of a recursion, whose lock is held.
type frame struct{ index int }

// A missing value must be worked out before the one in hand.
type missing struct {
	of    *Recursion
	index int
}

func (e missing) Error() string { return fmt.Sprintf("%s(%d) is not yet known", e.of.name, e.index) }

// maxPending bounds the values that wait for one another, and so ends a recursion that has no base.
const maxPending = 200_000

const (
	termOverhead = 2048 // bits that a kept term takes besides its digits
	settledTerms = 1000
)

// At implements [term.Function].
func (a *Recursion) At(ctx context.Context, args []int) (*poly.Frac, error) {
	n := args[0]
	if f, ok := ctx.Value(a).(*frame); ok {
		return a.within(f, n)
	}
	if n < a.first {
		return nil, fmt.Errorf("%s(%d) has no value: the sequence starts at %d", a.name, n, a.first)
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	f := &frame{}
	ctx = context.WithValue(ctx, a, f)
	deepest := min(maxPending, 4*max(n, -n)+limit.Nesting.Of(ctx))
	for pending := []int{n}; a.known[n] == nil; {
		f.index = pending[len(pending)-1]
		if a.equation != nil {
			f.index = a.first + len(a.known)
		}
		value, err := a.compute(ctx, f.index)
		var needed missing
		switch {
		case errors.As(err, &needed) && needed.of == a && len(pending) < deepest:
			pending = append(pending, needed.index)
			continue
		case needed.of == a:
			return nil, limit.Undecided("the recursion of %s from %d does not end within %d steps", a.name, n, deepest)
		case err != nil:
			return nil, err
		}
		a.known[f.index], pending = value, pending[:max(1, len(pending)-1)]
		size := float64(value.Num().Len()*value.Num().Bits() + value.Den().Len()*value.Den().Bits() + termOverhead)
		a.bits, a.spent[f.index] = a.bits+size, a.work
		// An equation needs each term on the way. Past the first ones, they are expected to be as large as those so far.
		expected := a.bits
		if a.equation != nil && len(a.known) > settledTerms {
			expected += float64(n-f.index) * min(size, a.bits/float64(len(a.known)))
		}
		if err := errors.Join(ctx.Err(), limit.CheckBits(ctx, expected, "the list of terms of "+a.name)); err != nil {
			return nil, err
		}
	}
	return a.known[n], nil
}

// within answers a call that the definition makes.
func (a *Recursion) within(f *frame, n int) (*poly.Frac, error) {
	switch value := a.known[n]; {
	case value != nil:
		return value, nil
	case a.equation == nil:
		return nil, missing{a, n}
	case n > f.index:
		return nil, fmt.Errorf("the equation for %s(%d) needs the later term %[1]s(%[3]d)", a.name, f.index, n)
	}
	return poly.Var(a.unknown(n)).Frac(), nil
}

func (a *Recursion) compute(ctx context.Context, n int) (*poly.Frac, error) {
	if a.equation != nil {
		return a.solve(ctx, n)
	}
	if a.body == nil {
		return nil, limit.Undecided("%s is needed before it is defined", a.name)
	}
	return a.fracAt(ctx, a.body, n)
}

func (a *Recursion) fracAt(ctx context.Context, t term.Term, n int) (*poly.Frac, error) {
	work := 0.0
	v, err := term.EvalCounting(ctx, t, term.Point{m: n}, &work)
	if err == nil {
		a.work += work
	}
	if f, ok := v.Frac(); ok || err != nil {
		return f, err
	}
	return nil, limit.Undecided("a recursion has the irrational term %s", v)
}

// calls returns the argument of t if t applies a.
func (a *Recursion) calls(t term.Term) (term.Term, bool) {
	if app, ok := t.(*term.Application); ok && app.Of == term.Function(a) {
		return app.Args[0], true
	}
	return nil, false
}

func (a *Recursion) occursIn(t term.Term) bool {
	return term.Contains(t, func(part term.Term) bool { _, ok := a.calls(part); return ok })
}

// shiftOf returns c if t is index + c.
func shiftOf(t term.Term, index string) (int, bool) {
	if p, ok := term.AsPoly(t); ok {
		return term.AsInt(term.FromPoly(p.Sub(poly.Var(index))))
	}
	return 0, false
}
