package summation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/arith/polyhedron"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/piecewise"
	"github.com/gfverify/gfverify/internal/series/telescope"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/poly"
)

const (
	apery  = "sum(k, 0, n, pow(C(n,k)*C(n+k,k), 2))"
	franel = "sum(j, 0, k, pow(C(k,j), 3))"
)

var identities = map[string]string{
	"cubes":          "n >= 0: sum(k, 0, n, k*k*k) == pow(n*(n+1)/2, 2)",
	"central":        "n >= 0: sum(k, 0, n, pow(C(n,k), 2)) == C(2*n,n)",
	"dixon":          "n >= 0: sum(k, 0, 2*n, pow(-1,k)*pow(C(2*n,k), 3)) == pow(-1,n)*fact(3*n)/pow(fact(n), 3)",
	"strehl":         "k >= 0: " + franel + " == sum(j, 0, k, pow(C(k,j), 2)*C(2*j,k))",
	"nested":         "n >= 0: " + apery + " == sum(k, 0, n, C(n,k)*C(n+k,k)*" + franel + ")",
	"half row":       "n >= 0: sum(k, 0, n, C(2*n,k)) == (pow(4,n) + C(2*n,n))/2",
	"order too high": "n >= 0: sum(k, 0, n, pow(-1,k)*C(n,k)*C(3*k,n)) == pow(-3,n)",
	"harmonic":       "n >= 1: sum(k, 1, n, H(k)) == (n+1)*H(n) - n",
	"harmonic signs": "n >= 1: sum(k, 1, n, pow(-1,k+1)*C(n,k)/k) == H(n)",
	"harmonic row":   "n >= 0: sum(k, 0, n, pow(C(n,k), 2)*H(k)) == C(2*n,n)*(2*H(n) - H(2*n))",
	"harmonic twice": "n >= 0: sum(k, 1, n, pow(H(k), 2)) == (n+1)*pow(H(n), 2) - (2*n+1)*H(n) + 2*n",
	"floors":         "n >= 0: sum(k, 0, n, floor(k/2)) == floor(n*n/4)",
	"minimum":        "n >= 0: sum(k, 0, n, min(k, n-k)) == floor(n*n/4)",
	"odd product":    "n >= 0: product(k, 1, n, 2*k-1) == fact(2*n)/(pow(2,n)*fact(n))",
	"half":           "n >= 0: C(-1/2, n)*pow(-4, n) == C(2*n,n)",
	"parameter":      "n >= 0: sum(k, 0, n, C(n,k)*pow(y,k)) == pow(1+y, n)",
	"chu":            "n >= 0: sum(k, 0, n, C(x,k)*C(y,n-k)) == C(x+y,n)",
	"saalschutz":     "n >= 0: sum(k, 0, n, rising(-n,k)*rising(a,k)*rising(b,k)/(fact(k)*rising(c,k)*rising(1+a+b-c-n,k))) == rising(c-a,n)*rising(c-b,n)/(rising(c,n)*rising(c-a-b,n))",
	"hockey stick":   "n >= 0, j >= 0: sum(k, 0, n, C(k,j)) == C(n+1,j+1)",
	"vandermonde":    "i >= 0, j >= 0, n >= 0: sum(k, 0, n, C(i,k)*C(j,n-k)) == C(i+j,n)",
	"negative top":   "i >= -9, n >= 0: sum(k, 0, n, C(-i,k)*pow(-1,k)) == C(n+i,n)",
	"triple dixon":   "i >= 0, j >= 0, n >= 0: sum(k, -n, n, pow(-1,k)*C(i+j,i+k)*C(j+n,j+k)*C(n+i,n+k)) == fact(i+j+n)/(fact(i)*fact(j)*fact(n))",
	"diagonals":      "n >= 0: sum(k, 0, n/2, C(n-k,k)) == F(n+1)",
	"fibonacci":      "n >= 0: sum(k, 0, n, C(n,k)*F(k)) == F(2*n)",
	"addition":       "n >= 1, m >= 0: F(n+m) == F(n)*F(m+1) + F(n-1)*F(m)",
	"convolution":    "n >= 0: 5*sum(k, 0, n, F(k)*F(n-k)) == (n-1)*F(n) + 2*n*F(n-1)",
	"inner pole":     "n >= 0: sum(k, 0, 2*n, ifzero(k-n, 0, C(2*n,k)/(k-n))) == 0",
	"double":         "n >= 0: sum(k, 0, n, sum(j, 0, k, C(n,k)*C(k,j)*pow(2,j)*C(n,0))) == pow(4,n)",
	"carlitz":        "n >= 0: sum(i, 0, n, sum(j, 0, n-i, C(i+j,i)*C(n-i,j)*C(n-j,n-i-j))) == sum(k, 0, n, C(2*k,k))",
	"partial rows":   "n >= 0: sum(k, 0, n, sum(j, 0, k, C(n,j))) == (n+2)*pow(2,n-1)",
	"irrational":     "n >= 0: sum(k, 0, n, C(n,k)*pow(phi,k)) == pow(phi,2*n)",
	"binet":          "n >= 0, m >= 0: F(n+m)*(2*phi-1) == pow(phi,n)*pow(phi,m) - pow(1-phi,n+m)",
	"golden":         "n >= 0: sum(k, n, oo, 1/pow(phi,k)) == pow(phi,2-n)",
	"finite support": "n >= 0: sum(k, 0, oo, C(n,k)) == pow(2,n)",
	"endless":        "n >= 0: sum(k, 0, oo, C(k,n)/pow(2,k)) == 2",
	"tail":           "n >= 1: sum(k, n, oo, 1/(k*(k+1))) == 1/n",
	"endless F":      "n >= 0: sum(k, 0, oo, F(k+n)/pow(2,k)) == 2*F(n+2)",
}

// replay returns nil if the certificates of the proof, in their order, prove the claim without any search.
func replay(ctx context.Context, claim Claim, proof *Proof) (err error) {
	defer abort.Catch(&err)
	p := newProver(ctx)
	p.propose = func(piecewise.Form, polyhedron.Cell) *telescope.Certificate {
		if used := len(p.proof.Certificates); used < len(proof.Certificates) {
			return proof.Certificates[used]
		}
		return nil
	}
	if p.whole(claim.Term, claim.cell()) != nil {
		return errors.New("the claim is false")
	}
	return nil
}

func TestIdentitiesAreProvedAndTheProofsCheck(t *testing.T) {
	for name, text := range identities {
		t.Run(name, func(t *testing.T) {
			claim := claimOf(text)
			verdict, err := Decide(t.Context(), claim)
			if err != nil || verdict.Proof == nil {
				t.Fatalf("got %+v, %v", verdict, err)
			}
			if err := replay(t.Context(), claim, verdict.Proof); err != nil {
				t.Errorf("%v:\n%s", err, strings.Join(verdict.Proof.Lines(), "\n"))
			}
		})
	}
}

// A proof is only as good as its check, so damage to any certificate must be noticed.
func TestDamagedCertificatesAreRejected(t *testing.T) {
	n := poly.Var(index("n"))
	for _, name := range []string{"central", "half row", "fibonacci"} {
		claim := claimOf(identities[name])
		proof := abort.Must(Decide(t.Context(), claim)).Proof
		for what, damage := range map[string]func(c *telescope.Certificate){
			"coefficient": func(c *telescope.Certificate) { c.Coeffs[0] = c.Coeffs[0].Add(n) },
			"zero operator": func(c *telescope.Certificate) {
				c.Coeffs, c.Antidifferences = []*poly.Poly{poly.Int(0)}, []piecewise.Form{nil}
			},
			"no direction":   func(c *telescope.Certificate) { c.Direction = polyhedron.Point{} },
			"antidifference": func(c *telescope.Certificate) { c.Antidifferences[0] = c.Antidifferences[0][1:] },
			"inner index":    func(c *telescope.Certificate) { c.Coeffs[0] = poly.Var(term.IndexName("k", 0)) },
		} {
			first := *proof.Certificates[0]
			first.Coeffs, first.Antidifferences = slices.Clone(first.Coeffs), slices.Clone(first.Antidifferences)
			damage(&first)
			damaged := &Proof{Certificates: append([]*telescope.Certificate{&first}, proof.Certificates[1:]...)}
			if replay(t.Context(), claim, damaged) == nil {
				t.Errorf("%s: a damaged %s is accepted", name, what)
			}
		}
		claim.Term = abort.Must(term.Add(t.Context(), claim.Term, parse("ifzero(n-60, 1, 0)")))
		if replay(t.Context(), claim, proof) == nil {
			t.Errorf("%s: the proof is accepted for a false claim", name)
		}
	}
}

func TestALateOrOnePointChangeIsRefuted(t *testing.T) {
	for _, name := range []string{"cubes", "dixon", "half row", "harmonic", "floors", "parameter", "diagonals", "inner pole", "tail"} {
		for _, change := range []string{"C(n,61)", "ifzero(n-61, 1, 0)", "sum(k, 61, n, C(n,k))"} {
			claim := claimOf(identities[name] + " + " + change)
			if verdict, err := Decide(t.Context(), claim); err != nil || !verdict.IsFirst || verdict.Counterexample[index("n")] != 61 {
				t.Errorf("%s with %s: got %v, %v", name, change, verdict.Counterexample, err)
			}
		}
	}
}

func ExampleDecide() {
	verdict, _ := Decide(context.Background(), claimOf("n >= 0: sum(k, 0, n, pow(C(n,k), 2)) == C(2*n,n)"))
	fmt.Println(strings.Join(verdict.Proof.Lines(), "\n"))
	// Output:
	// T(n) = sum((n!)^2/((n - k)!)^2/(k!)^2 for k in 0..n) - (2*n)!/(n!)^2 for n >= 0
	// let T1(n) = (n + 1)*T(n + 1) - (4*n + 2)*T(n)
	//   in T1, G(k+1) - G(k) telescopes, where G(k) = (2*k^3 - 3*k^2*n - 3*k^2)/(k - n - 1)^2*(n!)^2/((n - k)!)^2/(k!)^2
	// T(0) = T1(0) = 0, by direct evaluation
	// T1(n) = 0 for n >= 1, since all that is left cancels
	// so by induction T(n) = 0 for n >= 0
}

func point(values map[string]int) term.Point {
	at := term.Point{}
	for name, value := range values {
		at[index(name)] = value
	}
	return at
}

func TestFalseClaimsFailAtTheirFirstPoint(t *testing.T) {
	for text, want := range map[string]map[string]int{
		"n >= 0: sum(k, 0, n, pow(-1,k)*C(n,k)) == 0":                                       {"n": 0},
		"n >= 0: sum(k, 0, 150, C(n,k)) == pow(2,n)":                                        {"n": 151},
		"n >= 0: sum(k, 0, n, pow(-1,k)*C(n,k)*C(k,150)) == 0":                              {"n": 150},
		"n >= 0: sum(k, 0, n, k) == n*(n+1)/2 + C(n,500)":                                   {"n": 500},
		"n >= 0, j >= 0: sum(k, 0, min(n,90), C(k,j)) == C(n+1,j+1)":                        {"n": 91, "j": 0},
		"n >= 0, j >= 0: sum(k, 0, n, C(k,j)) == C(n+1,j+1) + ifzero(n-2*j+77, 1, 0)*n":     {"n": 1, "j": 39},
		"n >= 0, j >= -1: sum(k, 0, n, C(k,j)) == C(n+1,j+1)":                               {"n": 0, "j": -1},
		"n >= 0, k >= 0: C(n,k) == C(n,n-k) + ifzero(n-300, ifzero(k-100, 1, 0), 0)*C(1,1)": {"n": 300, "k": 100},
	} {
		verdict, err := Decide(t.Context(), claimOf(text))
		if err != nil || !verdict.IsFirst || !maps.Equal(verdict.Counterexample, point(want)) {
			t.Errorf("%s: got %+v, %v", text, verdict, err)
		}
	}
}

func TestAPointWithoutAValueIsAnError(t *testing.T) {
	for text, want := range map[string]int{
		"n >= 0: sum(k, 0, n, 1/(k-300) - 1/(k-299)) == -1/300 - 1/(n-299)": 299,
		"n >= 0: (n-400)/(n-400) == 1":                                      400,
		"n >= 0: 0*fact(250-n) == 0":                                        251,
		"n >= 0: sum(k, 0, n, 0/(3*k-n-100)) == 0":                          50,
		"n >= 0: 0/C(n+300,2*n) == 0":                                       301,
	} {
		var undefined *Undefined
		if _, err := Decide(t.Context(), claimOf(text)); !errors.As(err, &undefined) || undefined.At[index("n")] != want {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestSumsWithoutEnd(t *testing.T) {
	for text, want := range map[string]string{
		"sum(n, 1, oo, n/((n+2)*(n+4)*(n+8)))":                        "4/35",
		"sum(n, 0, oo, n*n*pow(-1/3,n))":                              "-3/32",
		"sum(n, 0, oo, n/fact(n+1))":                                  "1",
		"sum(n, 0, oo, C(2*n,n)/(n+1)/pow(4,n))":                      "2",
		"sum(n, 1, oo, pow(-1,n)*(2*n+1)/(n*(n+1)))":                  "-1",
		"sum(n, 0, oo, F(n)/pow(10,n+1))":                             "1/89",
		"sum(n, 0, oo, C(7,n))":                                       "128",
		"sum(n, 0, oo, pow(2,n))":                                     "",
		"sum(n, 0, oo, pow(-1,n))":                                    "",
		"sum(n, 0, oo, F(n)*pow(2/3,n))":                              "",
		"sum(n, 1, oo, 1/n) - sum(n, 1, oo, 1/n)":                     "",
		"sum(n, 1, oo, 1/(n*n))":                                      "",
		"sum(n, 0, oo, C(2*n,n)/pow(4,n))":                            "",
		"sum(n, 0, oo, pow(y,n))":                                     "",
		"sum(n, 1, oo, product(k, 1, n, 1-1/(4*k*k))/(4*pow(n+1,2)))": "",
	} {
		value, _, err := Value(t.Context(), parse(text), nil)
		if want == "" && !limit.IsUndecided(err) || want != "" && (err != nil || value.String() != want) {
			t.Errorf("%s: got %v, %v", text, value.Term(), err)
		}
	}
	if _, _, err := Value(t.Context(), parse("sum(n, 0, oo, 1/((n-70)*(n-71)))"), nil); err == nil || limit.IsUndecided(err) {
		t.Errorf("a pole: got %v", err)
	}
}
