package oeis

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/value"
)

// lettersOf cuts a word such as 2nk or xsqrt into the names that it is made of. It returns nil for one name.
func (d *draft) lettersOf(t, next token) []token {
	if len(t.text) == 1 || d.knows(t.text, next) {
		return nil
	}
	first, rest := t.text[:1], t.text[1:]
	if stem, subscript, ok := strings.Cut(t.text, "_"); ok && len(stem) == 1 && !next.isGroup() {
		return []token{{text: stem, spaced: t.spaced}, {text: "(", inner: tokensOf(subscript)}}
	}
	if strings.Contains("nkjmxzt", first) && isLetter(rest[0]) && (len(rest) == 1 || d.knows(rest, next)) {
		return []token{{text: first, spaced: t.spaced}, {text: rest}}
	}
	if digits := strings.TrimPrefix(t.text, "sqrt"); integer.in(digits) {
		return []token{{text: "sqrt", spaced: t.spaced}, {text: "(", inner: tokensOf(digits)}}
	}
	refuse("the name %s is not known", brief(t.text))
	return nil
}

func (d *draft) knows(name string, next token) bool {
	return slices.Contains(d.bound, name) || constants[name] != "" || name == "mod" || aNumber.in(name) || d.definitionsOf(name) != nil || name == d.unknown ||
		(isFunctionName(name) || name == "integral") && (next.isGroup() || next.text == "_")
}

var constants = map[string]string{
	"Pi": "pi", "pi": "pi", "PI": "pi", "e": "exp(1)", "E": "exp(1)", "i": "I", "I": "I", "gamma": "eulergamma",
	"phi": "((1 + sqrt(5))/2)", "Phi": "((1 + sqrt(5))/2)", "GoldenRatio": "((1 + sqrt(5))/2)",
	"oo": "infinity", "inf": "infinity", "infinity": "infinity", "Infinity": "infinity", "infty": "infinity",
}

// word reads the name at the start of the tokens with its arguments, and returns how many tokens that uses.
func (d *draft) word(tokens []token) (piece, int) {
	name, args, used := tokens[0].text, tokenAt(tokens, 1), 2
	if slices.Contains(d.bound, name) {
		return piece{text: name, free: []string{name}, operand: true}, 1
	}
	if operatorName.in(name) {
		return d.operator(tokens)
	}
	if args.text == "_" && tokenAt(tokens, 2).isGroup() && !tokenAt(tokens, 3).isGroup() { // a_{n-1}
		args, used = token{text: "(", inner: tokens[2].inner}, 3
	}
	local := d.local(name)
	switch {
	case local != nil:
		return d.use(local, tokens)
	case name == "mod" && (args.spaced || !args.isGroup()):
		return piece{text: name}, 1
	case name == d.variable:
		return piece{text: "x", free: []string{"x"}, operand: true}, 1
	case name == "e" && args.text == "^" && len(tokens) > 2 && tokenAt(tokens, 3).text != "^" && (tokens[2].isGroup() || len(tokens[2].text) == 1 && !tokenAt(tokens, 3).isWord()) && tokens[2].text != "-":
		exponent := d.spell(tokens[2:3])
		return operand("exp("+exponent.text+")", exponent), 3
	case hypergeometric.in(name) && len(splitAt(args.inner, ";")) == 2 && tokenAt(tokens, 2).isGroup(): // 2F1(a, b; c)(z)
		return d.call(name, slices.Concat(args.inner, []token{{text: ";"}}, tokens[2].inner)), 3
	case args.isGroup() && (len(name) > 1 && constants[name] != "pi" || len(name) == 1 && args.text != "{" && !strings.Contains("nkjmixyzt", name)):
		return d.call(name, args.inner), used
	case constants[name] != "":
		if len(name) == 1 && name != "e" || strings.EqualFold(name, "phi") && !strings.Contains(d.passage.text, "olden") {
			d.guesses(name, constants[name])
		}
		return operand(constants[name]), 1
	case (name == "C" || name == "c") && d.kind != ofTerms:
		return d.call(name, []token{{text: d.variable}}), 1
	case len(name) > 1 || slices.Contains(d.own, name):
		refuse("%s is not known, or lacks its argument", name)
	}
	return piece{text: name, free: []string{name}, operand: true}, 1
}

func (d *draft) arguments(tokens []token) (args []piece, texts []string) {
	for _, item := range splitAt(tokens, ",") {
		arg := d.spell(item)
		args, texts = append(args, arg), append(texts, arg.text)
	}
	return args, texts
}

var subtractsIndex = compile(`-.*[A-Za-z]`)

func (d *draft) call(name string, inner []token) piece {
	if found := hypergeometric.parts(normalName(name)); found != nil {
		return d.hypergeom(inner, found[1], found[2])
	}
	args, texts := d.arguments(inner)
	m, known := meaningOf(name, len(args))
	if (slices.Contains(d.own, name) || aNumber.in(name)) && slices.ContainsFunc(texts, subtractsIndex.in) {
		d.mayRunOut = true
	}
	switch {
	case slices.Contains(d.own, name) && len(args) == 1 && (name == "a" || !slices.Contains(args[0].free, "x")):
		if name != "a" && !aNumber.in(name) {
			d.doubts(name + " is taken to be the sequence itself")
		}
		return operand(d.terms+"("+texts[0]+")", args...)
	case aNumber.in(name) && len(args) > 1:
		refuse("%s is taken as an array, and those are not read", name)
	case aNumber.in(name):
		return operand(d.refer(name)+"("+texts[0]+")", args...)
	case name == "integral" && len(args) == 1:
		return operand("integral("+texts[0]+", x)", args...)
	case !known:
		refuse("no function %s of %s is known", name, value.Counted(len(args), "argument"))
	case m.word == "Catalan" && slices.Contains(args[0].free, "x"):
		m.text = "catalanseries($1)"
	}
	if m.word != "" && !strings.Contains(d.passage.text, m.word) {
		d.guesses(name, m.text[:strings.IndexByte(m.text, '(')])
	}
	text := d.convention(m.text)
	for i, arg := range texts {
		text = strings.ReplaceAll(text, "$"+strconv.Itoa(i+1), arg)
	}
	if open := strings.IndexByte(text, '('); !isName.in(text[:open]) || closerOf(text, open) < len(text)-1 {
		text = "(" + text + ")"
	}
	if len(text) > longestFormula {
		refuse("it is too long")
	}
	return operand(text, args...)
}

// longestFormula stops a function that repeats its argument from doubling a text again and again.
const longestFormula = 100_000

var isName = compile(`^[a-z]+$`)

// convention picks one for a function on which authors differ.
func (d *draft) convention(text string) string {
	name, rest, _ := strings.Cut(text, "(")
	switch name {
	case "binomial":
		name = []string{name, "subsets", "symmetricbinomial", "gammabinomial"}[d.choose(charity, "",
			"binomial(n, k) is 0 unless k is an integer from 0 to n", "binomial(n, k) is binomial(n, n-k) for negative k", "binomial is a quotient of Gamma values")]
	case "catalan":
		name = []string{name, "wholecatalan"}[d.choose(charity, "", "a Catalan number is 0 at a negative or fractional index")]
	case "stirlingsigned":
		name = []string{name, "stirlingcycle"}[d.choose(charity, "", "Stirling numbers of the first kind have no sign")]
	}
	return name + "(" + rest
}

// hypergeom reads hypergeom([a, b], [c], z), 2F1(a, b; c; z) and Hypergeometric2F1[a, b, c, z].
func (d *draft) hypergeom(inner []token, p, q string) piece {
	parts := splitAt(inner, ";")
	if items := splitAt(inner, ","); len(parts) == 1 {
		parts = items
		if p != "" && len(items) == *number(p)+*number(q)+1 && (len(items[0]) != 1 || indexOf(items[0], "[", "{") < 0) {
			comma := []token{{text: ","}}
			joined := func(items [][]token) (all []token) {
				for _, item := range items {
					all = slices.Concat(all, comma, item)
				}
				return all[min(1, len(all)):]
			}
			parts = [][]token{joined(items[:*number(p)]), joined(items[*number(p) : len(items)-1]), items[len(items)-1]}
		}
	}
	if len(parts) != 3 {
		refuse("the parameters of a hypergeometric function are not understood")
	}
	all := []piece{d.spell(parts[2])}
	var lists []string
	for _, list := range parts[:2] {
		if len(list) == 1 && list[0].isGroup() {
			list = list[0].inner
		}
		var args []piece
		var texts []string
		if len(list) > 1 || len(list) == 1 && list[0].text != "-" {
			args, texts = d.arguments(list)
		}
		all, lists = append(all, args...), append(lists, "["+strings.Join(texts, ", ")+"]")
	}
	return operand("hypergeom("+lists[0]+", "+lists[1]+", "+all[0].text+")", all...)
}
