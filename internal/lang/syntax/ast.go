// Package syntax reads claims files and formulas, as people type and paste
// them, into trees in which every name is resolved to its declaration.
package syntax

import "math/big"

// A Source is one decoded text.
type Source struct {
	Name string // the file's name, or a word such as "formula"
	Text string // UTF-8 with "\n" line ends
	// Variables are those declared in the text or in what it includes, in the
	// order in which it meets them. It depends on no other file that is loaded.
	Variables []string
}

// A Span is a stretch of a source, in byte offsets.
type Span struct {
	Source     *Source
	Start, End int
}

// Where returns the span itself, so that a node which embeds one is an [Expr].
func (s Span) Where() Span { return s }

// A File is a parsed claims file. What it includes appears only through the
// declarations that its names resolve to.
type File struct {
	Source  *Source
	Title   string
	Decls   []*Decl // its own, in order
	Claims  []*Claim
	Notes   []string // remarks on what no program checks
	Figures []*Figure
	Shows   []*Show
}

// A Claim is a claim or, if it has a correction, an erratum.
type Claim struct {
	Span
	ID          string
	Description string
	Section     string   // the last section heading above it
	Place       string   // at "Proposition 2"
	Why         string   // why "...": the author's explanation
	From        []string // from id, id: the steps that it builds on
	Statement   Expr
	Correction  Expr
	Locals      []*Decl // what "where" defines after the statement: Let and Series
}

// A Show is a value that the report displays: show "caption": EXPR.
type Show struct {
	Span
	Caption string
	Value   Expr
}

// A Figure is a drawing that the report holds: figure KIND "caption": EXPR.
type Figure struct {
	Span
	Kind    string
	Caption string
	Subject Expr
}

// A DeclKind says how a name was introduced.
type DeclKind int

// The kinds of declaration.
const (
	Variable  DeclKind = iota // var x
	Let                       // let P = ..., or let P(x, y) = ... over variables
	Function                  // let t(n) = ..., where some parameter is no variable
	Bound                     // a function's parameter, or the index of a for
	Series                    // one unknown of a series statement
	Group                     // group G = ...
	Letter                    // a generator of a group
	Automaton                 // automaton A: ...
	Grammar                   // grammar N: ...
	Sequence                  // sequence a(n): ...
)

// A Decl is the declaration of one name. Its span is the whole statement,
// without a trailing comment.
type Decl struct {
	Span
	Kind       DeclKind
	Name       string
	Params     []*Decl     // Let and Series: Variables, nil unless written; Function, Sequence: Bound names
	Body       Expr        // Let, Function; nil for a function that has only cases
	Cases      []Case      // Function: tried in order, before Body
	System     *System     // Series
	Recurrence *Recurrence // Sequence
	Owner      *Decl       // Letter: its group
	Raw        Span        // Group, Automaton, Grammar: the text after "=" or ":", comments included
	Large      bool        // Bound: it tends to infinity, under "for large n" or in a limit

	integer   bool   // a Bound name that runs over integers
	noInteger bool   // one that plainly takes other values
	maybeReal bool   // an integer name that print would take for a real number
	further   []Span // the later statements that add to a function
}

// Statements returns all that defines the name: its own span, and any later let of a function with cases.
func (d *Decl) Statements() []Span { return append([]Span{d.Span}, d.further...) }

// A Case gives a function's value where some arguments are fixed: let f(0, k) = 1.
type Case struct {
	Span
	Params []*Decl // for each argument a Bound name, or nil where it is fixed
	Fixed  []Expr  // for each argument its value, or nil where it is free
	Body   Expr
}

// A System is the body of a series statement.
type System struct {
	Span
	Unknowns  []*Decl
	Equations []*Compare // each one "="; an unknown applied to its own variables is a plain Name
	Starting  [][]Expr   // for each unknown in order, separated by ";" in the source; may be shorter
	// Functional is set if an unknown is applied to anything but its own variables,
	// as in F(t, 1) or A(x^2). Then every unknown has its Params.
	Functional bool
}

// A Recurrence is the body of a sequence statement.
type Recurrence struct {
	Span
	From     Expr     // the first index, or nil for 0
	Equation *Compare // one "=", in the sequence's parameter
	Starting []Expr   // the terms from the first index on
}

// An Expr is an expression or a statement.
type Expr interface{ Where() Span }

// A Number is a literal.
type Number struct {
	Span
	Value    *big.Rat
	Decimals int  // digits after the point
	Leading  bool // followed by "...", or by the "_+" of print: these are leading digits
}

// A Text is a quoted string, such as a regular expression or a file's name.
type Text struct {
	Span  // inside the quotes
	Value string
}

// A Name is the use of a declared name.
type Name struct {
	Span
	Decl *Decl
}

// A Builtin is a call of a built-in function, or a constant such as pi.
// Roots and binomials in other notations become calls too.
type Builtin struct {
	Span
	Name string
	Args []Expr
}

// An Apply is a defined name, or a call, directly followed by arguments.
type Apply struct {
	Span
	Callee Expr
	Args   []Expr
}

// An Index is Base[At]. If Base is no list the brackets only group, as in print.
type Index struct {
	Span
	Base, At      Expr
	MaybeArgument bool // as for an [Operand], if Base is no list
}

// A Sum is flat, so that a long formula does not nest. A leading minus makes a
// Sum of one operand.
type Sum struct {
	Span
	Operands []Operand
}

// A Product is flat like a [Sum].
type Product struct {
	Span
	Operands []Operand
}

// An Operand of a sum or product is subtracted or divided by if Inverse is set.
type Operand struct {
	Inverse bool
	Expr    Expr
	// MaybeArgument marks a factor in brackets that follows the one before it without
	// a "*", as in p(0) for a bound p. That is a product if the value before it is a
	// number. If it depends on a variable, an application may be meant: see [Operand.Doubt].
	MaybeArgument bool
}

// Doubt is the error for a factor with MaybeArgument that follows a left factor which is no number.
func (o Operand) Doubt(left Expr) error {
	name, argument := brief(formatAt(left, powerLevel)), o.Expr
	if power, ok := argument.(*Power); ok {
		argument = power.Base
	}
	return o.Expr.Where().Errorf("%s is no number, so the bracket after it is ambiguous: write %[1]s*(%s) for a product, or subst(%[1]s, VARIABLE, %[2]s) to apply it",
		name, brief(Format(argument)))
}

// A Power is Base^Exponent.
type Power struct {
	Span
	Base, Exponent Expr
}

// A List is [a, b], or with Set {a, b}. Brackets around one item may be mere
// grouping, which the evaluator decides.
type List struct {
	Span
	Items []Expr
	Set   bool
}

// A Range is From..To, the list of those integers.
type Range struct {
	Span
	From, To Expr
}

// A Comprehension is [Body for n in LIST where CONDITION]; as the only
// argument of a call it needs no brackets.
type Comprehension struct {
	Span
	Body Expr
	Loop
}

// A ForAll is the statement: for [all] BINDER, BINDER [where CONDITION]: Body.
type ForAll struct {
	Span
	Loop
	Body Expr
}

// A Loop binds names, each in the scope of those before it.
type Loop struct {
	Binders []Binder
	Filter  Expr // nil without "where"

	hidings []hiding
}

// A Binder is "n in Over", or, for an infinite statement that is checked to a
// bound, "n >= From up to UpTo".
type Binder struct {
	Name             *Decl
	Over, From, UpTo Expr
	Strict           bool // n > From
	Primes           bool // for all primes p
}

// A Compare is a chain such as a < b <= c, with one operator fewer than sides.
// The operators are = != < <= > >= >> ~ and in.
type Compare struct {
	Span
	Sides     []Expr
	Operators []string
	Modulus   Expr   // "mod m" or "(mod m)" after the chain, or nil
	Exact     []bool // nil, or for each operator whether the modulus passes it by, as it does the = of a = b ≡ c mod m
}

// An UpTo is "Statement up to Bound", which binds tighter than not, and, or.
type UpTo struct {
	Span
	Statement, Bound Expr
}

// A Logic joins statements by "and", "or", "iff" or "implies" (two operands, grouping
// to the right), or negates one by "not".
type Logic struct {
	Span
	Operator string
	Operands []Expr
	Shared   *Sharing // nil unless it has a second reading
}
