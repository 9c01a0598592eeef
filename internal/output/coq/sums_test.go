package coq

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/induction"
)

func exportText(t *testing.T, text string) Export {
	t.Helper()
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(text)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	e, err := Of(t.Context(), workspace, files, workspace.CheckFiles(t.Context(), files, nil))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// compileClosed compiles a source, and demands that its theorems rest on no axiom.
func compileClosed(t *testing.T, source string) {
	t.Helper()
	var theorems []string
	for _, module := range regexp.MustCompile(`(?m)^Module (step_\S+)\.`).FindAllStringSubmatch(source, -1) {
		theorems = append(theorems, module[1]+".holds'")
	}
	out, err := compile(t, source+"\nDefinition all := ("+strings.Join(theorems, ", ")+").\nPrint Assumptions all.\n")
	if err != nil || strings.TrimSpace(out) != "Closed under the global context" {
		t.Errorf("%v: %s", err, out)
	}
}

const squares = "claim squares: for all n >= 0: sum(binomial(n,k)^2 for k in 0..n) = binomial(2n,n)\n"

func TestCoqProvesSumsAndRecurrencesAsStated(t *testing.T) {
	t.Parallel()
	e := exportText(t, squares+`var x
sequence H(n): (n+1)*H(n+1) = x*H(n) starting 1
claim names: for all S >= 0: S!*H(S) = x^S`)
	if len(e.Stated) != 2 {
		t.Errorf("stated: %v", e.Stated)
	}
	// Where conventions differ, Coq's definitions take those of verify.
	source, claims := e.Source+"Import Sums.\n", ""
	for i, c := range [][3]string{
		{"binomial(-1, -1)", "binomial (-1) (-1)", "0"},
		{"binomial(-3, 3)", "binomial (-3) 3", "-10"},
		{"binomial(2, 3)", "binomial 2 3", "0"},
		{"binomial(1/2, 2)", "binomial (1/2) 2", "-1/8"},
		{"0^0 + 2^(-2)", "0 ^ 0 + 2 ^ (-2)", "5/4"},
		{"sum(k for k in 5..2)", "sum 5 2 (fun k => k)", "0"},
		{"product(k for k in 5..2)", "product 5 2 (fun k => k)", "1"},
		{"sum(k for k in -3..-3/2)", "sum (-3) (-3 / 2) (fun k => k)", "-5"},
		{"fibonacci(-6) + 100*fibonacci(-5)", "fibonacci (-6) + 100 * fibonacci (-5)", "492"},
		{"lucas(-3) + 100*lucas(-4)", "lucas (-3) + 100 * lucas (-4)", "696"},
	} {
		claims += fmt.Sprintf("claim c%d: %s = %s\n", i, c[0], c[2])
		source += fmt.Sprintf("Goal %s == %s. Proof. compute'. Qed.\n", c[1], c[2])
	}
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(claims)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range checker.NewWorkspace().CheckFiles(t.Context(), files, nil) {
		if r.Verdict != checker.Proved {
			t.Errorf("%s is %v", r.Claim.Text(), r.Verdict)
		}
	}
	compileClosed(t, source)
}

func TestASumThatIsNotStatedKeepsItsTelescopingIdentity(t *testing.T) {
	t.Parallel()
	e := exportText(t, `var k
claim c: for all n >= 0: sum(binomial(n,j)/(k+j) for j in 0..n) = sum(binomial(n,j-1)/(k+j-1) for j in 1..n+1)
claim keywords: for all fresh >= 0: 2^fresh*2 = 2^(fresh+1)`)
	if !slices.Equal(e.PartlyCovered, []string{"c"}) || !strings.Contains(e.Source, "the sum of c_i F(n + i)") {
		t.Errorf("partly covered: %v", e.PartlyCovered)
	}
	compileClosed(t, e.Source)
}

func TestAChainOrAMixtureIsStatedPartByPart(t *testing.T) {
	e := exportText(t, `claim chain: for all n >= 1: 2^n <= binomial(2n,n) <= 4^n
claim mixture: for all n >= 0: sum(2^k for k in 0..n) + 1 = 2^(n+1) and 2^n > n
claim half: for all n >= 1: 2^n > n >= sqrt(n)
claim vacuous: for n in 5..2: n = n + 1`)
	if !slices.Equal(e.Stated, []string{"chain", "mixture"}) || !strings.Contains(e.Source, "binomial (2 * n)%Z n <= 4 ^ n") {
		t.Errorf("stated: %v", e.Stated)
	}
}

func TestAClaimThatRunsOutOfTimeIsNamedAndLeftOut(t *testing.T) {
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(squares)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workspace := checker.NewWorkspace()
	results := workspace.CheckFiles(t.Context(), files, nil)
	workspace.Timeout = 1
	e, err := Of(t.Context(), workspace, files, results)
	if err != nil || e.Lemmas != 0 || len(e.TooLarge) != 1 || !strings.Contains(e.Source, "--timeout") {
		t.Errorf("%v: %s", err, e.Source)
	}
}

func TestCoqRefusesADamagedSum(t *testing.T) {
	t.Parallel()
	source := exportText(t, squares).Source
	damages := [][2]string{
		{`(Definition G'\d+ \(n k : Z\) : Q := |: G'\d+ n k == )`, "${1}2 * "}, // the certificate
		{`(== | - )binomial \(2 \* n\)%Z n`, "${1}2 * binomial (2 * n)%Z n"},   // the claim, whose recurrence stays true
		{`forall \(n : Z\), \(0 <= n\)%Z -> sum`, "forall (n : Z), (-1 <= n)%Z -> sum"},
		{`sum 0 n \(fun`, "sum 1 n (fun"},
	}
	for _, damage := range damages[:min(len(damages), longtest.Rounds(1))] {
		damaged := regexp.MustCompile(damage[0]).ReplaceAllString(source, damage[1])
		if out, err := compile(t, damaged); err == nil || strings.Contains(out, "Syntax error") {
			t.Errorf("with %s: %v: %s", damage[1], err, out)
		}
	}
}

func TestCoqProvesTheListOfSums(t *testing.T) {
	if !longtest.On() {
		t.Skip("takes Coq a minute")
	}
	text, err := os.ReadFile("../../lang/induction/testdata/sums.claims")
	if err != nil {
		t.Fatal(err)
	}
	e := exportText(t, string(text))
	if len(e.Stated) != strings.Count(string(text), "\nclaim ") {
		t.Errorf("only these are stated: %v", e.Stated)
	}
	compileClosed(t, e.Source)
}

// randomIdentity sets a random sum equal to itself with the index reversed or moved.
func randomIdentity(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	linear := func() string {
		return "(" + pick("n", "K", "K", "n+K", "n-K", "2K", "2n", "n-2K", "2n-K", "-K", "K-n") + pick("", "", "", "+1", "-1", "+2") + ")"
	}
	summand := "binomial(" + linear() + ", " + linear() + ")"
	for range r.IntN(3) {
		summand += pick("*binomial("+linear()+", "+linear()+")", "*"+linear(), "*(-2)^"+linear(), "/(K+1)", "/(2K-1)", "/(n^2+1)",
			"/(n+K)!", "*K!", "*fibonacci(K)", "*harmonic(K)", "*x^K", "*binomial(1/2, K)", "/binomial(2K, K)")
	}
	low, high := pick("0", "0", "1", "2"), pick("n", "n", "n-1", "n+2", "2n")
	sum := func(k, low, high string) string {
		return fmt.Sprintf("sum(%s for k in %s..%s)", strings.ReplaceAll(summand, "K", "("+k+")"), low, high)
	}
	return fmt.Sprintf("for all n >= %d: %s = %s", r.IntN(3), sum("k", low, high),
		pick(sum(high+"-k", "0", high+"-"+low), sum("k-1", low+"+1", high+"+1"), sum("-k", "-("+high+")", "-"+low)))
}

// Whatever script is written must compile.
func TestCoqProvesRandomSums(t *testing.T) {
	if !longtest.On() {
		t.Skip("takes Coq a minute")
	}
	r, text := rand.New(rand.NewPCG(1, uint64(longtest.Rounds(1)))), "var x\n"
	for i := range longtest.Rounds(2) {
		text += fmt.Sprintf("claim c%d: %s\n", i, randomIdentity(r))
	}
	files, err := checker.FromFS(fstest.MapFS{"a.claims": {Data: []byte(text)}}).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var steps []Step
	for _, c := range files[0].Claims {
		if theorem, err := induction.Prove(t.Context(), c.Statement); err == nil {
			steps = append(steps, Step{ID: c.ID, Support: certificate.Support{Lemmas: []certificate.Lemma{{Says: c.Text(), Other: theorem}}}})
		}
	}
	e, err := Write(t.Context(), "", steps)
	if t.Logf("%d of %d have a theorem", len(e.Covered), len(files[0].Claims)); err != nil || len(e.Covered) == 0 {
		t.Fatal(err)
	}
	compileClosed(t, e.Source)
}
