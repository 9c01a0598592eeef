package value

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/term"
)

// Needing returns the result of an operation that may have dropped some of its operands, as a function that
// ignores an argument does. At each index the evaluator works those out all the same, so the
// result must have no value wherever one of them has none.
func Needing(ctx context.Context, result Value, operands ...Value) (_ Value, err error) {
	defer abort.Catch(&err)
	risks := risksOf(List{Items: operands})
	if len(risks) == 0 {
		return result, nil
	}
	var kept []string
	for _, t := range risksOf(result) {
		kept = append(kept, term.Key(t))
	}
	for _, t := range risks {
		if key := term.Key(t); !slices.Contains(kept, key) {
			nothing := abort.Must(term.Mul(ctx, term.Int(0), t))
			result, kept = FromTerm(abort.Must(term.Add(ctx, abort.Must(AsTerm(ctx, result)), nothing))), append(kept, key)
		}
	}
	return result, nil
}

func risksOf(v Value) (risks []term.Term) {
	switch v := v.(type) {
	case Sequence:
		return term.Risks(v.Term)
	case Container:
		for _, part := range v.Parts() {
			risks = append(risks, risksOf(part)...)
		}
	}
	return risks
}
