// Package builtin holds the built-in functions. One table of them feeds the
// parser, the evaluator, the help and the reference page.
package builtin

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/term"
)

// A Function is a built-in function.
type Function struct {
	Usage   string // as in "coeff(S, n, ...)"; arguments in square brackets are optional
	Meaning string
	Lazy    bool // it asks for the arguments that it needs
	Result  Result
	Timing  Timing
	run     func(*call) (value.Value, error)
}

// A Result says how the signature of a function's value comes from those of its arguments.
type Result int

// The kinds of result.
const (
	Derived  Result = iota // as in arithmetic
	Finite                 // a number or polynomial, even of a series
	Formal                 // a series, even if it is rational
	Selected               // the function has signed it, or it is one of the arguments
)

// A Timing says whether a function can be worked out before a value is put for
// a variable in its arguments, as in let f(x) = ... when f is applied.
type Timing int

// The timings.
const (
	Before Timing = iota // it needs the variable, as a derivative does
	After                // it is a function of the value, and mostly the same either way
	Steers               // it looks at the value to choose its result
	Either               // both are in use, as for gcd, so they must agree
)

// A Topic is a heading of the reference with its functions.
type Topic struct {
	Title     string
	Functions []Function
}

// Topics lists the built-in functions.
func Topics() []Topic {
	return []Topic{
		{"Polynomials", polynomialFunctions()},
		{"Elimination", eliminationFunctions()},
		{"Series", seriesFunctions()},
		{"Numbers", numberFunctions()},
		{"Sequences", sequenceFunctions()},
		{"Transcendental functions", transcendentalFunctions()},
		{"Asymptotics", asymptoticFunctions()},
		{"Lists and matrices", listFunctions()},
		{"Words", wordFunctions()},
		{"Automata and grammars", machineFunctions()},
	}
}

var byName = sync.OnceValue(func() map[string]Function {
	table := map[string]Function{}
	for _, topic := range Topics() {
		for _, f := range topic.Functions {
			table[f.Name()] = f
		}
	}
	return table
})

// Named returns the function with that name.
func Named(name string) Function { return byName()[name] }

// Names tells, for each function's name, whether it takes arguments.
func Names() map[string]bool {
	names := map[string]bool{}
	for name, f := range byName() {
		names[name] = strings.Contains(f.Usage, "(")
	}
	return names
}

// Name reads the name off the usage.
func (f Function) Name() string {
	name, _, _ := strings.Cut(f.Usage, "(")
	return name
}

// Accepts reads the number of arguments off the usage.
func (f Function) Accepts(n int) bool {
	_, args, called := strings.Cut(f.Usage, "(")
	if !called {
		return n == 0
	}
	required, _, _ := strings.Cut(strings.Replace(args, ", ...", "", 1), "[")
	return n > strings.Count(required, ",") && (n <= strings.Count(args, ",")+1 || strings.Contains(args, "..."))
}

// A Site is the place of one call, and what the evaluator offers there.
type Site struct {
	Node     *syntax.Builtin
	Argument func(i int) value.Clause
	ReadFile func(name string) ([]byte, error)        // or nil
	OpenFile func(name string) (io.ReadCloser, error) // or nil; it goes before ReadFile
	Large    bool                                     // it stands under "for large n"
	Caveat   func(remark string)                      // records what a reader of any claim that rests on the call must know
	Working  func(lines []string)                     // records how the value was found, for a reader who asks
}

// Call works out one call.
func (f Function) Call(ctx context.Context, site Site) (value.Value, error) {
	n := len(site.Node.Args)
	if !f.Accepts(n) {
		return nil, fmt.Errorf("%s is called with %s, but its form is %s", f.Name(), value.Counted(n, "argument"), f.Usage)
	}
	c := &call{ctx: ctx, Site: site}
	for i := 0; i < n && !f.Lazy; i++ {
		v, err := site.Argument(i).Value(ctx)
		if err != nil {
			return nil, err
		}
		c.args = append(c.args, v)
	}
	if site.Large && f.Name() == term.BigO {
		return analyticTerm(ctx, term.BigO, c.args[0])
	}
	if slices.ContainsFunc(c.args, value.IsSymbolic) {
		return f.runSymbolic(c)
	}
	if err := f.spend(c); err != nil {
		return nil, err
	}
	result, err := f.run(c)
	if _, number := result.(value.Ratio); err != nil || number && f.Name() != "diff" || f.Result == Selected {
		return result, err
	}
	result = value.Inherit(result, c.declared(), subjects(ctx, c.args)...)
	switch f.Result {
	case Finite:
		result = value.AsFinite(result)
	case Formal:
		result = value.Resign(result, func(_ value.Value, s value.Signature) value.Signature {
			s.Reading = value.SummedSeries
			return s
		})
	}
	return result, nil
}

// algebraCost is what a search is charged for a call that does more than arithmetic.
const algebraCost = 10_000

func (f Function) spend(c *call) error {
	meter := value.MeterOf(c.ctx)
	if meter == nil || f.Timing == After || f.Name() == "coeff" {
		return nil
	}
	cost := 0.0
	for _, v := range c.args {
		if r, ok := v.(value.Ratio); ok {
			words := float64(len(r.Rat.Num().Bits()))
			cost += 4 + words + words*words/200 // as for a greatest common divisor
		} else if f.Timing != Steers {
			cost = algebraCost
		}
	}
	return meter.Spend(cost)
}

// subjects leaves out the arguments that only name a variable of the first, as y in diff(N, y).
func subjects(ctx context.Context, args []value.Value) []value.Value {
	if len(args) < 2 {
		return args
	}
	mentioned := value.Mentioned(args[0])
	return append(args[:1:1], slices.DeleteFunc(slices.Clone(args[1:]), func(v value.Value) bool {
		if len(value.Vars(v)) == 0 {
			return true
		}
		names, err := value.AsVariables(ctx, v)
		return err == nil && !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(mentioned, name) })
	})...)
}
