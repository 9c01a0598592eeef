package termfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

func read(text, column string) string {
	terms, err := ParseColumn(&syntax.Source{Name: "f", Text: text}, column)
	if err != nil {
		return err.Error()
	}
	result := fmt.Sprint(terms.Offset, ":")
	for _, v := range terms.Values {
		result += " " + v.RatString()
	}
	return result
}

var files = [][2]string{
	{"# Catalan\n\n0 1\n1 1\n2 2 # note\n3  5\n", "0: 1 1 2 5"},
	{"-1 7\n0 -3\n", "-1: 7 -3"},
	{"1\t1\n2\t−2\n3\t1,430\n", "1: 1 -2 1430"},
	{"1,14,42,132,429", "0: 1 14 42 132 429"},
	{"1,429,1,430,7,5", "0: 1 429 1 430 7 5"},
	{"1,429,1,430,4862", "0: 1 429 1 430 4862"},
	{"7 429\n8 1,430\n9 4\u00a0862", "7: 429 1430 4862"},
	{"1\u00a01\n2\u00a03\n3\u00a09", "1: 1 3 9"},
	{"1, 1, 2, 5, ...", "0: 1 1 2 5"},
	{"1, 1,\n2, 5,\n14", "0: 1 1 2 5 14"},
	{"1,132,429,1430.", "0: 1 132 429 1430"},
	{"1 1 2\n5 14 42\n132", "0: 1 1 2 5 14 42 132"},
	{"1; 1/2; -1/8; 0.0625; 5,0", "0: 1 1/2 -1/8 1/16 5"},
	{"1, 0, 1,\\ldots", "0: 1 0 1"},
	{"[1, 1, 2, 5]", "0: 1 1 2 5"},
	{"[\n 1,\n 2,\n 5\n]\n", "0: 1 2 5"},
	{`["1", "2", "5"]`, "0: 1 2 5"},
	{"%1 = [1, 2, 5]", "0: 1 2 5"},
	{"Out[3]= {1, 2, 12\\\n  345, \\\n6}", "0: 1 2 12345 6"},
	{"a := [1, 2, 3L];", "0: 1 2 3"},
	{"A000108: 1, 1, 2, 5", "0: 1 1 2 5"},
	{"a(1) = 1\na(2) = 3\na(3) = 9", "1: 1 3 9"},
	{"2: 1\n3: 3\n", "2: 1 3"},
	{"%I A000001\n%S A000001 1,2,\n%T A000001 3,4,\n%U A000001 5\n%N A000001 Name, 7\n%O A000001 2,1\n", "2: 1 2 3 4 5"},
	{"%S A000001 1,2\n%V A000001 1,-2\n", "0: 1 -2"},
	{"n;a(n)\n0;1\n1;1\n2;2\n;\n", "0: 1 1 2"},
	{"sep=,\nTrees, 2024 edition\n\n\"n\",\"a(n)\"\n\"7\",\"429\"\n\"8\",\"1,430\"\n", "7: 429 1430"},
	{"Walks with 0 to 3 steps\nn,count,\n0,1,\n1,4,\n2,28,\n", "0: 1 4 28"},
	{",n,a(n)\n,1,5.0\n,2,=\"6\"\n", "1: 5 6"},
	{"count\n1\n429\n1,430\n4 862\n", "0: 1 429 1430 4862"},
	{"a(n),n\n5,1\n7,2\n11,3", "1: 5 7 11"},
	{"n,a(n),note\n1,5,first\n2,7,\n3,11,third one", "1: 5 7 11"},
	{"| n | a(n) |\n|---|---|\n| 1 | 5 |\n| 2 | 7 |", "1: 5 7"},
	{"n,1,2,3,4\na(n),5,7,11,13", "1: 5 7 11 13"},
	{"1.0E+00, 1.430e3", "0: 1 1430"},
	{"n;a\n1;1.289.904\n2;1 430", "1: 1289904 1430"},
	{"a(3) = 5", "3: 5"},
	{"3: 5\n", "3: 5"},
	{"n a(n)\n3 5", "3: 5"},
	{"Report\n\"\"\ncount\n1\n\n2", "0: 1 2"},
	{"%1 = 1 + x + 2*x^2 + O(x^5)\n", "0: 1 1 2 0 0"},
	{"# sqrt\nOut[2]= 1 - x/2 - x^2/8 +\n  (5 x^3)/16 + O[x]^4", "0: 1 -1/2 -1/8 5/16"},
	{"-q**2 + 3/4*q**3 + O(q**4);", "0: 0 0 -1 3/4"},
	{"1/x + 2 + 3x^2 + ...\n", "-1: 1 2 0 3"},
	{`1 + \frac{1}{2}z^{2} + \cdots`, "0: 1 0 1/2"},
	{"[0, 1]", "0: 0 1"},
	{"0, 1", "0: 0 1"},
	{"Catalan numbers\n1, 2", "0: 1 2"},
	{"%S\tA000001\t1,2,\n%T\tA000001\t3", "0: 1 2 3"},
	{"%S 1,2,\n%T 3\n%O 1,2", "1: 1 2 3"},
	{"# offset 0\n1, 2, 5", "0: 1 2 5"},
	{"# a(n) = a(n-1) + a(n-2) for n >= 2, a(1) = 1\n0, 1, 1", "0: 0 1 1"},
	{"0 1 2 3\n1 1 2 5", "0: 1 1 2 5"},
	{"n 1 2 3\na 5 8 13", "1: 5 8 13"},
	{"1 1 2\n\n5 14 42\n\n132", "0: 1 1 2 5 14 42 132"},
	{"1\n2\n\n5\n?\n...\n", "0: 1 2 5"},
}

func TestFormats(t *testing.T) {
	for _, c := range files {
		if got := read(c[0], ""); got != c[1] {
			t.Errorf("%q: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "f: found no terms",
		"only words\n":            "f: found no terms",
		"0 1\n1 1\n3 5\n":         `f:3:1: the indices must count up by one, but here is "3"`,
		"0 1\n1 1\n2\n3 5":        "f:3:2: a term is missing",
		"0 1\n1 1\n2 4 862\n":     "f:3:5: this row has more cells",
		"1, 2,, 5":                "f:1:6: a term is missing",
		"1, 2, x, 5":              `f:1:7: "x" is not an integer`,
		"1, 2, ..., 9":            `"..." is not an integer`,
		"1,14,132,429,1,430":      "f:1:14: 1,430 is ambiguous",
		"[1,-9,96,-1,520,24,320]": "f:1:10: -1,520 is ambiguous",
		"2,1,0,429,0,1,430,\n4,862,742,900,2,674,440": "f:1:13: 1,430 is ambiguous",
		"1, 429, 1,430":               "f:1:9: 1,430 is ambiguous",
		"1, 42 132, 429":              `"42 132" is ambiguous`,
		"1,5,1,000":                   "1,000 is ambiguous",
		"1,5,7,000":                   "part of a longer number",
		"n;a\n1;5\n2;1.430":           `f:3:3: "1.430" is ambiguous`,
		"n,a\n1,5\n2,1.2899E+12":      "is rounded",
		"n,a\nabout 0,1\n1,5\n2,7":    `f:2:1: the indices must count`,
		"k,a\n0,\n1,5\n2,7\n3,9":      "f:2:3: a term is missing",
		"1\n1\t5\n2\t7\n3\t9":         "f:1:1: this row has fewer cells",
		"count\nNaN\n5\n7":            `f:2:1: "NaN" is not`,
		"1\n#N/A\n7":                  `f:2:1: "#N/A" is not`,
		"1\n(2)\n7":                   `f:2:1: "(2)" is not`,
		"n,a\n0,\n1,\n2,":             "none of terms",
		"1, 2, 1/0":                   "divides by zero",
		"n,a\n1,5\n2,7\nTotal,12":     `f:4:1: the indices must count up by one, but here is "Total"`,
		"n,a,b\n1,5,6\n2,7,8\n3,1,1":  "--column: 2 (a), 3 (b)",
		"%S A1 1,2\n%S A2 3,4":        "several sequences",
		"0 1\n":                       "f:1:1: this line is ambiguous: write a(0) = 1 for one term, or [0, 1] for two",
		"# A\n5\t42":                  "a(5) = 42 for one term",
		"0,1":                         "a(0) = 1 for one term",
		"%S 1,2\n%S 3,4":              "f:2:1: this second %S line may begin another entry",
		"%S A1 1,2\n%S A1 1,2":        "second %S",
		"%S A1 1,2\n%O A1 0\n%O 1":    "second %O",
		"%S 1,2,\n%U 7,8":             "a %T line are missing",
		"[1, 1, 2]\n[5, 2, 4]":        "f:2:1: this may go on with the list above, or begin another",
		"[\n1,\n2\n]\n[\n7\n]":        "begin another",
		"1, 1, 2, 5\n\n1, 2, 4, 8":    "begin another",
		"1 1 2\n# B\n1 2 4":           "begin another",
		"1, 1, 2, ...\n4862":          "f:2:1: this follows dots",
		"1\n1\n...\n4862":             "f:4:1: this follows dots",
		"1\n1\n?\n5":                  `f:3:1: "?" is not`,
		"1\n½\n5":                     `f:2:1: "½" is not`,
		"count\n\"\"\n1\n2":           `f:2:1: "\"\"" is not`,
		"count\nabout 1\n1\n2":        `f:2:1: "about" is not`,
		"1 + x +\n y^2 + O(x^3)":      "f:2:2: a term of a series is",
		"1 + x^3 + O(x^2)":            "must rise",
		"1 + x + x + O(x^2)":          "must rise",
		"1 + 1/2x + O(x^2)":           "f:1:5: 1/2x is ambiguous",
		"1 + 0.333*x + O(x^2)":        "may be rounded",
		"1 + x + O(x^100000000)":      "over the limit",
		"NaN, 1, 2, 5":                `"NaN" is not`,
		"..., 5, 14, 42":              `"..." is not`,
		"429\n1,430\n4,862":           `f:2:1: "1,430" is ambiguous`,
		"1 2 3\n5 8 13":               "may hold indices or the first terms",
		"n,a,b\n0,1,1\n1,1,2":         "--column: 2 (a), 3 (b)",
		"# Offset: 1\n1, 2, 5":        "may be a(0), as in any list, or a(1)",
		"Trees for n = 2..4\n1\n2\n5": "or a(2)",
		"a(1..3) = 1, 2, 5":           "or a(1)",
		"a(3) = 5, 14, 42":            "or a(3)",
	} {
		if got := read(text, ""); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestTheNameTellsABFileOfOneLine(t *testing.T) {
	terms, err := Parse(&syntax.Source{Name: "data/b000108.txt", Text: "3 5\n"})
	if err != nil || terms.Offset != 3 || len(terms.Values) != 1 {
		t.Errorf("got %v, %v", terms, err)
	}
}

func TestColumn(t *testing.T) {
	const table = "n,a,b\n1,5,6\n2,7,8\n3,1,1"
	for _, c := range [][3]string{
		{table, "B", "1: 6 8 1"}, {table, "2", "1: 5 7 1"}, {table, "c", "f:2:1: choose the column of terms with --column: 2 (a), 3 (b)"},
		{"0 1\n2 5\n4 9", "2", "0: 1 5 9"}, {"1, 2, 3", "2", "f: this is a list, which has no column 2"},
	} {
		if got := read(c[0], c[1]); got != c[2] {
			t.Errorf("%q, column %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range files {
		f.Add([]byte(c[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		src, err := syntax.Decode("f", data)
		if err != nil {
			return
		}
		terms, err := Parse(src)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Fatalf("the error %q names no file", err)
			}
			return
		}
		var bFile strings.Builder
		for i, v := range terms.Values {
			fmt.Fprintln(&bFile, terms.Offset+i, v.RatString())
		}
		if want := read(src.Text, ""); len(terms.Values) == 0 || len(terms.Values) > 1 && terms.Offset < 1e9 && read(bFile.String(), "") != want {
			t.Fatalf("%q reads as %s, but its b-file does not", data, want)
		}
	})
}
