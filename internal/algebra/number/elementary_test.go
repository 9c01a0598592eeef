package number

import (
	"context"
	"fmt"
	"math/big"
	"math/rand"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/gptest"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/longtest"
)

type function = func(*Number, context.Context) (*Number, error)

func at(f function, a *Number) *Number { return abort.Must(f(a, ctx)) }

func rats(texts ...string) (values []*big.Rat) {
	for _, text := range texts {
		r, _ := new(big.Rat).SetString(text)
		values = append(values, r)
	}
	return values
}

func hypergeometric(upper, lower string) function {
	return func(z *Number, ctx context.Context) (*Number, error) {
		return Hypergeometric(ctx, rats(strings.Fields(upper)...), rats(strings.Fields(lower)...), z)
	}
}

func bessel(order string, modified bool) function {
	return func(z *Number, ctx context.Context) (*Number, error) { return Bessel(ctx, rats(order)[0], z, modified) }
}

func TestFunctionsAgreeWithPARI(t *testing.T) {
	functions := []struct {
		format string
		f      function
		size   int64 // bounds ten times each part of the argument
	}{
		{"exp(%s)", (*Number).Exp, 9000}, {"log(%s)", (*Number).Log, 9000}, {"sin(%s)", (*Number).Sin, 900},
		{"cos(%s)", (*Number).Cos, 900}, {"tan(%s)", (*Number).Tan, 90}, {"sinh(%s)", (*Number).Sinh, 90},
		{"cosh(%s)", (*Number).Cosh, 90}, {"atan(%s)", (*Number).Atan, 900}, {"asin(%s)", (*Number).Asin, 9},
		{"besseli(2,%s)", bessel("2", true), 300}, {"(-besselj(3,%s))", bessel("-3", false), 300},
		{"hypergeom([1/3,-7/2],[-5/4],%s)", hypergeometric("1/3 -7/2", "-5/4"), 6},
		{"hypergeom([-4,2,3],[1/2],%s)", hypergeometric("-4 2 3", "1/2"), 90},
		{"hypergeom([5/2],[1/7,3],%s)", hypergeometric("5/2", "1/7 3"), 900},
		{"(7/3)^(sqrt(2)*%s)", func(z *Number, ctx context.Context) (*Number, error) { return rat(7, 3).Power(ctx, times(z, sqrt(2))) }, 90},
	}
	rng := rand.New(rand.NewSource(1))
	var calls []string
	var values []*Number
	for _, f := range functions {
		for i := range longtest.Rounds(2) {
			part := func() int64 { return (1 + rng.Int63n(f.size)) * (1 - 2*rng.Int63n(2)) }
			re, im := part(), part()*int64(i%2)
			calls = append(calls, fmt.Sprintf(f.format, fmt.Sprintf("(%d/10+%d/10*I)", re, im)))
			values = append(values, at(f.f, plus(rat(re, 10), times(rat(im, 10), sqrt(-1)))))
		}
	}
	calls = append(calls, "hypergeom([1/3,1/5],[2],1)", "hypergeom([1,1],[2],-1)", "besselj(1/3,5)")
	values = append(values, at(hypergeometric("1/3 1/5", "2"), Int(1)), at(hypergeometric("1 1", "2"), Int(-1)), at(bessel("1/3", false), Int(5)))
	script := "default(realprecision, 150)\n"
	for _, call := range calls {
		script += "z = 1.*" + call + "; e = 2^(300 - exponent(abs(z))); print(round(real(z)*e)/e, \" \", round(imag(z)*e)/e)\n"
	}
	for i, line := range gptest.Run(t, script) {
		parts := rats(strings.Fields(line)...)
		want := abort.Must(plus(Rat(parts[0]), times(Rat(parts[1]), sqrt(-1))).Enclose(ctx, 400))
		want = want.Widen(want.Upper().Shift(-290))
		for _, prec := range []int{64, 512} {
			if got := abort.Must(values[i].Enclose(ctx, prec)); !got.Overlaps(want) || prec > 64 && !got.Accurate(250) {
				t.Errorf("%s at %d bits is near %v, and PARI has %v", calls[i], prec, got.Complex(), want.Complex())
			}
		}
	}
}

func TestClassicalValuesAreExact(t *testing.T) {
	turns := func(p, q int64) *Number { return times(rat(p, q), Pi()) }
	e := at((*Number).Exp, Int(1))
	for i, pair := range [][2]*Number{
		{at((*Number).Exp, Int(0)), Int(1)},
		{at((*Number).Log, Int(1)), Int(0)},
		{at((*Number).Sin, Pi()), Int(0)},
		{at((*Number).Cos, turns(1, 5)), over(plus(Int(1), sqrt(5)), Int(4))},
		{at((*Number).Sin, turns(-7, 6)), rat(1, 2)},
		{at((*Number).Tan, turns(1, 8)), minus(sqrt(2), Int(1))},
		{at((*Number).Atan, Int(1)), turns(1, 4)},
		{at((*Number).Atan, sqrt(3).Neg()), turns(-1, 3)},
		{at((*Number).Asin, rat(1, 2)), turns(1, 6)},
		{at((*Number).Asin, Int(-1)), turns(-1, 2)},
		{at((*Number).Exp, times(sqrt(-1), Pi())), Int(-1)},
		{at((*Number).Log, Int(-1)), times(sqrt(-1), Pi())},
		{at((*Number).Log, sqrt(-1)), times(sqrt(-1), turns(1, 2))},
		{at((*Number).Log, pow(e, 3, 2)), rat(3, 2)},
		{times(e, e), at((*Number).Exp, Int(2))},
		{plus(e, sqrt(2)), plus(over(Int(2), sqrt(2)), at((*Number).Exp, Int(1)))},
		{minus(at((*Number).Sin, Int(1)), at((*Number).Sin, Int(1))), Int(0)},
		{at(hypergeometric("1/2 1/2", "3/2"), Int(1)), turns(1, 2)},
		{at(bessel("0", true), Int(0)), Int(1)},
	} {
		if !equal(pair[0], pair[1]) {
			t.Errorf("case %d: %v is not %v", i, pair[0], pair[1])
		}
	}
}

func TestEnclosuresNeverProveEquality(t *testing.T) {
	log := func(n int64) *Number { return at((*Number).Log, Int(n)) }
	if _, err := log(6).Equal(ctx, plus(log(2), log(3))); !limit.IsUndecided(err) {
		t.Errorf("log 6 against log 2 + log 3: %v", err)
	}
	nearInteger := at((*Number).Exp, times(Pi(), sqrt(163)))
	if equal(nearInteger, plus(pow(Int(640320), 3, 1), Int(744))) || equal(log(2), log(3)) {
		t.Error("different numbers are called equal")
	}
}

func TestValuesThatDoNotExist(t *testing.T) {
	for name, c := range map[string]struct {
		f function
		z *Number
	}{
		"log 0": {(*Number).Log, Int(0)}, "tan pi/2": {(*Number).Tan, over(Pi(), Int(2))}, "atan i": {(*Number).Atan, sqrt(-1)},
		"beyond the disc": {hypergeometric("1 1", "2"), Int(2)}, "harmonic": {hypergeometric("1 1", "2"), Int(1)},
		"radius 0": {hypergeometric("1 1", ""), rat(1, 100)}, "pole": {hypergeometric("-3", "-2"), Int(1)},
	} {
		if _, err := c.f(c.z, ctx); err == nil || limit.IsUndecided(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
