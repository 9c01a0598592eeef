package coq

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A namer makes distinct Coq identifiers of any text. They are plain ASCII
// without a prime, which is kept for the file's own names.
type namer map[string]bool

func (n namer) fresh(text string) string {
	var name strings.Builder
	for _, r := range text {
		name.WriteString(spell(r))
	}
	base := name.String()
	if first := base[0]; first == '_' || first <= '9' || reserved(base) {
		base = "v_" + base
	}
	unique := base
	for i := 2; n[unique]; i++ {
		unique = fmt.Sprintf("%s_%d", base, i)
	}
	n[unique] = true
	return unique
}

func spell(r rune) string {
	alphanumeric := func(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' }
	switch base := []rune(norm.NFKD.String(string(r)))[0]; {
	case alphanumeric(r):
		return string(r)
	case syntax.GreekName(r) != "":
		return syntax.GreekName(r)
	case alphanumeric(base):
		return string(base) + "_" // Fraktur and the like, kept apart from the plain letter
	}
	return "_"
}

// reserved reports whether Coq's grammar or the proofs here have a use for the name.
func reserved(name string) bool {
	return slices.Contains(strings.Fields(`Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable Inline
		as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where with IF Eval
		p refine intros ring field repeat split discriminate assumption`), name)
}
