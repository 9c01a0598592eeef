package syntax

import (
	"slices"
	"strings"
	"unicode"
)

// symbols maps each spelling of an operator, bracket or keyword to the one that
// the parser knows. Spaces separate the tokens of a spelling that makes several.
var symbols = map[string]string{
	"+": "+", "-": "-", "*": "*", "/": "/", "^": "^", "!": "!", "**": "^",
	"(": "(", ")": ")", "[": "[", "]": "]", "{": "{", "}": "}",
	",": ",", ";": ";", ":": ":", ".": ".", "..": "..", ":=": "=",
	"=": "=", "==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">=", ">>": ">>", "~": "~", "=>": "implies",

	"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "‒": "-",
	"·": "*", "⋅": "*", "∙": "*", "•": "*", "×": "*", "∗": "*", "\u2062": "*", "÷": "/", "∕": "/", "⁄": "/", "ˆ": "^",
	"≡": "=", "≔": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≫": ">>", "≈": "~",
	"∈": "in", "∉": "not in", "¬": "not", "∧": "and", "∨": "or", "⇒": "implies", "⟹": "implies", "∀": "for",
	"√": "√", "∛": "∛", "∜": "∜", "∅": "{ }", "π": "pi",
	"½": `\frac 1 2`, "⅓": `\frac 1 3`, "⅔": `\frac 2 3`, "¼": `\frac 1 4`, "¾": `\frac 3 4`,

	`\cdot`: "*", `\times`: "*", `\ast`: "*", `\div`: "/",
	`\{`: "{", `\}`: "}", `\lbrace`: "{", `\rbrace`: "}", `\lbrack`: "[", `\rbrack`: "]", `\colon`: ":",
	`\equiv`: "=", `\coloneqq`: "=", `\ne`: "!=", `\neq`: "!=", `\lt`: "<", `\gt`: ">", `\gg`: ">>", `\approx`: "~",
	`\le`: "<=", `\leq`: "<=", `\leqslant`: "<=", `\ge`: ">=", `\geq`: ">=", `\geqslant`: ">=",
	`\in`: "in", `\notin`: "not in", `\neg`: "not", `\lnot`: "not", `\land`: "and", `\wedge`: "and", `\lor`: "or", `\vee`: "or",
	`\implies`: "implies", `\Rightarrow`: "implies", `\forall`: "for", `\mod`: "mod", `\bmod`: "mod",
	`\frac`: `\frac`, `\dfrac`: `\frac`, `\tfrac`: `\frac`, `\cfrac`: `\frac`, `\sqrt`: `\sqrt`,
	`\binom`: `\binom`, `\dbinom`: `\binom`, `\tbinom`: `\binom`,
	`\emptyset`: "{ }", `\varnothing`: "{ }", `\pi`: "pi", `\gcd`: "gcd", `\min`: "min", `\max`: "max", `\deg`: "degree",
}

// superscripts and their plain forms, in the same order.
const (
	superscripts      = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁿⁱʲᵏᵐ"
	plainSuperscripts = "0123456789+-()/nijkm"
)

func lowered(r rune) (rune, bool) {
	if r < 0x80 {
		return 0, false
	}
	i := slices.Index([]rune(superscripts), r)
	if i < 0 {
		return 0, false
	}
	return rune(plainSuperscripts[i]), true
}

// greek holds the commands for α to ω, and capitalised for Α to Ω, in Unicode's order.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi
	omicron pi rho varsigma sigma tau upsilon phi chi psi omega`)

func greekLetter(command string) (rune, bool) {
	lower := strings.ToLower(command)
	i := slices.Index(greek, lower)
	if i < 0 {
		i = slices.Index(greek, strings.TrimPrefix(lower, "var"))
	}
	if lower != command {
		return 'Α' + rune(i), i >= 0
	}
	return 'α' + rune(i), i >= 0
}

// An alphabet is a mathematical typeface whose letters are names of their own.
type alphabet struct {
	command   string
	first     rune   // its A; a follows its Z
	irregular string // pairs of a plain letter and its form, where Unicode had the form earlier
}

var alphabets = []alphabet{
	{`\mathfrak`, 0x1d504, "CℭHℌIℑRℜZℨ"},
	{`\mathbb`, 0x1d538, "CℂHℍNℕPℙQℚRℝZℤ"},
	{`\mathcal`, 0x1d49c, "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"},
	{`\mathscr`, 0x1d49c, "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"},
}

const latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

// form returns a Latin letter in this typeface.
func (a alphabet) form(letter rune) rune {
	pairs := []rune(a.irregular)
	if i := slices.Index(pairs, letter); i >= 0 {
		return pairs[i+1]
	}
	return a.first + rune(strings.IndexRune(latin, letter))
}

// accents maps each command to what it adds to a name: \hat{q} is qhat.
var accents = map[string]string{
	`\hat`: "hat", `\widehat`: "hat", `\tilde`: "tilde", `\widetilde`: "tilde", `\bar`: "bar", `\overline`: "bar",
}

var combiningAccents = map[rune]string{'\u0302': "hat", '\u0303': "tilde", '\u0304': "bar", '\u0305': "bar"}

// fold replaces the variants that text copied from a PDF holds by their plain forms.
func fold(r rune) rune {
	switch {
	case r < 0x80:
		return r
	case 0xff01 <= r && r <= 0xff5e: // full width
		return r - 0xff01 + '!'
	case 0x1d434 <= r && r <= 0x1d467: // italic
		return rune(latin[r-0x1d434])
	case 0x1d6fc <= r && r <= 0x1d714:
		return r - 0x1d6fc + 'α'
	}
	if i := slices.Index([]rune("ℎϕϵϑµ"), r); i >= 0 {
		return []rune("hφεθμ")[i]
	}
	return r
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'π' }

func isInvisible(r rune) bool {
	return r == '\ufeff' || r == '\u00ad' || '\u200b' <= r && r <= '\u200f' || r == '\u2060' || r == '\u2061'
}

// transcendental lists, in lower case, functions and operators that lead out of the algebraic series.
var transcendental = strings.Fields(`arcsinh arccosh arctanh arcsin arccos arctan asin acos atan sinh cosh tanh
	sin cos tan cot sec csc exp log ln polylog dilog lambertw productlog erf gamma zeta
	sum prod product int integral integrate lim hypergeom hypergeometric hypergeometric2f1 hypergeometricpfq
	besseli besselj elliptick elliptice agm`)

// isTranscendental ignores a subscript, as in log_2 and Sum_k.
func isTranscendental(word string) bool {
	word, _, _ = strings.Cut(strings.ToLower(word), "_")
	return slices.Contains(transcendental, strings.TrimRight(word, "0123456789")) || slices.Contains(transcendental, word)
}

func notAlgebraic(at Span, function string) error {
	return at.Errorf("%s is not algebraic: a formula is built from + - * /, roots and rational powers", function)
}

// hints says what to write in place of characters and commands that have no meaning here.
var hints = map[string]string{
	"|": "write abs(...) for an absolute value", "'": "write diff(f, x) for a derivative", "′": "write diff(f, x) for a derivative",
	"’": "write diff(f, x) for a derivative, and double quotes around text", "‘": "text goes in double quotes",
	"%": "write a = b mod m for a congruence, and # before a comment",
	"±": "choose one sign", `\pm`: "choose one sign", `\mp`: "choose one sign", `\over`: `write \frac{a}{b}`,
	"_": "a subscript follows a name and holds letters and digits",
	"∞": "only finite ranges can be written", `\infty`: "only finite ranges can be written",
	"\ufffd": "the text was damaged by a change of encoding",
}
