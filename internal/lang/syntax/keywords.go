package syntax

import (
	"maps"
	"slices"
	"strings"
)

// placedWords are keywords only in their places, and names elsewhere.
const placedWords = "all large up to iff at why from starting printed corrected"

// Keywords lists, for an editor, the words that begin a statement and those that stand inside one.
func Keywords() (statements, inner []string) {
	return slices.Clone(statementWords), append(slices.Sorted(maps.Keys(reserved)), strings.Fields(placedWords)...)
}
