package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// Nearest returns the candidates, three at most, that word is most likely a slip for.
func Nearest(word string, candidates []string) []string {
	typed := []rune(strings.ToLower(word))
	allowed := min((len(typed)+1)/3, 4)
	scores := map[string]int{}
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if len(typed) >= 3 && strings.Contains(string(meant), string(typed)) {
			scores[candidate] = allowed + 1
		}
		if max(len(typed)-len(meant), len(meant)-len(typed)) <= allowed {
			if d := editDistance(typed, meant); d <= allowed {
				scores[candidate] = d
			}
		}
	}
	var near []string
	for candidate := range scores {
		near = append(near, candidate)
	}
	slices.SortFunc(near, func(a, b string) int { return cmp.Or(scores[a]-scores[b], cmp.Compare(a, b)) })
	return near[:min(len(near), 3)]
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = 1 + min(old[j], old[j+1], row[j])
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// suggestion is the end of a message about a word that is not among the candidates.
func suggestion(word string, candidates []string) string {
	near := Nearest(word, candidates)
	if len(near) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(near, " or ") + "?"
}
