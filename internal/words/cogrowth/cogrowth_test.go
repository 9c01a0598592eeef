package cogrowth

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/words/group"
	"github.com/gfverify/gfverify/internal/words/words"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func all(spec string) *words.Language { return words.All(must(group.Parse(spec))) }

// weigh repeats the variables along the alphabet.
func weigh(l *words.Language, variables ...string) []string {
	n := len(l.Group().Letters())
	return slices.Repeat(variables, n)[:n]
}

// agree compares a series with the direct counts of the words shorter than n.
func agree(t *testing.T, name string, s *newton.Series, l *words.Language, weights []string, n int) {
	t.Helper()
	if err := CrossCheck(t.Context(), s, l, weights, n); err != nil {
		t.Errorf("%s in %v: %v", name, weights, err)
	}
}

func TestCrossCheckFindsADifference(t *testing.T) {
	l, weights := all("Z2*Z3"), []string{"x", "y"}
	s := must(must(Series(t.Context(), l, weights)).Add(t.Context(), newton.FromPoly(poly.Var("y").Pow(9))))
	agree(t, "below the fault", s, l, weights, 9)
	if err := CrossCheck(t.Context(), s, l, weights, 10); err == nil || !strings.Contains(err.Error(), "length 9") {
		t.Errorf("got %v", err)
	}
}

func TestConvolutionAgainstCounts(t *testing.T) {
	for _, spec := range []string{"Z", "Z1", "Z5", "Z1*Z2", "Z2*Z2", "Z2*Z3", "F2", "Z*Z3", "Z3*Z3*Z3", "Z2*Z2*Z", "<(1 2),(1 2 3)>*Z2", "<(1 2),(3 4),()>*Z", "<(1 2 3),(2 3 4)>"} {
		plain := all(spec)
		languages := map[string]*words.Language{
			"all": plain, "primitive": plain.Primitive(), "with inverses": words.All(plain.Group().WithInverses()), "reduced": must(plain.Reduced(t.Context())),
		}
		for kind, l := range languages {
			agree(t, spec+" "+kind, must(Series(t.Context(), l, weigh(l, "x"))), l, weigh(l, "x"), 24)
			if weights := weigh(l, "x", "y"); len(weights) <= 4 {
				agree(t, spec+" "+kind, must(Series(t.Context(), l, weights)), l, weights, 10)
			}
		}
	}
}

func TestDegrees(t *testing.T) {
	for spec, want := range map[string]int{"Z2*Z3": 3, "Z2*Z5": 5, "Z3*Z4": 7, "Z4*Z5": 13, "Z5*Z7": 25, "F10": 2, "Z4*Z4*Z4*Z4*Z4*Z4*Z4*Z4*Z4*Z4": 4} {
		l := all(spec)
		if got := must(must(Series(t.Context(), l, weigh(l, "x"))).MinPoly(t.Context(), "y")).Degree("y"); got != want {
			t.Errorf("%s has degree %d, want %d", spec, got, want)
		}
	}
}

func TestConvolutionAndGrammarGiveTheSameSeries(t *testing.T) {
	ctx := t.Context()
	for _, l := range []*words.Language{all("Z2*Z3"), all("Z2*Z4").Primitive(), all("Z3*Z4"), all("Z*Z2"), must(all("Z2*Z2").Reduced(ctx))} {
		weights := weigh(l, "x")
		difference := must(must(Series(ctx, l, weights)).Sub(ctx, must(restricted(ctx, l, weights))))
		if !must(difference.IsZero(ctx)) {
			t.Errorf("%s: the two derivations differ", l.Group())
		}
	}
}

var modularClasses = []string{
	"ε",
	"SU.+US",
	"(U^3)*(U S.+S UU | UU S.+S U | U^3 S.+S U^3)(U^3)* | (U^3)+",
	"(U^3)+ S.+S | S.+S (U^3)+",
	"(U^3)*(U S.+S U | UU S.+S U^3 | U^3 S.+S UU)(U^3)*",
	"(U^3)*(UU S.+S UU | U S.+S U^3 | U^3 S.+S U)(U^3)*",
	"U (U^3)* S.+S | S.+S U (U^3)*",
	"UU (U^3)* S.+S | S.+S UU (U^3)*",
}

func withoutDoubleS(ctx context.Context) *words.Language {
	return must(all("<U,S|U^3,S^2>").Avoiding(ctx, "SS"))
}

func TestModularClassesShareOneGenerator(t *testing.T) {
	ctx, weights := t.Context(), []string{"x", "y"}
	whole := withoutDoubleS(ctx)
	rest := must(Series(ctx, whole, weights))
	symbols := rest.Formula().Vars()
	for _, expression := range modularClasses {
		class := must(whole.Matching(ctx, expression))
		for _, l := range []*words.Language{class, class.Primitive()} {
			s := must(Series(ctx, l, weights))
			agree(t, expression, s, l, weights, 30)
			if vars := s.Formula().Vars(); len(symbols) != 3 || slices.ContainsFunc(vars, func(v string) bool { return !slices.Contains(symbols, v) }) {
				t.Errorf("%s is written in %v, and the whole in %v", expression, vars, symbols)
			}
		}
		rest = must(rest.Sub(ctx, must(Series(ctx, class, weights))))
	}
	if !must(rest.IsZero(ctx)) {
		t.Error("the classes do not add up to the whole")
	}
	offResidue := must(all("<U,S|U^3,S^2>").Matching(ctx, "!((S*US*US*U)*S* & (U*SU*S)*U*)"))
	if f, rational := must(Series(ctx, offResidue, weights)).Frac(); !rational || !f.IsZero() {
		t.Error("the empty language does not have the series 0")
	}
}

func randomExpression(random *rand.Rand, letters []string, depth int) string {
	if depth == 0 {
		return append(letters, ".", ".*")[random.IntN(len(letters)+2)]
	}
	a, b := randomExpression(random, letters, depth-1), randomExpression(random, letters, random.IntN(depth))
	return fmt.Sprintf([]string{"%s %s", "%[2]s %[1]s", "%s .* %s", "(%s|%s)", "(%s|%s)*", "(%s %s)*", "(!(%s) & .* %s .*)"}[random.IntN(7)], a, b)
}

// randomLanguage returns a language over a small group, and its description.
func randomLanguage(ctx context.Context, random *rand.Rand) (*words.Language, string) {
	specs := []string{"Z2*Z2", "Z2*Z3", "Z3*Z2", "Z3*Z3", "Z2*Z4", "Z", "Z*Z2", "Z2*Z2*Z2", "Z1*Z2*Z2", "<(1 2),(1 2 3)>", "<(1 2),(3 4)>*Z2"}
	l := all(specs[random.IntN(len(specs))])
	expression := randomExpression(random, l.Group().Letters(), 1+random.IntN(3))
	name := l.Group().String() + " matching " + expression
	matching := must(l.Matching(ctx, expression))
	switch random.IntN(5) {
	case 0:
		return matching.Primitive(), name + ", primitive"
	case 1:
		return must(matching.Minus(ctx, l.Primitive())), name + ", not primitive"
	case 2:
		return must(l.Avoiding(ctx, ". "+expression)), name + ", avoided after a letter"
	}
	return matching, name
}

func TestRandomRestrictionsAgainstCounts(t *testing.T) {
	ctx, random, undecided := t.Context(), rand.New(rand.NewPCG(9, 10)), 0
	const trials = 150
	for trial := range trials {
		l, name := randomLanguage(ctx, random)
		weights := weigh(l, []string{"x", "y"}[:1+trial%2]...)
		s, err := Series(ctx, l, weights)
		if limit.IsUndecided(err) {
			undecided++
			continue
		}
		agree(t, name, must(s, err), l, weights, 14)
	}
	if undecided > trials/10 {
		t.Errorf("%d of %d languages were undecided", undecided, trials)
	}
}

func TestLimits(t *testing.T) {
	ctx := t.Context()
	identity := [][]*big.Rat{{big.NewRat(1, 1)}}
	for name, l := range map[string]*words.Language{
		"a high degree":   all("Z50*Z51"),
		"many states":     must(all("Z2*Z3").Matching(ctx, ".* a .^10")),
		"a large core":    must(all("Z3*Z4*Z5").Avoiding(ctx, "abc|ccb|baab")),
		"matrix products": must(all("Z2").ByMatrices([][][]*big.Rat{identity})),
	} {
		if _, err := Series(ctx, l, weigh(l, "x")); !limit.IsUndecided(err) {
			t.Errorf("%s: got %v, want undecided", name, err)
		}
	}
	if _, err := Series(ctx, all("F2"), []string{"x", "y"}); err == nil || limit.IsUndecided(err) {
		t.Errorf("too few weights: got %v", err)
	}
}

func BenchmarkModularClasses(b *testing.B) {
	for b.Loop() {
		whole := withoutDoubleS(b.Context())
		for _, expression := range modularClasses {
			must(Series(b.Context(), must(whole.Matching(b.Context(), expression)), []string{"x", "y"}))
		}
	}
}

func BenchmarkConvolution(b *testing.B) {
	for b.Loop() {
		must(Series(b.Context(), all("Z5*Z7"), []string{"x", "x"}))
	}
}
