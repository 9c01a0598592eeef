package term

import (
	"context"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

func (*Rational) parts() []Term         { return nil }
func (*Constant) parts() []Term         { return nil }
func (t *Addition) parts() []Term       { return t.Terms }
func (t *Multiplication) parts() []Term { return t.Factors }
func (t *Power) parts() []Term          { return []Term{t.Base} }
func (t *Exponential) parts() []Term    { return []Term{t.Base, t.Exponent} }
func (t *Factorial) parts() []Term      { return []Term{t.Arg} }
func (t *Binomial) parts() []Term       { return []Term{t.Top, t.Bottom} }
func (t *Floor) parts() []Term          { return []Term{t.Arg} }
func (t *Branch) parts() []Term         { return []Term{t.Test, t.Then, t.Else} }
func (t *Application) parts() []Term    { return t.Args }
func (t *Sum) parts() []Term            { return append([]Term{t.Body}, t.bounds()...) }
func (t *Product) parts() []Term        { return append([]Term{t.Body}, t.bounds()...) }

func (r Range) bounds() []Term {
	if r.High == nil {
		return []Term{r.Low}
	}
	return []Term{r.Low, r.High}
}

func newRange(index string, bounds []Term) Range {
	if len(bounds) == 1 {
		return Range{index, bounds[0], nil}
	}
	return Range{index, bounds[0], bounds[1]}
}

func (t *Rational) with(context.Context, []Term) (Term, error)           { return t, nil }
func (t *Constant) with(context.Context, []Term) (Term, error)           { return t, nil }
func (*Addition) with(ctx context.Context, p []Term) (Term, error)       { return Add(ctx, p...) }
func (*Multiplication) with(ctx context.Context, p []Term) (Term, error) { return Mul(ctx, p...) }
func (*Exponential) with(ctx context.Context, p []Term) (Term, error)    { return Pow(ctx, p[0], p[1]) }
func (*Factorial) with(_ context.Context, p []Term) (Term, error)        { return &Factorial{p[0]}, nil }
func (*Binomial) with(_ context.Context, p []Term) (Term, error)         { return &Binomial{p[0], p[1]}, nil }
func (*Floor) with(_ context.Context, p []Term) (Term, error)            { return &Floor{p[0]}, nil }
func (t *Application) with(_ context.Context, p []Term) (Term, error)    { return Apply(t.Of, p...), nil }

func (t *Power) with(ctx context.Context, p []Term) (Term, error) {
	return PowInt(ctx, p[0], t.Exponent)
}

func (t *Branch) with(_ context.Context, p []Term) (Term, error) {
	return If(p[0], t.Is, p[1], p[2]), nil
}

func (t *Sum) with(_ context.Context, p []Term) (Term, error) {
	return &Sum{newRange(t.Index, p[1:]), p[0]}, nil
}

func (t *Product) with(_ context.Context, p []Term) (Term, error) {
	return &Product{newRange(t.Index, p[1:]), p[0]}, nil
}

// binder returns the index that t binds in its first part, or "".
func binder(t Term) string {
	switch t := t.(type) {
	case *Sum:
		return t.Index
	case *Product:
		return t.Index
	}
	return ""
}

// Contains reports whether t, or any term below it, matches.
func Contains(t Term, matches func(Term) bool) bool {
	return matches(t) || slices.ContainsFunc(t.parts(), func(part Term) bool { return Contains(part, matches) })
}

// Indices returns the indices that are free in t, sorted.
func Indices(t Term) []string {
	var found []string
	if r, ok := t.(*Rational); ok {
		found = r.Value.Vars()
		for _, d := range r.Divisors {
			found = append(found, d.Vars()...)
		}
		found = slices.DeleteFunc(found, func(v string) bool { return !IsIndex(v) })
	}
	for i, part := range t.parts() {
		for _, v := range Indices(part) {
			if i > 0 || v != binder(t) {
				found = append(found, v)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Parameters returns the variables that a value of t may hold, sorted.
func Parameters(t Term) []string { return ParametersBy(t, Function.Parameters) }

// ParametersBy is [Parameters] with those of each function given, which lets a recursion leave out its own.
func ParametersBy(t Term, of func(Function) []string) (found []string) {
	switch t := t.(type) {
	case *Rational:
		found = slices.DeleteFunc(t.Value.Vars(), IsIndex)
	case *Application:
		found = slices.Clone(of(t.Of))
	}
	for _, part := range t.parts() {
		found = append(found, ParametersBy(part, of)...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Subst replaces free indices by polynomials, all at once. Bound indices are
// renamed where they would capture one.
func Subst(ctx context.Context, t Term, values map[string]*poly.Poly) (_ Term, err error) {
	if r, ok := t.(*Rational); ok {
		return r.subst(ctx, values)
	}
	inside, index := values, binder(t)
	if index != "" {
		index, inside = rebind(t, values)
	}
	parts := slices.Clone(t.parts())
	for i := range parts {
		if parts[i], err = Subst(ctx, parts[i], inside); err != nil {
			return nil, err
		}
		inside = values
	}
	switch t.(type) {
	case *Sum:
		t = &Sum{Range: Range{Index: index}}
	case *Product:
		t = &Product{Range: Range{Index: index}}
	}
	return t.with(ctx, parts)
}

// Shifted returns t with index + k put for the index.
func Shifted(ctx context.Context, t Term, index string, k int) (Term, error) {
	return Subst(ctx, t, map[string]*poly.Poly{index: poly.Var(index).Add(poly.Int(int64(k)))})
}

// rebind returns a safe index for the sum or product t, and the substitution for its body.
func rebind(t Term, values map[string]*poly.Poly) (string, map[string]*poly.Poly) {
	old := binder(t)
	inside := maps.Clone(values)
	delete(inside, old)
	var taken []string
	for _, p := range inside {
		taken = append(taken, p.Vars()...)
	}
	if !slices.Contains(taken, old) {
		return old, inside
	}
	index := Fresh(Display(old), append(taken, Indices(t.parts()[0])...))
	inside[old] = poly.Var(index)
	return index, inside
}

// Fresh returns an index that prints as name and is not among those taken.
func Fresh(name string, taken []string) string {
	for id := 0; ; id++ {
		if index := IndexName(name, id); !slices.Contains(taken, index) {
			return index
		}
	}
}

func (t *Rational) subst(ctx context.Context, values map[string]*poly.Poly) (Term, error) {
	var divisors []*poly.Poly
	for _, d := range t.Divisors {
		if d = d.Subst(values); d.IsZero() {
			return &Power{Int(0), -1}, nil
		}
		divisors = withDivisors(divisors, d)
	}
	if p, ok := t.Value.Poly(); ok {
		return &Rational{p.Subst(values).Frac(), divisors}, ctx.Err()
	}
	value, err := poly.NewFrac(ctx, t.Value.Num().Subst(values), t.Value.Den().Subst(values))
	return &Rational{value, divisors}, err
}

// Rebuild returns t with each term directly below it replaced by its image.
func Rebuild(ctx context.Context, t Term, image func(Term) Term) (Term, error) {
	parts := slices.Clone(t.parts())
	for i, part := range parts {
		parts[i] = image(part)
	}
	return t.with(ctx, parts)
}
