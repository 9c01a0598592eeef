// Package coqname spells names as Coq identifiers.
package coqname

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// Of returns an identifier for a text that is not empty. It is plain ASCII
// without a prime, which is kept for the file's own names.
func Of(text string) string {
	var spelled strings.Builder
	for _, r := range text {
		spelled.WriteString(spell(r))
	}
	name := spelled.String()
	if first := name[0]; first == '_' || first <= '9' || reserved(name) {
		return "v_" + name
	}
	return name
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
		fresh eval context type_term numgoals
		p conj apply eapply assert exact ltac refine intros ring field repeat split discriminate assumption`), name)
}
