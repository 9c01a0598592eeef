package words

import (
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/internal/words/group"
)

func TestNoOperationDropsARestriction(t *testing.T) {
	ctx := t.Context()
	g, err := group.Parse("<U, S | U^3, S^2>")
	if err != nil {
		t.Fatal(err)
	}
	ok := func(l *Language, err error) *Language {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return l
	}
	scalars := func(values ...int64) (matrices [][][]*big.Rat) {
		for _, v := range values {
			matrices = append(matrices, [][]*big.Rat{{big.NewRat(v, 1)}})
		}
		return matrices
	}
	all, wide := All(g), All(g.WithInverses())
	positive, trivial := ok(all.Matching(ctx, "(U|S)*")), ok(all.ByMatrices(scalars(1, 1)))
	const refused = -1
	for name, c := range map[string]struct {
		language *Language
		whole    bool
		reduced  int64 // words of length 3
	}{
		"all":                    {all, true, 2},
		"any letters":            {ok(all.Matching(ctx, ".*")), true, 2},
		"primitive":              {all.Primitive(), false, 2},
		"each letter by name":    {positive, false, refused},
		"no other letter":        {ok(all.Avoiding(ctx, ". & !(U|S)")), false, refused},
		"primitive by name":      {positive.Primitive(), false, refused},
		"intersected by name":    {ok(all.Intersect(ctx, positive)), false, refused},
		"by name, with inverses": {ok(wide.Matching(ctx, "(U|S)*")), false, 1},
		"matrices":               {trivial, false, refused},
		"matrices with inverses": {ok(wide.ByMatrices(scalars(1, 1, 1, 1))), false, 4 * 3 * 3},
	} {
		if _, whole := c.language.Whole(); whole != c.whole {
			t.Errorf("%s: whole is %v", name, whole)
		}
		got := big.NewInt(refused)
		if reduced, err := c.language.Reduced(ctx); err == nil {
			got, _ = reduced.Count(ctx, 3)
		}
		if got.Int64() != c.reduced {
			t.Errorf("%s: %v reduced words, want %d", name, got, c.reduced)
		}
	}
	if _, err := trivial.ByMatrices(scalars(2, 1)); err == nil {
		t.Error("the first matrices were dropped")
	}
}
