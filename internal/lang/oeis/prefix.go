package oeis

import (
	"slices"
	"strings"
)

// A prefix is a sum, a product or [x^n], before the formula that it applies to.
type prefix struct {
	binds      []string
	open, shut string // the text around that formula
	isProduct  bool
}

func (p piece) around(body piece) piece {
	return operand(p.prefix.open+body.text+p.prefix.shut, p, body.without(p.prefix.binds...))
}

// applyPrefixes gives each prefix, from the last to the first, the pieces within its reach.
func (d *draft) applyPrefixes(pieces []piece) []piece {
	for i := len(pieces) - 1; i >= 0; i-- {
		if pieces[i].prefix == nil {
			continue
		}
		divides := i > 0 && pieces[i-1].is("/")
		end := i + 1 + d.reach(pieces[i].prefix, pieces[i+1:], divides)
		whole := pieces[i].around(d.join(pieces[i+1 : end]))
		whole.closed = true
		pieces = slices.Replace(pieces, i, end, whole)
	}
	return pieces
}

// reach returns how many pieces a prefix applies to: those up to the last term that holds its index.
// What follows that may or may not be meant too.
func (d *draft) reach(p *prefix, pieces []piece, divides bool) int {
	if stop := slices.IndexFunc(pieces, func(q piece) bool { return q.is(",", "=", "mod") }); stop >= 0 {
		pieces = pieces[:stop]
	}
	if len(pieces) == 0 {
		refuse("a sum or coefficient has nothing to apply to")
	}
	last := 0
	for i, q := range pieces {
		if slices.ContainsFunc(p.binds, func(name string) bool { return slices.Contains(q.free, name) }) {
			last = i
		}
	}
	end := last + 1
	for end < len(pieces) && (!pieces[end].is("+", "-") || !pieces[end-1].operand) {
		end++
	}
	if factor := factorEnd(pieces, last); (p.isProduct || divides) && factor < end &&
		d.either("the factors without the index stand outside the product", "all later factors stand under the product") == 0 {
		return factor
	}
	plain := end == 1 && pieces[0].group || slices.ContainsFunc(pieces[end:], func(q piece) bool { return q.closed }) && !p.isProduct
	if end < len(pieces) && !plain && d.either("the terms without the index stand outside the sum", "all later terms stand under the sum") == 1 {
		return len(pieces)
	}
	return end
}

// coefficient reads [x^n] at the start of the tokens, and returns how many it has used.
func (d *draft) coefficient(tokens []token) (piece, int) {
	inner, next := tokens[0].inner, tokenAt(tokens, 1)
	if tokens[0].text != "[" || len(inner) < 3 || len(inner[0].text) != 1 || !strings.Contains("xyztq", inner[0].text) || inner[1].text != "^" ||
		!next.isGroup() && !next.isWord() && !next.isNumber() {
		return piece{}, 0
	}
	scale := piece{}
	if slash := indexOf(inner, "/"); slash == 3 {
		scale, inner = d.spell(inner[4:]), inner[:3]
		scale.text = "*(" + scale.text + ")"
	}
	if len(inner) > 3 && (len(inner) > 4 || !inner[2].isNumber() || !inner[3].isWord()) {
		return piece{}, 0
	}
	if name := inner[0].text; name != d.variable && d.variable != "" {
		refuse("it has two variables")
	}
	d.variable = inner[0].text
	exponent := d.spell(inner[2:])
	p := operand("", exponent, scale)
	p.operand, p.prefix = false, &prefix{binds: []string{"x"}, open: "(coeff(", shut: ", x, " + exponent.text + ")" + scale.text + ")"}
	return p, 1
}

// operator reads a sum or product in any of its spellings, and returns how many tokens it has used.
func (d *draft) operator(tokens []token) (piece, int) {
	name, used := "Sum", 2
	if word := strings.ToLower(tokens[0].text); word != "sum" && word != "add" {
		name = "Product"
	}
	if tokenAt(tokens, 1).text == "_" {
		used++
	}
	head := tokenAt(tokens, used-1)
	if !head.isGroup() {
		refuse("a %s has no range", strings.ToLower(name))
	}
	ranges, body := rangesOf(splitAt(head.inner, ","))
	if tokenAt(tokens, used).text == "^" && len(ranges) == 1 && used+1 < len(tokens) { // as in LaTeX
		top := tokens[used+1]
		if top.text == "{" {
			top.text = "("
		}
		ranges[0], used = slices.Concat(ranges[0], []token{{text: ".."}, top}), used+2
	}
	outer := len(d.bound)
	p := d.binder(name, ranges)
	if body == nil {
		if tokenAt(tokens, used).text == "," {
			used++
		}
		return p, used
	}
	whole := p.around(d.spell(body))
	d.bound, whole.closed = d.bound[:outer], true
	return whole, used
}

// rangesOf finds the ranges among the items in the brackets of a sum, and the summand if it is there too.
func rangesOf(items [][]token) (ranges [][]token, body []token) {
	isRange := func(item []token) bool { return indexOf(item, "=", "<", ">", "<=", ">=", "|", "divides") >= 0 }
	last := items[len(items)-1]
	between := func(from, to []token) [][]token { return [][]token{slices.Concat(from, []token{{text: ".."}}, to)} }
	switch {
	case len(items) == 3 && isRange(items[0]) && indexOf(items[0], "..") < 0 && !isRange(items[1]) && !isRange(last): // PARI
		return between(items[0], items[1]), last
	case len(items) == 2 && len(last) == 1 && last[0].text == "{": // Mathematica
		if limits := splitAt(last[0].inner, ","); len(limits) == 3 {
			return between(slices.Concat(limits[0], []token{{text: "="}}, limits[1]), limits[2]), items[0]
		}
	case len(items) > 1 && !isRange(items[0]) && !slices.ContainsFunc(items[1:], func(item []token) bool { return !isRange(item) }) && len(items[0]) > 0:
		return items[1:], items[0]
	case len(items) > 1 && !isRange(last):
		return items[:len(items)-1], last
	}
	if slices.ContainsFunc(items, func(item []token) bool { return !isRange(item) }) {
		refuse("the range of a sum or product is not understood")
	}
	return items, nil
}

// binder returns the prefix for some ranges, and leaves their indices bound.
func (d *draft) binder(name string, ranges [][]token) piece {
	var binds, texts []string
	var parts []piece
	for _, r := range ranges {
		r = slices.Clone(r)
		if i := indexOf(r, "divides"); i >= 0 {
			r[i].text = "|"
		}
		if i := indexOf(r, "...", "to"); i >= 0 {
			r[i].text = ".."
		}
		at := 0
		if i := indexOf(r, "<", "<="); i >= 0 && (!r[0].isWord() || indexOf(r[i+1:], "<", "<=") >= 0) {
			at = i + 1
		}
		if index := tokenAt(r, at); index.isWord() && len(index.text) <= 2 && !slices.Contains(binds, index.text) && !isFunctionName(index.text) {
			binds, d.bound = append(binds, index.text), append(d.bound, index.text)
			if index.text == "p" && indexOf(r, "|") >= 0 || index.text == "x" || index.text == "a" {
				refuse("the index %s may not run over all integers", index.text)
			}
		}
		part := d.spell(r)
		parts, texts = append(parts, part.without(binds...)), append(texts, part.text)
		if dots := indexOf(r, ".."); dots > 0 && indexOf(r[:dots], "/") >= 0 {
			d.doubts("a lower limit may be no integer")
		}
	}
	p := operand("", parts...)
	p.operand, p.prefix = false, &prefix{binds, "(" + name + "_{" + strings.Join(texts, ", ") + "} (", "))", name == "Product"}
	return p
}
