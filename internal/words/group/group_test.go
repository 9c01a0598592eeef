package group

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
)

func mustParse(t *testing.T, spec string) *Group {
	t.Helper()
	g, err := Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

var spellings = []struct{ spec, want string }{
	{"Z2*Z3", "Z2*Z3 [2 3] [a b]"},
	{" C2 * C_3 ", "Z2*Z3 [2 3] [a b]"},
	{"Z/2 ∗ ℤ/3ℤ", "Z2*Z3 [2 3] [a b]"},
	{`\mathbb{Z}/(2)\star\mathbb{Z}_{3}`, "Z2*Z3 [2 3] [a b]"},
	{"Z/2Z*Z", "Z2*Z [2 0] [a b b^-1]"},
	{"F2", "F2 [0 0] [a a^-1 b b^-1]"},
	{"Z1", "Z1 [1] [a]"},
	{"<(1 2),(1 2 3)>*Z2", "<(1 2),(1 2 3)>*Z2 [6 2] [a b c]"},
	{"<(1,2)(3,4), (1,3)(2,4), ()>", "<(1 2)(3 4),(1 3)(2 4),()> [4] [a b c]"},
	{"<(1 2 3 4 5),(1 2 3)>", "<(1 2 3 4 5),(1 2 3)> [60] [a b]"},
	{"⟨U,S|U^3,S^2⟩", "<U, S | U^3, S^2> [3 2] [U S]"},
	{"<s, t | s^4 = s^{-6} = 1>", "<s, t | s^2> [2 0] [s t t^-1]"},
	{"Z2*<a|>*Z3", "Z2*<a>*Z3 [2 0 3] [b a a^-1 c]"},
}

func TestSpellings(t *testing.T) {
	for _, c := range spellings {
		g := mustParse(t, c.spec)
		if got := fmt.Sprint(g, g.Orders(), g.Letters()); got != c.want {
			t.Errorf("%s: got %s, want %s", c.spec, got, c.want)
		}
	}
	if names := mustParse(t, "F30").Generators(); names[0] != "a1" || names[29] != "a30" {
		t.Errorf("F30 has the generators %v", names)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		spec, says string
		offset     int
		undecided  bool
	}{
		{"", "supported are", 0, false},
		{"Z2 x Z3", "supported are", 3, false},
		{"Z^2", "supported are", 1, false},
		{"SL3(Z)", "supported are", 0, false},
		{"Z2*", "found the end", 3, false},
		{"Z0", "the infinite one is Z", 0, false},
		{"F0", "at least one", 0, false},
		{"<a,b | a^2, (ab)^3>", "not a power of one generator", 12, false},
		{"<a,b | a b>", "not a power of one generator", 7, false},
		{"<a,b | a^2 = b^3>", "not a power of one generator", 7, false},
		{"<a>*<a>", "two generators named a", 5, false},
		{"<(1 2)(2 3)>", "occurs twice", 7, false},
		{"<(123)>", "set points apart", 2, false},
		{"Z99999999999", "too large", 1, false},
		{"Z2*Z6000", "--max-states", 3, true},
		{"<(1 2),(1 2 3 4 5 6 7 8 9 10 11)>", "--max-states", 0, true},
		{"F1000", "at most 256", 0, true},
	} {
		_, err := Parse(c.spec)
		var at interface{ Offset() int }
		if !errors.As(err, &at) || at.Offset() != c.offset || !strings.Contains(err.Error(), c.says) || limit.IsUndecided(err) != c.undecided {
			t.Errorf("%q: got %v, want %q at %d", c.spec, err, c.says, c.offset)
		}
	}
}

func TestWords(t *testing.T) {
	g, u, s := mustParse(t, "<U,S|U^3,S^2>"), NewWord("U"), NewWord("S")
	for _, c := range []struct {
		word     Word
		text     string
		identity bool
	}{
		{Word{}, "1", true},
		{u.Concat(s).Concat(u.Pow(3)).Concat(s).Concat(u.Pow(2)), "USU^3SU^2", true},
		{u.Pow(-1).Concat(s.Pow(2)).Concat(u), "U^-1S^2U", true},
		{u.Pow(2).Concat(s).Pow(-2), "S^-1U^-2S^-1U^-2", false},
		{u.Concat(s).Pow(6), "USUSUSUSUSUS", false},
	} {
		if got, err := g.IsIdentity(c.word); err != nil || got != c.identity || c.word.String() != c.text {
			t.Errorf("%s, written %s: identity %v, %v", c.text, c.word, got, err)
		}
	}
	if _, err := g.IsIdentity(NewWord("T")); err == nil {
		t.Error("a foreign letter was accepted")
	}
}

func TestConjugatesOfRelatorsAreTrivial(t *testing.T) {
	g, random := mustParse(t, "<(1 2),(1 2 3)>*Z*Z4").WithInverses(), rand.New(rand.NewPCG(3, 4))
	letters := g.Letters()
	for range 200 {
		var w Word
		for range random.IntN(12) {
			w = w.Concat(NewWord(letters[random.IntN(len(letters))]))
		}
		for inner, want := range map[string]bool{"a b a b": true, "d d d d": true, "a b b a b": false, "c": false} {
			if got, _ := g.IsIdentity(w.Concat(NewWord(strings.Fields(inner)...)).Concat(w.Pow(-1))); got != want {
				t.Fatalf("%s conjugated by %s: identity %v", inner, w, got)
			}
		}
	}
}

func TestBallIsPartOfTheCayleyGraph(t *testing.T) {
	g := mustParse(t, "Z3*Z2")
	ball := g.Ball(3, 100)
	if len(ball) != 1+2+3+4 || len(g.Ball(50, 7)) != 7 {
		t.Fatalf("the ball has %d vertices", len(ball))
	}
	for _, v := range ball {
		for letter, next := range v.Next {
			if next < 0 {
				continue
			}
			if ok, _ := g.IsIdentity(v.Word.Concat(NewWord(g.Letters()[letter])).Concat(ball[next].Word.Pow(-1))); !ok {
				t.Errorf("letter %d does not lead from %s to %s", letter, v.Word, ball[next].Word)
			}
		}
		if v.Parent >= 0 && !ball[v.Parent].Word.Concat(NewWord(g.Letters()[v.Factor]).Pow(v.Element)).Equal(v.Word) {
			t.Errorf("%s does not hang from %s", v.Word, ball[v.Parent].Word)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.spec)
	}
	f.Fuzz(func(t *testing.T, spec string) {
		g, err := Parse(spec)
		if err != nil {
			var at interface{ Offset() int }
			if !errors.As(err, &at) || at.Offset() > len(spec) {
				t.Fatalf("%v has no position", err)
			}
			return
		}
		if again := mustParse(t, g.String()); !again.Equal(g) || again.String() != g.String() {
			t.Fatalf("%s reads back as %s", g, again)
		}
	})
}
