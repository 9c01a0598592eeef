package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/series/surd"
)

// A Signature is what applying a value needs to know beside its formula.
type Signature struct {
	// Params are the variables that the value was made from, in order.
	Params []string
	// Written is set if Params were written out: they are then its parameters,
	// whatever it depends on.
	Written bool
	Reading Reading

	rival []string     // the order of a part, where that contradicts Params
	roots []surd.Value // even roots that were simplified on the ground that they are positive
}

// A Reading says where a value may be taken.
type Reading int

// The readings, from the most to the least permissive.
const (
	// A Function, if rational, has its value anywhere but at a pole.
	Function Reading = iota
	// A Series has a value only where it converges. Its denominators, as in
	// C/(1 + y), are the writer's and stand for no sum.
	Series
	// A SummedSeries is a series in which a denominator may stand for a sum.
	SummedSeries
)

// A Signable value carries a signature. Its operations need not: the evaluator
// signs each result with [Inherit].
type Signable interface {
	Signature() Signature
	Signed(Signature) Value
}

// Resign changes the signature of v, or of each of its parts.
func Resign(v Value, change func(v Value, s Signature) Signature) Value {
	switch part := v.(type) {
	case Signable:
		return part.Signed(change(v, part.Signature()))
	case Container:
		v, _ = mapParts(part, func(v Value) (Value, error) { return Resign(v, change), nil })
	}
	return v
}

func signatures(found []Signature, values ...Value) []Signature {
	for _, v := range values {
		switch v := v.(type) {
		case Ratio:
			if v.roots != nil {
				found = append(found, Signature{roots: *v.roots})
			}
		case Signable:
			if s := v.Signature(); len(s.Params) > 0 {
				found = append(found, s)
			}
		case Container:
			found = signatures(found, v.Parts()...)
		}
	}
	return found
}

// Inherit signs a result that was made from the operands, in a text that
// declares its variables in the given order. Operands that all have one order of
// parameters pass it on, so that 2*N is applied as N is. Otherwise the declared
// order holds, unless an operand contradicts it: the order is then in doubt.
func Inherit(result Value, declared []string, operands ...Value) Value {
	if r, ok := result.(Ratio); ok {
		if r, found := r.withRootsOf(operands); found {
			return r
		}
	}
	if !Is[Signable](result) && !Is[Container](result) {
		return result
	}
	parts := signatures(nil, operands...)
	return Resign(result, func(v Value, own Signature) Signature {
		merged := merge(declared, parts, Vars(v))
		merged.Reading = max(merged.Reading, own.Reading)
		merged.roots = addRoots(merged.roots, own.roots)
		return merged
	})
}

func merge(declared []string, parts []Signature, vars []string) Signature {
	var merged Signature
	for _, part := range parts {
		merged.Params = union(merged.Params, part.Params)
		merged.Reading = max(merged.Reading, part.Reading)
		merged.roots = addRoots(merged.roots, part.roots)
		if part.rival != nil {
			merged.rival = part.rival
		}
	}
	merged.Params = union(merged.Params, vars)
	if len(parts) > 0 && !slices.ContainsFunc(parts, func(s Signature) bool { return !slices.Equal(s.Params, merged.Params) }) {
		return merged
	}
	merged.Params = InOrder(declared, merged.Params)
	for _, part := range parts {
		if kept := only(part.Params, vars); !slices.Equal(kept, only(merged.Params, kept)) {
			merged.rival = part.Params
		}
	}
	return merged
}

// InOrder sorts names as they are declared.
func InOrder(declared, names []string) []string {
	return union(only(declared, names), names)
}

// only returns the names that are among the wanted ones.
func only(names, wanted []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(wanted, name) })
}

// WithParams fixes the parameters of v.
func WithParams(v Value, params []string, written bool) Value {
	return Resign(v, func(_ Value, s Signature) Signature {
		s.Params, s.Written, s.rival = params, written, nil
		return s
	})
}

// AsFormal marks v as a series that was declared or counted.
func AsFormal(v Value) Value {
	return Resign(v, func(v Value, s Signature) Signature {
		s.Reading = Series
		if f, ok := v.(Formula); ok && hasQuotient(f) {
			s.Reading = SummedSeries
		}
		return s
	})
}

func hasQuotient(f Formula) bool {
	return slices.ContainsFunc(f.surd, func(t surd.Term) bool { return t.Series.Formula().Den().Len() > 1 })
}

// AsFinite marks v as a function, although it was made from a series.
func AsFinite(v Value) Value {
	return Resign(v, func(v Value, s Signature) Signature {
		s.Reading, s.roots = Function, nil
		return s
	})
}

// Mentioned lists the variables that v was made from.
func Mentioned(v Value) []string {
	var names []string
	for _, s := range signatures(nil, v) {
		names = union(names, s.Params)
	}
	return names
}

// Parameters returns the variables of v that n arguments stand for: those that
// were written out, or those it depends on, or else all that it was made from.
// The name is for messages, and the declared order for a list of several orders.
func Parameters(v Value, n int, name string, declared []string) ([]string, error) {
	used, parts := Vars(v), signatures(nil, v)
	s := merge(declared, parts, used)
	params := only(s.Params, used)
	if len(parts) > 0 && !slices.ContainsFunc(parts, func(part Signature) bool { return !part.Written || !slices.Equal(part.Params, parts[0].Params) }) {
		s.Params, params = parts[0].Params, parts[0].Params
	} else if len(params) != n && len(s.Params) == n {
		params = s.Params
	}
	switch {
	case len(params) == 0:
		return nil, fmt.Errorf("%s depends on no variable, so it takes no argument; write * for a product", name)
	case len(params) != n:
		return nil, fmt.Errorf("%s takes %s (%s), not %d", name, Counted(len(params), "argument"), strings.Join(params, ", "), n)
	case n > 1 && s.rival != nil:
		return nil, fmt.Errorf("the order of the variables of %s is in doubt: they are declared as (%s), and a part of it has (%s); name it with its parameters, as in let A(%[2]s) = %[1]s",
			name, strings.Join(params, ", "), strings.Join(s.rival, ", "))
	}
	return params, nil
}
