package oeis

import (
	_ "embed"
	"slices"
	"strings"
)

//go:embed vocabulary.claims
var helperText string

var helperName = compile(`^let (\w+)`)

// helpersFor returns the lines of vocabulary.claims that a text needs.
func helpersFor(text string) (lines []string) {
	for _, line := range slices.Backward(strings.Split(helperText, "\n")) {
		if name := helperName.parts(line); name != nil && mentions(text, name[1]) {
			lines, text = slices.Insert(lines, 0, line), text+" "+line
		}
	}
	return lines
}

// mentions reports whether a name stands in a text as a word of its own.
func mentions(text, name string) bool {
	for at := 0; ; {
		i := strings.Index(text[at:], name)
		if i < 0 {
			return false
		}
		i, at = at+i, at+i+len(name)
		if (i == 0 || !isLetter(text[i-1])) && (at == len(text) || !isLetter(text[at]) && !isDigit(text[at])) {
			return true
		}
	}
}

// A meaning is a function in the claims language, with $1, $2, ... for its arguments.
type meaning struct {
	names string // in lower case and without underscores, unless they have one letter
	arity int
	text  string
	// A name that may mean something else is a guess, unless its line has this word.
	word string
}

var meanings = []meaning{
	{"sqrt", 1, "sqrt($1)", ""},
	{"cbrt", 1, "($1)^(1/3)", ""},
	{"abs", 1, "abs($1)", ""},
	{"re", 1, "re($1)", ""},
	{"im", 1, "im($1)", ""},
	{"floor", 1, "floor($1)", ""},
	{"ceil ceiling", 1, "ceil($1)", ""},
	{"round", 1, "round($1)", ""},
	{"frac", 1, "frac($1)", ""},
	{"sign sgn signum", 1, "sign($1)", ""},
	{"mod", 2, "mod($1, $2)", ""},
	{"gcd", 2, "gcd($1, $2)", ""},
	{"lcm", 2, "lcm($1, $2)", ""},
	{"min", 2, "min($1, $2)", ""},
	{"max", 2, "max($1, $2)", ""},
	{"if", 3, "if($1, $2, $3)", ""},
	{"numerator numer", 1, "numerator($1)", ""},
	{"denominator denom", 1, "denominator($1)", ""},
	{"exp", 1, "exp($1)", ""},
	{"log ln", 1, "log($1)", ""},
	{"log2", 1, "log($1)/log(2)", ""},
	{"sin", 1, "sin($1)", ""},
	{"cos", 1, "cos($1)", ""},
	{"tan", 1, "tan($1)", ""},
	{"sec", 1, "sec($1)", ""},
	{"csc cosec", 1, "1/sin($1)", ""},
	{"cot", 1, "cos($1)/sin($1)", ""},
	{"sinh", 1, "sinh($1)", ""},
	{"cosh", 1, "cosh($1)", ""},
	{"tanh", 1, "tanh($1)", ""},
	{"sech", 1, "sech($1)", ""},
	{"asin arcsin", 1, "asin($1)", ""},
	{"acos arccos", 1, "pi/2 - asin($1)", ""},
	{"atan arctan", 1, "atan($1)", ""},
	{"asinh arcsinh", 1, "log(($1) + sqrt(1 + ($1)^2))", ""},
	{"atanh arctanh", 1, "log((1 + ($1))/(1 - ($1)))/2", ""},
	{"gamma", 1, "gamma($1)", ""},
	{"zeta", 1, "zeta($1)", ""},
	{"besseli", 2, "besseli($1, $2)", ""},
	{"besselj", 2, "besselj($1, $2)", ""},
	{"i0", 1, "besseli(0, $1)", "Bessel"},
	{"i1", 1, "besseli(1, $1)", "Bessel"},
	{"i2", 1, "besseli(2, $1)", "Bessel"},
	{"lambertw", 1, "lambertw($1)", ""},
	{"agm", 2, "agm($1, $2)", ""},
	{"seriesreversion serreverse reversion revert", 1, "reversion($1)", ""},
	{"diff dif", 2, "diff($1, $2)", ""},
	{"factorial", 1, "($1)!", ""},
	{"binomial binom bin C", 2, "binomial($1, $2)", ""},
	{"pochhammer risefac risingfactorial", 2, "pochhammer($1, $2)", ""},
	{"fallfac fallingfactorial", 2, "binomial($1, $2)*($2)!", ""},
	{"catalan catalannumber cat", 1, "catalan($1)", ""},
	{"C c", 1, "catalan($1)", "Catalan"},
	{"fibonacci fib", 1, "fibonacci($1)", ""},
	{"F", 1, "fibonacci($1)", "Fibonacci"},
	{"lucas lucasl", 1, "lucas($1)", ""},
	{"L", 1, "lucas($1)", "Lucas"},
	{"harmonic harmonicnumber", 1, "harmonic($1)", ""},
	{"H", 1, "harmonic($1)", "armonic"},
	{"stirling2 stirlings2", 2, "stirlingset($1, $2)", ""},
	{"s2 S", 2, "stirlingset($1, $2)", "second kind"},
	{"stirling1 stirlings1", 2, "stirlingsigned($1, $2)", ""},
	{"s1 s", 2, "stirlingsigned($1, $2)", "first kind"},
	{"bell", 1, "bell($1)", ""},
	{"bernoulli", 1, "bernoulli($1)", "B_1 = -1/2"},
	{"sigma sigma1", 1, "divisorsum(1, $1)", ""},
	{"sigma0 numdiv", 1, "divisorsum(0, $1)", ""},
	{"sigma2", 1, "divisorsum(2, $1)", ""},
	{"sigma3", 1, "divisorsum(3, $1)", ""},
	{"tau d", 1, "divisorsum(0, $1)", "number of divisors"},
	{"eulerphi totient", 1, "totient($1)", ""},
	{"phi", 1, "totient($1)", "totient"},
	{"mu moebius mobius", 1, "moebius($1)", ""},
	{"prime", 1, "nthprime($1)", ""},
	{"primepi", 1, "primecount($1)", ""},
	{"jacobip", 4, "jacobip($1, $2, $3, $4)", ""},
	{"legendrep", 2, "jacobip($1, 0, 0, $2)", ""},
	{"P", 2, "jacobip($1, 0, 0, $2)", "Legendre"},
	{"gegenbauerc gegenbauerpoly", 3, "gegenbauerc($1, $2, $3)", ""},
	{"laguerrel", 3, "laguerrel($1, $2, $3)", ""},
	{"laguerrel", 2, "laguerrel($1, 0, $2)", ""},
	{"hermiteh", 2, "hermiteh($1, $2)", ""},
	{"chebyshevt", 2, "chebyshevt($1, $2)", ""},
	{"chebyshevu", 2, "gegenbauerc($1, 1, $2)", ""},
	{"U", 2, "gegenbauerc($1, 1, $2)", "U-polynomial"},
}

func normalName(name string) string {
	if len(name) == 1 {
		return name
	}
	return strings.ToLower(strings.ReplaceAll(name, "_", ""))
}

// meaningOf finds a function by its name and its number of arguments, or any number if that is 0.
func meaningOf(name string, arity int) (meaning, bool) {
	name = normalName(name)
	for _, m := range meanings {
		if (arity == 0 || arity == m.arity) && mentions(m.names, name) && slices.Contains(strings.Fields(m.names), name) {
			return m, true
		}
	}
	return meaning{}, false
}

var (
	aNumber        = compile(`^A\d{6,7}$`)
	operatorName   = compile(`^(?i:sum|add|prod|product|mul)$`)
	hypergeometric = compile(`^(?i:hyper(?:geom(?:etric)?)?(?:pfq)?|(?:hyper(?:geom(?:etric)?)?)?(\d)f(\d))$`)
)

// isFunctionName reports whether a word of several letters is that of a function.
func isFunctionName(word string) bool {
	_, known := meaningOf(word, 0)
	return len(word) > 1 && (known || operatorName.in(word) || hypergeometric.in(normalName(word)))
}
