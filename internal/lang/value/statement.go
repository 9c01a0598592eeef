package value

import (
	"context"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A Statement is true or false, but not yet decided. So it is the same value
// under every "up to", and can be named, listed and kept like any other.
type Statement interface {
	Value
	statement()
}

// unprinted gives a kind of statement the methods that all share.
type unprinted struct{}

func (unprinted) statement()                    {}
func (unprinted) Kind() string                  { return "a statement" }
func (unprinted) Print(Printer) (string, error) { return "a statement", nil }

// A Comparison is Left Op Right, where Op is one of = != < <= > >= >> ~ and in.
type Comparison struct {
	Left    Value
	Op      string
	Right   Value
	Modulus Value // or nil
}

// Equation returns the statement a = b.
func Equation(a, b Value) Comparison { return Comparison{Left: a, Op: "=", Right: b} }

// AsEquation reports whether v is a plain equation, which can also be solved.
func AsEquation(v Value) (Comparison, bool) {
	c, ok := Plain(v).(Comparison)
	return c, ok && c.Op == "=" && c.Modulus == nil
}

func (Comparison) statement() {}

func (c Comparison) Kind() string {
	if _, ok := AsEquation(c); ok {
		return "an equation"
	}
	return "a statement"
}

func (c Comparison) Print(p Printer) (string, error) {
	text, err := p.join("", []Value{c.Left, c.Right}, " "+c.Op+" ", "")
	if c.Modulus != nil && err == nil {
		return p.join(text+" mod ", []Value{c.Modulus}, "", "")
	}
	return text, err
}

func (c Comparison) Parts() []Value {
	if c.Modulus != nil {
		return []Value{c.Left, c.Right, c.Modulus}
	}
	return []Value{c.Left, c.Right}
}

func (c Comparison) With(parts []Value) Value {
	if c.Left, c.Right = parts[0], parts[1]; c.Modulus != nil {
		c.Modulus = parts[2]
	}
	return c
}

// A Clause is a part of a statement. It is worked out only if it is needed, since
// it may have a meaning only where another part holds.
type Clause struct {
	Expr  syntax.Expr // for messages; may be nil
	Value func(context.Context) (Value, error)
}

// Ready returns a clause that is worked out already.
func Ready(v Value) Clause {
	return Clause{Value: func(context.Context) (Value, error) { return v, nil }}
}

// A Connective joins statements by "and", "or", "implies" or "iff", or negates one by "not".
type Connective struct {
	unprinted
	Op       string
	Operands []Clause
	Rival    *Rival // nil unless it has a second reading
}

// A Rival is a second reading of a statement. Where the two differ, the statement is an error.
type Rival struct {
	Clause
	Weaker bool // it holds if the first reading does
	Doubt  error
}

// A Bounded statement is to be checked only so far.
type Bounded struct {
	unprinted
	Statement Clause
	Bound     int
}

// NoBound stands for the bound of a statement that has no "up to".
const NoBound = -1

// A Predicate is a statement with a method of its own, which takes the bound.
type Predicate struct {
	unprinted
	Decide func(ctx context.Context, bound int) (Outcome, error)
}

// A Universal statement says that its body holds in each case of a loop.
type Universal struct {
	unprinted
	Loop
}

// An Eventually statement says that its body holds for all large values of the one name of its loop.
type Eventually struct {
	unprinted
	Loop
}

// A Loop has a body for each way to bind its names. They may be bound to any
// values, so that a method can bind a symbol and meet every case at once.
type Loop struct {
	Binders []Binder
	Filter  func(bound []Value) Clause // or nil
	Body    func(bound []Value) Clause
}

// A Binder is one name of a loop.
type Binder struct {
	Name     string
	Infinite bool // it runs over all integers from some on, even if only a part is to be checked
	Bounded  bool // and an "up to" says which part
	Primes   bool // and only over the primes among them
	Range    func(ctx context.Context, outer []Value) (Range, error)
}

// A Range is the integers between two ends, or else a list.
type Range struct {
	From, To Value // To is nil if there is no upper end
	Items    []Value
}

// A Family is the values of a loop's body, where they cannot be listed: the loop
// is infinite, or an end is [Symbolic].
type Family struct{ Loop }

func (Family) Kind() string {
	return "a rule that cannot be listed (a list is finite: write n in a..b)"
}
func (f Family) Print(Printer) (string, error) { return "", Needs("a list", f) }
