package oeis

import (
	"strings"
)

// A kind says how a formula speaks of the terms.
type kind int

const (
	ofTerms kind = iota // it holds a(n) itself
	ordinary
	exponential
	logarithmic
)

// A heading is what the words before a formula say.
type heading struct {
	kind      kind
	unknown   string // the name that it gives to the generating function
	satisfies bool   // an equation follows
	reverted  bool   // the formula is the reversion of the generating function
	expansion bool   // "Expansion of", which may be of either kind
	lowest    int    // the first index, if the generating function is written as a sum
	unread    string // words that were not understood
}

var (
	// filler is a word that changes nothing in the formula after it.
	filler = compile(`^(?i:(?:conjectur\w+|empirical\w*|d-finite|p-recursive|p-finite|holonomic|with(?: the)? recurrence|p-recurrence|recurrences?|recursion|relations?|equation|` +
		`linear|homogeneous|inhomogeneous|shorter|simpler|explicit\w*|closed[- ]form|formulas?|binet(?:'s)?|asymptotic\w*|equivalently|alternatively|also|hence|thus|therefore|so|or|we have|` +
		`it (?:appears|seems) that|appears to satisfy|apparently|in maple notation|in mathematica notation|continued fractions?|theorem|(?:super)?congruences?|identity|another|the|an)\b)` +
		`(?: \d:)?[ :,]*`)
	seriesHead = compile(`^(?:([oOeElL])\.? ?)?(?:[gG]\. ?[fF]\b\.?|[gG][fF] *:)|^(?i:(ordinary |exponential )?generating function)`)
	seriesName = compile(`^[ :]*(?:([A-Za-z]\w?)(?: *\([a-z]\))?(?: *= *[A-Z]\([a-z]\))? +)?(?:also )?satisf(?:ies|ying|y)\b(?: the)?(?: (?:algebraic|differential|functional))?(?: equation)?[ :]*`)
	seriesIs   = compile(`^[ :]*(?:function\b|is\b|equals\b)?[ :=]*`)
	expansion  = compile(`^(?:(?:Taylor |Power )?[sS]eries e|E)xpansion of(?: the)?[ :]+`)
	reverted   = compile(`^(?i:(?:series )?reversion of(?: ` + generatingFunction + `)?) +`)
	label      = compile(`^([^=~]*[A-Za-z]{2}[^=~]*|[a-z] *= *\d+ *): +`)
)

// headingOf parts the words at the start of a clause from the formula after them.
func headingOf(text string) (h heading, rest string) {
	for rest = text; rest != ""; {
		var used string
		if found := filler.parts(rest); found != nil {
			used = found[0]
		} else if found := seriesHead.parts(rest); found != nil {
			h.kind, h.expansion, used = seriesKind(found[1]+found[2]), false, found[0]
			if named := seriesName.parts(rest[len(used):]); named != nil {
				h.unknown, h.satisfies, used = named[1], true, used+named[0]
			} else {
				used += seriesIs.parts(rest[len(used):])[0]
			}
		} else if found := expansion.parts(rest); found != nil {
			h.kind, h.expansion, used = ordinary, true, found[0]
		} else if found := reverted.parts(rest); found != nil {
			h.kind, h.reverted, used = max(h.kind, ordinary), true, found[0]
		} else if found := label.parts(rest); found != nil {
			h.unread, used = found[1], found[0]
		} else {
			break
		}
		rest = strings.TrimSpace(rest[len(used):])
	}
	return h, rest
}

func seriesKind(prefix string) kind {
	switch prefix = strings.ToLower(prefix); {
	case strings.HasPrefix(prefix, "e"):
		return exponential
	case prefix == "l":
		return logarithmic
	}
	return ordinary
}

// isOnlyHeading reports whether a text names a generating function, whose formula is yet to come.
func isOnlyHeading(text string) bool {
	h, rest := headingOf(strings.TrimSpace(text))
	return h.kind != ofTerms && rest == ""
}

// isPlainHeading reports whether a text says nothing about the formulas after it.
func isPlainHeading(text string) bool {
	h, rest := headingOf(text)
	return h == heading{} && rest == ""
}

var (
	word = compile(`^[A-Za-z][A-Za-z'-]*`)
	// isAsymptotic and isCongruent are relations in words.
	isAsymptotic = compile(` is asymptotic(?:ally equal)? to `)
	isCongruent  = compile(` is congruent to `)
)

// trimWords cuts off the prose before and after a formula.
func trimWords(text string) (before, formula, after string) {
	text = isCongruent.swap(isAsymptotic.swap(text, " ~ "), " == ")
	start := 0
	for start < len(text) {
		n := proseAt(text[start:])
		if n == 0 {
			break
		}
		start = len(text) - len(strings.TrimLeft(text[start+n:], " "))
	}
	for i := start; i < len(text); i++ {
		if isOpener(text[i]) {
			i = closerOf(text, i)
		} else if last := strings.TrimRight(text[start:i], " "); i > start && text[i-1] == ' ' && proseAt(text[i:]) > 0 && strings.IndexByte("+-*/^=", last[len(last)-1]) < 0 {
			return strings.TrimSpace(text[:start]), last, text[i:]
		}
	}
	return strings.TrimSpace(text[:start]), text[start:], ""
}

// proseAt returns the length of the word at the start, if that is no part of a formula.
func proseAt(text string) int {
	w := strings.TrimRight(word().FindString(text), "-'")
	rest := text[len(w):]
	if len(w) < 2 || rest != "" && rest[0] != ' ' || mathWord.in(w) || isFunctionName(w) && strings.HasPrefix(rest, " (") || strings.HasPrefix(rest, " =") ||
		strings.Contains(w, "-") && len(w) < 6 {
		return 0
	}
	return len(w)
}
