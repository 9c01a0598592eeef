package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A script is a row of raised or lowered characters.
type script struct {
	sign         string
	forms, plain string // in the same order
}

var (
	superscripts = script{"^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁿⁱʲᵏᵐˣ", "0123456789+-()/nijkmx"}
	subscripts   = script{"_", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₘₚ", "0123456789+-()nijkmp"}
)

func (s script) holds(r rune) bool { return r >= utf8.RuneSelf && strings.ContainsRune(s.forms, r) }

func (s script) holdsDigit(r rune) bool { return s.holds(r) && isDigit(s.plainForm(r)) }

func (s script) plainForm(r rune) rune { return rune(s.plain[slices.Index([]rune(s.forms), r)]) }

// script reads x⁻¹² as x^{-12}, and aₙ₋₁ as a_{n-1}.
func (l *lexer) script(s script) {
	l.emitStandard(s.sign+" {", l.pos)
	for {
		start := l.pos
		r, width := l.peek()
		if !s.holds(r) {
			l.emitStandard("}", start)
			return
		}
		l.pos += width
		if isDigit(s.plainForm(r)) {
			l.takeWhile(s.holdsDigit)
		}
		l.emitStandard(strings.Map(s.plainForm, l.since(start).Text()), start)
	}
}

// takeRaisedPrimes reads ^\prime and ^{\prime\prime}.
func (l *lexer) takeRaisedPrimes() bool {
	ahead, primes := *l, 0
	if !ahead.take("^") {
		return false
	}
	braced := ahead.take("{")
	for ahead.take(`\prime`) {
		ahead.takeWhile(func(r rune) bool { return braced && r == ' ' })
		primes++
	}
	if primes == 0 || braced && !ahead.take("}") {
		return false
	}
	start := l.pos
	l.pos = ahead.pos
	l.emitStandard(strings.Repeat("' ", primes), start)
	return true
}
