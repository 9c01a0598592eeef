package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

const invarianceLibrary = `var x, y
series C: C = 1 + x*C^2
series N(y, x): N = 1 + x*N*(N - 1 + y)
series F: F = 1 + 2x*F
let P = x + 2y
let composed = C(y - y^2)
let closed(x) = (1 - sqrt(1 - 4x))/(2x)
let sign(x) = if(x = 0, 0, x/abs(x))
let c(n) = coeff(C, n)
let above = [C >> 2x^2 + 6x^3, 1 = 1]
`

// operand returns a random expression in the library's names.
func (g *generator) operand(depth int) string {
	if depth == 0 {
		return g.oneOf("x", "y", "C", "N", "F", "P", "composed", "closed", "2", "1/5", "c(3)", "sign(-2)", "sqrt(x^2)", "[1 + x]", "sqrt(2)")
	}
	a, b := g.operand(depth-1), g.operand(0)
	return fmt.Sprintf(g.oneOf("(%s + %s)", "(%s)*(%s)", "(%s)/(1 + x*%s)", "[%s, %s][1]", "if(1 < 2, %s, %s)", "(diff(%s, x) - %s)",
		"(subst(%s, x, 1/5) + %s)", "subst(%s, y, x*%s)", "sum([%s, %s])", "(3*%s + 0*%s)"), a, b)
}

// statement returns a random one, which may be true, false or meaningless.
func (g *generator) statement() string {
	a, b := g.operand(g.IntN(3)), g.operand(g.IntN(2))
	return strings.NewReplacer("A", a, "B", b).Replace(g.oneOf(
		"A = B", "A + B = B + A", "A != B up to 3", "coeff(A, 1, 2) = coeff(B, 1, 2)", "coeff(A, 2) >= 1", "coeff(A, x, 1) = 1",
		"subst(A, [x, y], [1, 2]) > 0", "subst(A, x, -1/8) = subst(A, x, -1/8)", "A >> B up to 4", "above up to 2 and A = A", "above or A = B",
		"len({A, B}) = 2", "A = B + O(x^2)", "for n in 1..3: n*A != B", "[A, 1.5] ~ [2.0, 1.5]", "P(1, 0) = 1 and A in [B, A]"))
}

func verdictsOf(t *testing.T, shelf fstest.MapFS, names ...string) map[string]Verdict {
	t.Helper()
	files, err := FromFS(shelf).Load(t.Context(), names...)
	if err != nil {
		t.Fatal(err)
	}
	verdicts := map[string]Verdict{}
	workspace := NewWorkspace()
	for _, claim := range Claims(files) { // one at a time, so that their order is what is tested
		r := workspace.Check(t.Context(), []*syntax.Claim{claim}, nil)[0]
		if verdicts[claim.ID] = r.Verdict; strings.Contains(r.Detail, "internal fault") {
			t.Errorf("%s: %s", r.Statement(), r.Detail)
		}
	}
	return verdicts
}

// named rewrites a claim with one closed subexpression, chosen at random, given a name.
func (g *generator) named(claim *syntax.Claim) string {
	var parts []syntax.Span
	syntax.Walk(claim.Statement, func(x syntax.Expr) bool {
		closed := true
		syntax.Walk(x, func(part syntax.Expr) bool {
			name, ok := part.(*syntax.Name)
			closed = closed && (!ok || name.Decl.Kind != syntax.Bound)
			return closed
		})
		// The name of a function alone is no value, and a name before a bracket is applied.
		if after := x.Where().Source.Text[x.Where().End]; closed && after != '(' {
			parts = append(parts, x.Where())
		}
		return true
	})
	part, text := parts[g.IntN(len(parts))], claim.Source.Text
	name := "named" + claim.ID
	return fmt.Sprintf("let %s = %s\n%s %[1]s%[4]s\n", name, part.Text(), text[claim.Start:part.Start], text[part.End:claim.End])
}

func TestNoVerdictDependsOnOrderOrNames(t *testing.T) {
	seen := map[Verdict]int{}
	for seed := range longtest.Rounds(6) {
		g := &generator{Rand: rand.New(rand.NewPCG(11, uint64(seed)))}
		claims := make([]string, 25)
		for i := range claims {
			claims[i] = fmt.Sprintf("claim c%d: %s\n", i, g.statement())
		}
		// The first include declares the variables in the other order than the library does.
		head := g.oneOf("", "include \"other\"\n") + "include \"library\"\n"
		shelf := fstest.MapFS{"other": {Data: []byte("var y, x\n")}, "library": {Data: []byte(invarianceLibrary)}}
		write := func(claims []string) { shelf["main"] = &fstest.MapFile{Data: []byte(head + strings.Join(claims, ""))} }
		write(claims)
		want := verdictsOf(t, shelf, "main")
		compare := func(change string, got map[string]Verdict) {
			for i, claim := range claims {
				if id := fmt.Sprint("c", i); got[id] != want[id] {
					t.Errorf("seed %d: %sis %s, but %s after %s", seed, claim, want[id], got[id], change)
				}
			}
		}
		compare("loading the library first", verdictsOf(t, shelf, "library", "other", "main"))

		files, _ := FromFS(shelf).Load(t.Context(), "main")
		changed := make([]string, len(claims))
		for i, claim := range Claims(files) {
			changed[i] = g.named(claim)
			seen[want[claim.ID]]++
		}
		write(changed)
		compare("naming a part", verdictsOf(t, shelf, "main"))

		copy(changed, claims)
		g.Shuffle(len(changed), func(i, j int) { changed[i], changed[j] = changed[j], changed[i] })
		write(changed)
		compare("shuffling", verdictsOf(t, shelf, "main"))
	}
	if t.Log(seen); seen[Proved] == 0 || seen[Refuted] == 0 || seen[Error] == 0 {
		t.Error("the claims do not meet every verdict")
	}
}
