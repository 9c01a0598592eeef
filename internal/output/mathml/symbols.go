package mathml

// A symbol is a token that stands for itself.
type symbol struct {
	text string
	role role
}

var symbols = map[string]symbol{
	"+": {"+", adding}, "-": {"−", adding},
	`\cdot`: {"⋅", multiplying}, `\bmod`: {"mod", multiplying}, "/": {"/", leading},
	"=": {"=", relating}, `\ne`: {"≠", relating}, `\equiv`: {"≡", relating}, `\nequiv`: {"≢", relating},
	`\lt`: {"<", relating}, `\le`: {"≤", relating}, `\gt`: {">", relating}, `\ge`: {"≥", relating}, `\gg`: {"≫", relating},
	`\approx`: {"≈", relating}, `\sim`: {"∼", relating}, `\in`: {"∈", relating}, `\mid`: {"∣", relating}, `\to`: {"→", relating},
	`\implies`: {"⟹", connecting}, `\iff`: {"⟺", connecting},
	`\colon`: {":", introducing}, ",": {",", separating}, ";": {";", separating},
	`\sum`: {"∑", leading}, `\prod`: {"∏", leading}, `\int`: {"∫", leading}, `\lim`: {"lim", leading},
	`\quad`: {"\u2003", leading}, "~": {"\u2009", leading},
	"!": {"!", operand}, `\ldots`: {"…", operand}, `\infty`: {"∞", operand}, `\partial`: {"∂", operand}, `\_`: {"_", operand},
}

var functions = map[string]bool{
	`\exp`: true, `\log`: true, `\sin`: true, `\cos`: true, `\tan`: true, `\sec`: true, `\sinh`: true, `\cosh`: true,
	`\tanh`: true, `\arctan`: true, `\arcsin`: true, `\gcd`: true, `\det`: true, `\min`: true, `\max`: true,
}

var brackets = map[string]string{
	"(": "(", ")": ")", "[": "[", "]": "]", `\lbrace`: "{", `\rbrace`: "}", `\lvert`: "|", `\rvert`: "|",
	`\lfloor`: "⌊", `\rfloor`: "⌋", `\lceil`: "⌈", `\rceil`: "⌉",
}

var accents = map[string]string{`\widehat`: "ˆ", `\widetilde`: "˜", `\overline`: "¯"}

// escaped gives the characters of a quoted string that LaTeX spells otherwise.
var escaped = map[string]string{
	`\ast`: "*", `\vert`: "|", `\lbrace`: "{", `\rbrace`: "}", `\backslash`: `\`, `\wedge`: "^", `\lt`: "<", `\gt`: ">",
	`\sim`: "~", "~": "\u00a0", `\$`: "$", `\#`: "#", `\%`: "%", `\&`: "&", `\_`: "_",
}

// node states the form of each operator, since one may come to stand first in a piece of a formula.
func (s symbol) node() node {
	var n node
	switch {
	case s.text == "∑" || s.text == "∏" || s.text == "lim":
		n = element("mo", ` lspace="0.1em" rspace="0.17em"`, s.text)
		n.tall, n.limits = true, true
	case s.text == "∫":
		n = element("mo", "", s.text)
		n.tall = true
	case s.text == "mod":
		n = element("mo", ` lspace="0.28em" rspace="0.28em"`, s.text)
	case s.role == introducing:
		n = element("mo", ` lspace="0.1em" rspace="0.6em"`, s.text)
	case s.role == leading || s.role == operand:
		n = element("mtext", "", s.text)
	default:
		n = element("mo", ` form="infix"`, s.text)
	}
	if n.role = s.role; s.role != operand {
		n.width++
	}
	return n
}
