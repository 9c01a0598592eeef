package regular

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
)

var letters = []string{"U", "U^-1", "S"}

func mustCompile(t *testing.T, expression string) *DFA {
	t.Helper()
	d, err := Compile(t.Context(), expression, letters)
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return d
}

// randomExpression returns an expression, and the same in the syntax of package regexp.
func randomExpression(random *rand.Rand, depth int) (ours, theirs string) {
	if depth == 0 {
		i := random.IntN(5)
		return []string{"U", "U^-1", "S", ".", "ε"}[i], []string{"0", "1", "2", ".", "()"}[i]
	}
	a, x := randomExpression(random, depth-1)
	b, y := randomExpression(random, random.IntN(depth))
	switch choice := random.IntN(8); choice {
	case 0, 1, 2:
		return "(" + a + ")" + "*+?"[choice:choice+1], "(" + x + ")" + "*+?"[choice:choice+1]
	case 3:
		n := random.IntN(4)
		return fmt.Sprintf("(%s)^%d", a, n), fmt.Sprintf("(%s){%d}", x, n)
	case 4:
		return "(" + a + "|" + b + ")", "(" + x + "|" + y + ")"
	}
	return a + " " + b, x + y
}

func TestAgainstPackageRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		a, x := randomExpression(random, 4)
		b, y := randomExpression(random, 2)
		whole, other, factor := regexp.MustCompile("^("+x+")$"), regexp.MustCompile("^("+y+")$"), regexp.MustCompile(y)
		plain, minus := mustCompile(t, a), mustCompile(t, a+" & !("+b+")")
		containing, err := mustCompile(t, b).Containing(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for range 100 {
			word, text := make([]int, random.IntN(7)), ""
			for i := range word {
				word[i] = random.IntN(3)
				text += fmt.Sprint(word[i])
			}
			if plain.matches(word) != whole.MatchString(text) || containing.matches(word) != factor.MatchString(text) ||
				minus.matches(word) != (whole.MatchString(text) && !other.MatchString(text)) {
				t.Fatalf("%s and %s go wrong on %v", a, b, word)
			}
		}
	}
}

func TestEqualLanguagesHaveEqualAutomata(t *testing.T) {
	for _, pair := range [][2]string{
		{"(U|U^-1|S)*", ".*"}, {"(US)*U", "U(SU)*"}, {"U^-2", "U^-1 U^{-1}"}, {"U^0", "()"},
		{"!(U*) & U+", "!(.*)"}, {"U|S & S", "U|S"}, {"(S*)^1000000000", "S*"},
	} {
		if !mustCompile(t, pair[0]).Equal(mustCompile(t, pair[1])) {
			t.Errorf("%s differs from %s", pair[0], pair[1])
		}
	}
	if !mustCompile(t, "U & S").IsEmpty() || !mustCompile(t, "U | !U").IsEverything() || mustCompile(t, "U").Equal(mustCompile(t, "S")) {
		t.Error("the empty, the full and the other languages are confused")
	}
}

func TestRefusals(t *testing.T) {
	ctx := limit.States.With(t.Context(), 300)
	for _, c := range []struct {
		expression, says string
		offset           int
	}{
		{"", "expected a letter (U, U^-1, S)", 0},
		{"U T", `found "T"`, 2},
		{"U|", "found the end", 2},
		{"(US", `expected ")"`, 3},
		{"US)", "expected an operator", 2},
		{"S^-1", "no letter S^-1", 0},
		{"(US)^-1", "only a letter", 4},
		{"!US", "ambiguous", 0},
		{"!U*", "ambiguous", 0},
		{".*U.^20", "--max-states", 0},
		{"U^2000000000", "--max-states", 0},
		{strings.Repeat("(", 5000) + "U", "--max-nesting", 0},
	} {
		_, err := Compile(ctx, c.expression, letters)
		var at interface{ Offset() int }
		if !errors.As(err, &at) || at.Offset() != c.offset || !strings.Contains(err.Error(), c.says) || limit.IsUndecided(err) != strings.HasPrefix(c.says, "--") {
			t.Errorf("%.20q: got %v, want %q at %d", c.expression, err, c.says, c.offset)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"SU.+US", "(U^3)*(U S.+S UU|ε)?", "!((S*U^-2)* & .^{4})"} {
		f.Add(seed)
	}
	ctx := limit.States.With(context.Background(), 100)
	f.Fuzz(func(t *testing.T, expression string) {
		d, err := Compile(ctx, expression, letters)
		if err != nil {
			var at interface{ Offset() int }
			if !errors.As(err, &at) || at.Offset() > len(expression) {
				t.Fatalf("%v has no position", err)
			}
			return
		}
		if opposite, err := Compile(ctx, "!("+expression+")", letters); !limit.IsUndecided(err) && (err != nil || !opposite.Complement().Equal(d)) {
			t.Fatalf("the complement is wrong: %v", err)
		}
	})
}

// matches reports whether the word is in the language.
func (d *DFA) matches(word []int) bool {
	state := 0
	for _, letter := range word {
		state = d.next[state][letter]
	}
	return d.accept[state]
}
