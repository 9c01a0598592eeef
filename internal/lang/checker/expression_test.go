package checker

import (
	"strings"
	"testing"
)

func TestEvalRefusesVariablesThatMayBeSomethingElse(t *testing.T) {
	for text, want := range map[string]string{
		"i^2 = -1":           "write I",
		"φ^2 = φ + 1":        "sqrt(5)",
		"x2 - x*x = 0":       "x^2",
		"F_{10} = 55":        "not a term of a sequence",
		"1/6 = B_2":          "not a term of a sequence",
		"f(2x) = 2f(x)":      "f",
		"F_10 = F_9 + F_8":   "fibonacci(10)",
		"L_n^2 = 5F_n^2 + 4": "lucas(n)",
		"F_n*L_n = L_n*F_n":  "",
		"I^2 = -1":           "",
		"x_1 + x_1 = 2x_1":   "",
	} {
		v, err := Eval(t.Context(), text, nil)
		if want == "" && (err != nil || v.Verdict() != Proved) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: %s, %v", text, v.Verdict(), err)
		}
	}
}
