package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/words/group"
)

// A Function is a built-in function. One table of them feeds the parser, the
// evaluator, the help and the reference page.
type Function struct {
	Usage   string // as in "coeff(S, n, ...)"; arguments in square brackets are optional
	Meaning string
	run     func(*call) (value, error)
	lazy    bool // it evaluates its own arguments
	bounded bool // it reads the enclosing "up to"
}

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
		{"Lists and matrices", listFunctions()},
		{"Words", wordFunctions()},
		{"Automata and grammars", machineFunctions()},
	}
}

var functionTable struct {
	once   sync.Once
	byName map[string]Function
}

func functions() map[string]Function {
	functionTable.once.Do(func() {
		functionTable.byName = map[string]Function{}
		for _, topic := range Topics() {
			for _, f := range topic.Functions {
				name, _, _ := strings.Cut(f.Usage, "(")
				functionTable.byName[name] = f
			}
		}
	})
	return functionTable.byName
}

func functionNamed(name string) Function { return functions()[name] }

// accepts reads the number of arguments off the usage.
func (f Function) accepts(n int) bool {
	_, args, called := strings.Cut(f.Usage, "(")
	if !called {
		return n == 0
	}
	required, _, _ := strings.Cut(strings.Replace(args, ", ...", "", 1), "[")
	return n > strings.Count(required, ",") && (n <= strings.Count(args, ",")+1 || strings.Contains(args, "..."))
}

// Config tells the parser the built-in names and how to read included files.
func Config(readFile func(name string) ([]byte, error)) syntax.Config {
	builtins := map[string]bool{}
	for name, f := range functions() {
		builtins[name] = strings.Contains(f.Usage, "(")
	}
	return syntax.Config{Builtins: builtins, ReadFile: readFile, Letters: func(spec string) ([]string, error) {
		g, err := group.Parse(spec)
		if err != nil {
			return nil, err
		}
		return g.Generators(), nil
	}}
}

// A call is one use of a built-in function.
type call struct {
	*evaluator
	node *syntax.Builtin
	in   *scope
	args []value
	err  error // the first failure of arg
}

func (e *evaluator) builtin(x *syntax.Builtin, in *scope) (value, error) {
	f := functionNamed(x.Name)
	if !f.accepts(len(x.Args)) {
		return nil, fmt.Errorf("%s is called with %s, but its form is %s", x.Name, counted(len(x.Args), "argument"), f.Usage)
	}
	c := &call{evaluator: e, node: x, in: in}
	if !f.lazy {
		var err error
		if c.args, err = e.evalAll(x.Args, in); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(c.args, e.draft.holdsUnknown) && !slices.Contains([]string{"sqrt", "sum", "product"}, x.Name) {
		return nil, fmt.Errorf("an equation that takes %s of its unknown is not algebraic", x.Name)
	}
	return f.run(c)
}

// arg takes the Go value out of argument i, and leaves a failure in c.err.
func arg[T any](c *call, i int, coerce coercion[T]) (result T) {
	if c.err == nil {
		var err error
		result, err = orDisguised(coerce)(c.ctx, c.args[i])
		c.err = at(c.node.Args[i], err)
	}
	return result
}

// optional is arg for an argument that may be left out.
func optional[T any](c *call, i int, coerce coercion[T], absent T) T {
	if i >= len(c.args) {
		return absent
	}
	return arg(c, i, coerce)
}

// rest is arg for all arguments from i on.
func rest[T any](c *call, i int, coerce coercion[T]) []T {
	var results []T
	for ; i < len(c.args); i++ {
		results = append(results, arg(c, i, coerce))
	}
	return results
}

func unary[A any](a coercion[A], f func(*call, A) (value, error)) func(*call) (value, error) {
	return func(c *call) (value, error) {
		x := arg(c, 0, a)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x)
	}
}

func binary[A, B any](a coercion[A], b coercion[B], f func(*call, A, B) (value, error)) func(*call) (value, error) {
	return unary(a, func(c *call, x A) (value, error) {
		y := arg(c, 1, b)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x, y)
	})
}

func ternary[A, B, C any](a coercion[A], b coercion[B], third coercion[C], f func(*call, A, B, C) (value, error)) func(*call) (value, error) {
	return binary(a, b, func(c *call, x A, y B) (value, error) {
		z := arg(c, 2, third)
		if c.err != nil {
			return nil, c.err
		}
		return f(c, x, y, z)
	})
}

// method makes a built-in function of a method that takes only a context.
func method[A, R any](a coercion[A], f func(A, context.Context) (R, error), from func(R) value) func(*call) (value, error) {
	return unary(a, func(c *call, x A) (value, error) { return wrap(from)(f(x, c.ctx)) })
}
