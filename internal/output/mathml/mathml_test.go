package mathml

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func display(t *testing.T, text string) string {
	t.Helper()
	x, err := syntax.ParseExpr(t.Context(), text, eval.Config(nil))
	if err != nil {
		t.Fatal(err)
	}
	typeset, err := Display(syntax.LaTeX(x))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return typeset
}

// outline keeps the text, and the elements that arrange it.
func outline(typeset string) string {
	typeset = regexp.MustCompile(`</?(div|span|math|mrow|mi|mn|mo|mtext|mspace)\b[^>]*>`).ReplaceAllString(typeset, "")
	typeset = regexp.MustCompile(`<(\w+)[^>]*>`).ReplaceAllString(typeset, "$1{")
	typeset = regexp.MustCompile(`</\w+>`).ReplaceAllString(typeset, "}")
	return strings.Join(strings.Fields(html.UnescapeString(typeset)), "")
}

func TestEverySymbolArrives(t *testing.T) {
	for text, want := range map[string]string{
		`(1 - sqrt(1-4x))/(2x)`:                                    `mfrac{1−msqrt{1−4x}2x}`,
		`x^12 + x^1*2 + 1/2*3 + 0.25...`:                           `msup{x12}+msup{x1}⋅2+mfrac{12}⋅3+0.25…`,
		`sum(binomial(5, k) for k in 0..5 where 2 | k)`:            `munderover{∑mfrac{k=02∣k}5}(mfrac{5k})`,
		`product(k! for k >= 1) != infinity`:                       `munderover{∏k=1∞}k!≠∞`,
		`σ1 + Γ + φ + ϕ + ς + 𝔇 + ℝ + diff(exp(x))`:                `msub{σ1}+Γ+φ+ϕ+ς+𝔇+ℝ+exp(x)′`,
		`floor(pi) <= ceil(abs(eulergamma)) < zeta(3)`:             `⌊π⌋≤⌈|γ|⌉<ζ(3)`,
		`1 != 2 mod 3 implies not mod(1, 2) in {1}`:                `1≢2(mod3)⟹not1mod2∈{1}`,
		`\lim_{n \to \infty} atan(n) > 1 iff exp(x) >> 1 or 1 ~ 1`: `munder{limn→∞}arctan(n)>1⟺exp(x)≫1or1≈1`,
		`integral(diff(x*y, y), x)`:                                `msubsup{∫0x}(mfrac{∂∂y}(xy))dx`,
		`hypergeom([1, 2], [], x)`:                                 `msub{2}msub{F0}(1,2;;x)`,
		`len("a*|{b}\ ^<&>~$#%_")`:                                 `len("a*|{b}\^<&>~$#%_")`,
	} {
		if got := outline(display(t, text)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAWideFormulaIsCutAndLosesNothing(t *testing.T) {
	long, digits := "1"+strings.Repeat("+x*y", 30), strings.Repeat("1234567890", 9)
	flat := strings.ReplaceAll(long, "*", "")
	for text, want := range map[string]string{
		"2*(" + long + ")^3 = 0": "2(" + flat + "msup{)3}=0",
		"x*sqrt(" + long + ")":   "x√(" + flat + ")",
		"x - (" + long + ")/2":   "x−" + flat + "2",
		"gcd(" + digits + ", 1)": "gcd(" + digits + ",1)",
	} {
		typeset := display(t, text)
		if got := outline(typeset); got != want {
			t.Errorf("%s: got %s", text, got)
		}
		for piece := range strings.SplitSeq(typeset, "</math>") {
			if len([]rune(outline(piece))) > pieceWidth {
				t.Errorf("%s has the piece %s", text, outline(piece))
			}
		}
	}
}

func TestOtherLaTeXIsRefused(t *testing.T) {
	for _, latex := range []string{`\href{a}{b}`, `<script>`, `\frac{1}{`, `x^`, `\left( x`, `}`, `\text{a`, `\left x\right)`, `\`} {
		if typeset, err := Display(latex); err == nil {
			t.Errorf("%s became %s", latex, typeset)
		}
	}
}
