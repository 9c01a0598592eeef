package oeis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A scope is the values of the index for which a statement is made.
type scope struct {
	index    string // the letter that it speaks of
	from, to *int
	filters  []string // conditions on n, in the claims language
	primes   bool
	integers bool // it is stated for negative n too
}

func (s scope) isStated() bool { return s.index != "" }

// isPartial reports whether it leaves out more than the first values.
func (s scope) isPartial() bool { return s.filters != nil || s.primes || s.to != nil }

// and returns the values that are in both scopes.
func (s scope) and(t scope) scope {
	if s.from == nil || t.from != nil && *t.from > *s.from {
		s.from = t.from
	}
	if s.to == nil || t.to != nil && *t.to < *s.to {
		s.to = t.to
	}
	s.index, s.filters = t.index, slices.Concat(s.filters, t.filters)
	s.primes, s.integers = s.primes || t.primes, s.integers || t.integers
	return s
}

// condition says the same of n in the claims language.
func (s scope) condition() string {
	parts := slices.Clone(s.filters)
	if s.from != nil {
		parts = append(parts, fmt.Sprintf("n >= %d", *s.from))
	}
	if s.to != nil {
		parts = append(parts, fmt.Sprintf("n <= %d", *s.to))
	}
	if s.primes {
		parts = append(parts, "prime(n)")
	}
	return strings.Join(parts, " and ")
}

const small = `(-?\d{1,6})`

var (
	adjectives = compile(`^(?:(?:all|any|every|each|an?|the) +)?((?:(?:even|odd|positive|nonnegative|integers?|primes?) +)*)([a-z])\b *(.*)$`)
	predicate  = compile(`^(?:is +)?(?:an? +)?((?:(?:even|odd|positive|nonnegative|integer|prime)\b *)+)(.*)$`)
	compared   = compile(`^(>=|=>|>|<=|<|=|!=) *` + small + `$`)
	between    = compile(`^` + small + ` *(<=?) *([a-z])(?: *(<=?) *` + small + `)?$`)
	counted    = compile(`^= *` + small + `(?:, *` + small + `(?:, *\d+)*,? *\.\.+| *\.\. *` + small + `)$`)
	residue    = compile(`^(?:==?|is congruent to) *(\d+) *\(?mod (\d+)\)?$|^mod (\d+) *==? *(\d+)$`)
)

func number(digits string) *int {
	n, _ := strconv.Atoi(digits) // the patterns allow only short ones
	return &n
}

func isCondition(text string) bool {
	_, ok := scopeOf(strings.TrimSpace(text))
	return ok
}

// scopeOf reads a condition on one index, such as "n >= 2", "odd n" or "n = 0, 1, ...".
func scopeOf(text string) (s scope, ok bool) {
	if found := between.parts(text); found != nil {
		s = scope{index: found[3]}.compare(strings.Replace(found[2], "<", ">", 1), found[1])
		if found[4] != "" {
			s = s.compare(found[4], found[5])
		}
		return s, true
	}
	found := adjectives.parts(text)
	if found == nil {
		return s, false
	}
	s.index = found[2]
	qualities, rest := found[1], found[3]
	if found := predicate.parts(rest); found != nil {
		qualities, rest = qualities+found[1], found[2]
	}
	for _, quality := range strings.Fields(qualities) {
		s = s.qualified(quality)
	}
	if found := compared.parts(rest); found != nil {
		return s.compare(found[1], found[2]), true
	}
	if found := counted.parts(rest); found != nil {
		if s.from = number(found[1]); found[3] != "" {
			s.to = number(found[3])
		}
		return s, found[2] == "" || *number(found[2]) == *s.from+1
	}
	if found := residue.parts(rest); found != nil {
		s.filters = append(s.filters, fmt.Sprintf("mod(n - %s, %s) = 0", found[1]+found[4], found[2]+found[3]))
		return s, true
	}
	s.integers = rest == "in Z" || s.from == nil && strings.Contains(qualities, "integer")
	return s, rest == "in Z" || rest == "in N" || rest == "" && (qualities != "" || s.index == "n")
}

func (s scope) qualified(quality string) scope {
	switch quality {
	case "even":
		s.filters = append(s.filters, "mod(n, 2) = 0")
	case "odd":
		s.filters = append(s.filters, "mod(n, 2) = 1")
	case "positive":
		return s.compare(">", "0")
	case "nonnegative":
		return s.compare(">=", "0")
	case "prime", "primes":
		s.primes = true
	}
	return s
}

func (s scope) compare(operator, digits string) scope {
	n, t := number(digits), scope{index: s.index}
	switch operator {
	case ">":
		t.from = new(*n + 1)
	case ">=", "=>":
		t.from = n
	case "<":
		t.to = new(*n - 1)
	case "<=":
		t.to = n
	case "=":
		t.from, t.to = n, n
	default:
		t.filters = []string{"n != " + digits}
	}
	return s.and(t)
}
