package checker

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
)

func FuzzEval(f *testing.F) {
	for _, seed := range []string{
		"sqrt(1-4x)*sqrt(2+x) = sqrt(2-7x-4x^2)", "factor(x^4+4y^4)", "radius(1/(1-x-sqrt(1+x)/3))", "terms((1+x)^(1/3)/(1-x), 5)",
		"for n in 0..3: binomial(n, 2) = n*(n-1)/2 mod 7", "subst(sqrt(1-x*y), [x, y], [1/2, z])", "minpoly(2^(1/3)+sqrt(-3), x)",
		"solve([a+b=x, a-b=1], [a, b])[2]", "abs(roots(x^3-x-1)[2]) = 1.3...", "diff(x^(1/2), x) >> 0 up to 5", "pi*x - roots(x^2+1)[1] ~ 3.1",
		"for all n >= 1: coeff(1/(1-2x), n) = 2*coeff(1/(1-2x), n-1)", "eliminate([x^2=y, x*z=1], x)", "matrix([[1,2],[3,4]])^2 in {1}",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx := limit.Size.With(limit.Degree.With(limit.Terms.With(t.Context(), 500), 24), 1)
		_, err := InTime(limit.Precision.With(ctx, 2048), 300*time.Millisecond, func(ctx context.Context) (struct{}, error) {
			v, err := Eval(ctx, text, nil)
			if err == nil {
				err = v.Print(io.Discard, 0)
			}
			return struct{}{}, err
		})
		if err != nil && strings.Contains(err.Error(), "internal fault") && !strings.Contains(text, "internal fault") {
			t.Error(err)
		}
	})
}
