package oeis

import (
	"cmp"
	"fmt"
)

// What the words beside a formula may do to it.
var (
	// harmless is prose that cannot change what a formula says, unless it is also risky.
	harmless = compile(`^(?:(?i:see|cf|from|by|due to|after|per|compare|corrected|conjectur\w*|empirical\w*|proved?|proof|continued fraction|euler's|\d+-step|\d\w\w kind|in powers of [a-z]$)\b|` +
		`(?:is |are )?(?:the |a )?(?:` + generatingFunction + `|generating function|golden ratio|Catalan|recursively defined continued)|A\d{6}$|\d{4}$|pp?\. ?\d|[eE]q\.|\p{Lu}\pL+(?:(?: and | & |-| )\p{Lu}\pL+)*(?: et al\.)?(?: \d{4})?$)`)
	risky = compile(`(?i)offset|except|only|sign|zero|interpolat|aerat|shift|without|assum|incorrect|wrong|false|even|odd|up to|apart|omit|ignor|bisect|row|column|triangle|numerator|denominator|absolute|first|initial|\bnot\b|unless|fail|modul|binary|transform|negat`)
	// alters is prose that goes on with the arithmetic, or denies the formula.
	alters  = compile(`^(?:plus|minus|times|divided|multiplied|reduced|raised|squared|written|read|reversed|concatenated)\b|^only$|\b(?:not true|false) that\b`)
	excepts = compile(`(?i)\b(?:except|unless|not)$`)
	affirms = compile(`^(?:is )?(?:valid|holds)$`)
	// describes begins another description of the same sequence.
	describes = compile(`^(?i:the|an?|also|or|i\.e|that is|related|numbers?|see|cf|in powers of)\b`)
	otherCase = compile(`^(?:except|unless|or)\b`)
)

// misses notes words that were not read.
func (a *assembler) misses(words string) {
	if a.words = cmp.Or(words, a.words); alters.in(words) {
		a.garbled = words
	}
	if words != "" && (!harmless.in(words) || risky.in(words)) && !isPlainHeading(words) {
		a.unclear = cmp.Or(a.unclear, fmt.Sprintf("%q is not understood", brief(words)))
	}
}

var qualifier = compile(`^(?:[a-z]+ed|in|but|after|without|taken|kept)\b`)

// qualifies reports whether a clause of prose may say what is to be done with the formula before it.
func (c clause) qualifies() bool {
	return !c.aside && (c.lead == "with" || c.after == "," && qualifier.in(c.text))
}
