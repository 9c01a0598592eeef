package checker

import (
	"io"
	"testing"
)

func BenchmarkEval(b *testing.B) {
	for name, expr := range map[string]string{
		"bivariate product": "(1+3*x+7*y)^150*(2-5*x+y)^150",
		"huge coefficients": "(10^40+x+3^70*y+z)^18*(7^50*x-y+z+1)^18",
		"large integer":     "3^10000000",
		"loop":              "sum(k^2 for k in 1..100000)",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				v, err := Eval(b.Context(), expr, nil)
				if err == nil {
					err = v.Print(io.Discard, 0)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
