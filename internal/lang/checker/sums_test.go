package checker

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// An affine form has the coefficients of 1, n, m and k.
type affine [4]int

func (a affine) String() string {
	return fmt.Sprintf("(%d + (%d)*n + (%d)*m + (%d)*k)", a[0], a[1], a[2], a[3])
}

func (a affine) at(n, m, k int) int { return a[0] + a[1]*n + a[2]*m + a[3]*k }

func (a affine) plus(times int, b affine) affine {
	for i := range a {
		a[i] += times * b[i]
	}
	return a
}

// A binomialSum is the sum of ratio^k times some binomials. Its value is worked out with math/big alone.
type binomialSum struct {
	low, high affine
	ratio     int64
	binomials [][2]affine
}

func (s binomialSum) String() string {
	text := fmt.Sprintf("(%d)^k", s.ratio)
	for _, b := range s.binomials {
		text += fmt.Sprintf("*binomial(%v, %v)", b[0], b[1])
	}
	return fmt.Sprintf("sum(%s for k in %s..%s)", text, without(s.low, "k"), without(s.high, "k"))
}

func without(text fmt.Stringer, name string) string {
	return strings.ReplaceAll(text.String(), " + (0)*"+name, "")
}

func (s binomialSum) at(n, m int) *big.Rat {
	total := new(big.Rat)
	for k := s.low.at(n, m, 0); k <= s.high.at(n, m, 0); k++ {
		product := big.NewInt(1)
		for _, b := range s.binomials {
			top, bottom := int64(b[0].at(n, m, k)), int64(b[1].at(n, m, k))
			if bottom < 0 {
				product.SetInt64(0)
				break
			}
			product.Mul(product, new(big.Int).MulRange(top-bottom+1, top)).Quo(product, new(big.Int).MulRange(1, bottom))
		}
		power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(s.ratio), big.NewInt(int64(max(k, -k))), nil))
		if k < 0 {
			power.Inv(power)
		}
		total.Add(total, power.Mul(power, new(big.Rat).SetInt(product)))
	}
	return total
}

// randomSums draws a sum, and others that should add up to it by a rule that
// holds always, or only while some arguments keep their signs.
func randomSums(r *rand.Rand, indices int) (left binomialSum, right []binomialSum) {
	form := func(withK int) affine {
		slope := func() int { return []int{-2, -1, -1, 0, 0, 1, 1, 1, 1, 2}[r.IntN(10)] }
		a := affine{r.IntN(9) - 4, slope(), slope() * (indices - 1), slope() * withK}
		if r.IntN(8) == 0 { // so that some claims fail late
			a[0] *= 10
		}
		return a
	}
	left = binomialSum{form(0).plus(-1, affine{1: 1}), form(0).plus(1, affine{1: 1}), []int64{1, 1, -1, 2}[r.IntN(4)], nil}
	for range 1 + r.IntN(2) {
		left.binomials = append(left.binomials, [2]affine{form(1), form(1)})
	}
	top, bottom, one := left.binomials[0][0], left.binomials[0][1], affine{1}
	with := func(top, bottom affine) binomialSum {
		s := left
		s.binomials = append([][2]affine{{top, bottom}}, left.binomials[1:]...)
		return s
	}
	other := left
	switch r.IntN(5) {
	case 0:
		return left, []binomialSum{with(top.plus(-1, one), bottom), with(top.plus(-1, one), bottom.plus(-1, one))}
	case 1:
		other = with(top, top.plus(-1, bottom))
	case 2:
		other.high = form(0).plus(2, affine{1: 1})
	case 3:
		first := left
		first.high = form(0)
		other.low = first.high.plus(1, one)
		return left, []binomialSum{first, other}
	default:
		left.ratio, other.ratio = -1, -1
		other.low, other.high, other.binomials = affine{}.plus(-1, left.high), affine{}.plus(-1, left.low), slices.Clone(left.binomials)
		for i := range other.binomials {
			other.binomials[i][0][3] *= -1
			other.binomials[i][1][3] *= -1
		}
	}
	return left, []binomialSum{other}
}

func TestRandomBinomialSumsGetNoWrongVerdict(t *testing.T) {
	counts := map[Verdict]int{}
	for seed := range longtest.Rounds(3) {
		indices := 1 + seed%3/2
		left, right := randomSums(rand.New(rand.NewPCG(uint64(seed), 5)), indices)
		holds := func(n, m int) bool {
			difference := left.at(n, m)
			for _, s := range right {
				difference.Sub(difference, s.at(n, m))
			}
			return difference.Sign() == 0
		}
		text, lastN, lastM := fmt.Sprint("claim c: for all n >= 0, m >= 0: ", left, " = 0"), 20, 20
		for _, s := range right {
			text += " + " + s.String()
		}
		if indices == 1 {
			text, lastN, lastM = strings.NewReplacer(", m >= 0", "", " + (0)*m", "").Replace(text), 90, 0
		}
		result := checkText(t, NewWorkspace(), text+"\n")[0]
		counts[result.Verdict]++
		switch result.Verdict {
		case Refuted:
			at := map[string]int{}
			for _, match := range regexp.MustCompile(`\b([nm]) = (\d+)`).FindAllStringSubmatch(result.Detail, indices) {
				at[match[1]], _ = strconv.Atoi(match[2])
			}
			if len(at) < indices || holds(at["n"], at["m"]) {
				t.Errorf("%s is refuted: %s", text, result.Detail)
			}
			if lastN = at["n"] - 1; indices > 1 {
				continue
			}
		case Proved:
		default:
			if t.Logf("%s\n%s", text, result.Detail); result.Verdict == Error || strings.Contains(result.Detail, "internal fault") {
				t.Fail()
			}
			continue
		}
		for i := range (lastN + 1) * (lastM + 1) {
			if n, m := i/(lastM+1), i%(lastM+1); !holds(n, m) {
				t.Fatalf("%s fails at %d, %d, but is %s: %s", text, n, m, result.Verdict, result.Detail)
			}
		}
	}
	t.Log(counts)
}
