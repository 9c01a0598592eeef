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
	"<=>": "iff", "==>": "implies", "_": "_", "|": "|", "'": "'",

	"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "‒": "-",
	"·": "*", "⋅": "*", "∙": "*", "•": "*", "×": "*", "∗": "*", "\u2062": "*", "÷": "/", "∕": "/", "⁄": "/", "ˆ": "^",
	"≡": "=", "≔": "=", "≠": "!=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≫": ">>", "≈": "~",
	"∈": "in", "∉": "not in", "¬": "not", "∧": "and", "∨": "or", "⇒": "implies", "⟹": "implies", "∀": "for",
	"√": "√", "∛": "∛", "∜": "∜", "∅": "{ }", "π": "pi",
	"≢": "!=", "⇔": "iff", "⟺": "iff", "∣": "|", "∤": "∤", "′": "'", "’": "'", "″": "' '", "‴": "' ' '", "∞": "infinity",
	"⌊": "⌊", "⌋": "⌋", "⌈": "⌈", "⌉": "⌉", "∑": `\sum`, "∏": `\prod`,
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
	`\iff`: "iff", `\Leftrightarrow`: "iff", `\Longleftrightarrow`: "iff", `\Longrightarrow`: "implies",
	`\mid`: "∣", `\nmid`: "∤", `\vert`: "|", `\lvert`: `\lvert`, `\rvert`: `\rvert`, `\prime`: "'", `\infty`: "infinity",
	`\lfloor`: "⌊", `\rfloor`: "⌋", `\lceil`: "⌈", `\rceil`: "⌉", `\sum`: `\sum`, `\prod`: `\prod`,
	`\choose`: `\choose`, `\over`: `\over`,
	"∼": "~", `\sim`: "~", `\lim`: "lim", `\to`: "→", `\rightarrow`: "→", "→": "→",
}

// greek holds the commands for α to ω, and capitalised for Α to Ω, in Unicode's order.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi
	omicron pi rho varsigma sigma tau upsilon phi chi psi omega`)

// GreekName returns the name of a small Greek letter, or "" for any other rune.
func GreekName(r rune) string {
	if r < 'α' || r > 'ω' {
		return ""
	}
	return greek[r-'α']
}

// variants maps each Greek letter that has a second form, as \phi has \varphi, to that form. It is another name.
var variants = map[rune]rune{'φ': 'ϕ', 'ε': 'ϵ', 'θ': 'ϑ', 'ρ': 'ϱ', 'κ': 'ϰ'}

// otherForms maps each letter with two forms to the other one, unless text spells both
// in the same notation. Where it does not, it makes no difference between them.
func otherForms(text string) map[rune]rune {
	other := map[rune]rune{}
	for usual, second := range variants {
		name := greek[usual-'α']
		commands := strings.Contains(text, `\`+name) && strings.Contains(text, `\var`+name)
		if !commands && (!strings.ContainsRune(text, usual) || !strings.ContainsRune(text, second)) {
			other[usual], other[second] = second, usual
		}
	}
	return other
}

func greekLetter(command string) (rune, bool) {
	lower := strings.ToLower(command)
	i := slices.Index(greek, lower)
	if i < 0 {
		i = slices.Index(greek, strings.TrimPrefix(lower, "var"))
	}
	if lower != command {
		return 'Α' + rune(i), i >= 0
	}
	if second := variants['α'+rune(i)]; second != 0 && strings.HasPrefix(command, "var") {
		return second, true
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
	if i := slices.Index([]rune("ℎµ𝜖𝜗𝜙"), r); i >= 0 {
		return []rune("hμϵϑϕ")[i]
	}
	return r
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'π' }

func isInvisible(r rune) bool {
	return r == '\ufeff' || r == '\u00ad' || '\u200b' <= r && r <= '\u200f' || r == '\u2060' || r == '\u2061'
}

// hints says what to write in place of characters and commands that have no meaning here.
var hints = map[string]string{
	"‘": "text goes in double quotes",
	"%": "write n mod 2 for a remainder, and # before a comment",
	"±": "choose one sign", `\pm`: "choose one sign", `\mp`: "choose one sign",
	"∫": integralHint, `\int`: integralHint, "∂": "write diff(f, x)", `\partial`: "write diff(f, x)",
	"\ufffd": "the text was damaged by a change of encoding",
}

const integralHint = "write integral(f, x) for the integral from 0 to x"
