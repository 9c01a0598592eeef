package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

const sample = `title "On # and \"quotes\""
var x, y
var x, at   # x may be repeated
section “First”
note "One
   # text, not a comment
# a comment

   line"
group G = <U, S |  # the modular group
    U^3, S^2>      # trailing
group H = Z2*Z2
automaton M: start q0
  q0 -> "#" q1
grammar N: N -> a N | b
series A(x), B: A(x) = 1 + x*A(x)^2;

  # between equations
  B = A + xB^2 starting 1, 1; -1/2
series f_0, f_1: \left\{\begin{array}{l} f_{0}=xf_{1}f_{0}+1,\\ f_{1}=y. \end{array}\right.
let P(y, x) = x - y  # trailing
let f(n, x) = if(n = 0, 1, n*f(n - 1, x))
let len = 3
let corrected = 2
show "Terms": terms(A, len)
figure cayley-graph "Ball": G
claim a.1 "Says" at "Theorem 1" from b-2, c_3 why "Because": at = US
erratum from: printed x = corrected corrected corrected = 2
`

func TestFile(t *testing.T) {
	file, err := NewLoader(testConfig(nil)).parseText(t.Context(), []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	decl := map[string]*Decl{}
	for _, d := range file.Decls {
		names, decl[d.Name] = append(names, fmt.Sprint(d.Name, ":", d.Kind)), d
	}
	c, e, system := file.Claims[0], file.Claims[1], decl["B"].System
	for _, pair := range [][2]string{
		{strings.Join(names, " "), "x:0 y:0 at:0 G:5 U:6 S:6 H:5 M:7 N:8 A:4 B:4 f0:4 f1:4 P:1 f:2 len:1 corrected:1"},
		{file.Title, `On # and "quotes"`},
		{file.Notes[0], "One # text, not a comment line"},
		{decl["G"].Raw.Uncommented(), "<U, S |" + strings.Repeat(" ", 21) + "\n    U^3, S^2>"},
		{decl["U"].Owner.Name, "G"},
		{decl["M"].Raw.Uncommented(), "start q0\n  q0 -> \"#\" q1"},
		{Format(system.Equations[0]) + "; " + Format(system.Equations[1]), "A = 1 + x*A^2; B = A + x*B^2"},
		{fmt.Sprint(len(system.Starting[0]), " ", Format(system.Starting[1][0])), "2 -1/2"},
		{Format(decl["f1"].System.Equations[1]), "f1 = y"},
		{decl["P"].Text(), "let P(y, x) = x - y"},
		{fmt.Sprint(decl["P"].Params[0] == decl["y"], decl["f"].Params[1].Kind == Bound, decl["B"].Params == nil), "true true true"},
		{file.Shows[0].Caption + " " + Format(file.Shows[0].Value), "Terms terms(A, len)"},
		{file.Figures[0].Kind + " " + file.Figures[0].Caption + " " + Format(file.Figures[0].Subject), "cayley-graph Ball G"},
		{fmt.Sprintln(c.ID, c.Description, c.Section, c.Place, c.From, c.Why, Format(c.Statement)), "a.1 Says First Theorem 1 [b-2 c_3] Because at = U*S\n"},
		{e.ID + ": " + Format(e.Statement) + " / " + Format(e.Correction), "from: x = corrected / corrected = 2"},
	} {
		if pair[0] != pair[1] {
			t.Errorf("got %q, want %q", pair[0], pair[1])
		}
	}
}

func TestFileErrors(t *testing.T) {
	files := map[string]string{"a": "include \"b\"", "b": "include \"./a\"", "c": "let c = 1", "bad": "\nvar 1"}
	for text, want := range map[string]string{
		"var x\nclaim a: x = y":                "f:2:14: y is not declared",
		"var x\nclaim a: (x + 1 = x\n":         "f:2:10: this ( is never closed",
		"claim a: 1 = 1\nclaim a: 1 = 1":       "f:2:7: the id a is already used, at f:1:1",
		"var 𝔇\nlet 𝔇 = 1":                     "f:2:5: 𝔇 is already declared, at f:1:1",
		"var 𝔇\nlet a = 𝔇 + é":                 "f:2:13: é is not declared",
		"let a = a":                            "f:1:9: a is not declared",
		"let a = 1\nvar a":                     "f:2:5: a is already declared",
		"let a = 1 +\n2":                       "f:1:12: expected a number, a name or a bracket, found the end",
		"let a = 1\n+ 2":                       "f:2:1: expected a statement such as var, let, series or claim, found \"+\"; indent",
		"let a = 1\n claim b: a = 1":           "f:2:2: claim is not declared; an indented line",
		"cliam a: 1 = 1":                       "did you mean claim?",
		"claim 1 = 1":                          "f:1:9: expected \":\"",
		"claim \"d\": 1 = 1":                   "f:1:7: expected the claim's id",
		"claim a \"d: 1 = 1\nclaim b \"e\": 1": "f:1:9: this quotation mark is never closed",
		"claim a at \"p\" at \"q\": 1 = 1":     "f:1:16: \"at\" is given twice",
		"erratum a: printed 1 = 2":             "expected \"corrected\"",
		"var in":                               "keyword",
		"var x y":                              "f:1:7: expected \",\"",
		"let f(n, n) = 1":                      "f:1:10: the parameter n is given twice",
		"var a, b, ab, c\nlet d = abc":         "f:2:9: abc is ambiguous: write ab*c or a*b*c",
		"var x, y\nseries A: A = 1 + xA(y)":    "list them all",
		"series A(n): A = 1":                   "f:1:10: the parameters of a series must be declared",
		"series A: A - 1":                      "expected \"=\"",
		"series A: A = 1 starting 1; 2":        "more lists",
		"series A: A = 1 starting A":           "cannot depend on the unknown",
		"group G = Z2 * # why?\n  ?":           "f:2:3: bad group",
		"group G: Z2":                          "f:1:8: expected \"=\"",
		"grammar N:":                           "missing",
		"include \"a\"":                        "b:1:10: files include each other: a -> b -> a",
		"include \"absent\"":                   "f:1:10: cannot include this file",
		"include \"bad\"":                      "bad:2:5: expected a name",
		"let c = 2\ninclude \"c\"":             "f:2:10: c is already declared",
		"title \"a\" b":                        "f:1:11: expected the end",
	} {
		if _, err := NewLoader(testConfig(files)).parseText(t.Context(), []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestIncludesShareDeclarations(t *testing.T) {
	loader := NewLoader(testConfig(map[string]string{
		"lib/base":  "var x\nlet P = x\nclaim hidden: P = x",
		"lib/left":  "include \"base\"",
		"lib/right": "var x\ninclude \"../lib/base\"",
		"main":      "var z\ninclude \"lib/left\"\ninclude \"lib/right\"\nvar x, w\nclaim c: [P, z, x, w]",
	}))
	base, err := loader.Load(t.Context(), "lib/base")
	if err != nil {
		t.Fatal(err)
	}
	file, err := loader.Load(t.Context(), "main")
	if err != nil {
		t.Fatal(err)
	}
	items := file.Claims[0].Statement.(*List).Items
	if len(file.Claims) != 1 || len(file.Decls) != 2 || nameIn(items[0]) != base.Decls[1] {
		t.Errorf("got %d claims and %d declarations, and P is %p, not %p", len(file.Claims), len(file.Decls), nameIn(items[0]), base.Decls[1])
	}
	if order := strings.Join(file.Source.Variables, ""); order != "zxw" {
		t.Errorf("the variables are in the order %s", order)
	}
}

func TestIndentedFile(t *testing.T) {
	file, err := NewLoader(testConfig(nil)).parseText(t.Context(), []byte("  var x\n  claim a: x\n    = x\n\ufeffclaim b: x = x"))
	if err != nil || len(file.Claims) != 2 {
		t.Fatal(file, err)
	}
}

func TestDecode(t *testing.T) {
	wide := func(text string, high int) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			pair := [2]byte{byte(unit), byte(unit)}
			pair[high] = byte(unit >> 8)
			data = append(data, pair[:]...)
		}
		return string(data)
	}
	const want = "a “ü”\nb\n"
	for _, data := range []string{
		want, "\ufeff" + want, "a “ü”\r\nb\r", "a \x93\xfc\x94\nb\n\x1a",
		wide(want, 0), wide(want, 1), wide("\ufeff"+want, 0), wide("\ufeffa “ü”\r\nb\r\n", 1),
	} {
		if source, err := Decode("f", []byte(data)); err != nil || source.Text != want {
			t.Errorf("%q decodes to %v, %v", data, source, err)
		}
	}
	for _, data := range []string{"\x7fELF\x00\x00\x00\x00", "\xff\xfea"} {
		if _, err := Decode("f", []byte(data)); err == nil {
			t.Errorf("%q was taken for text", data)
		}
	}
}

func TestExcerpt(t *testing.T) {
	for text, want := range map[string]string{
		"var σ\nlet a =\tσ + ?\nvar b":                "let a = σ + ?\n            ^",
		"let a = " + strings.Repeat("1+", 99) + "?+1": "..." + strings.Repeat("1+", 30) + "?+1\n" + strings.Repeat(" ", 63) + "^",
	} {
		_, err := NewLoader(Config{}).parseText(t.Context(), []byte(text))
		var e *Error
		if !errors.As(err, &e) || e.Excerpt() != want {
			t.Errorf("%q: got %v, want\n%s", text, err, want)
		}
	}
}

func TestNearest(t *testing.T) {
	ids := []string{"theorem-q", "theorem-t", "radius", "radius-bound", "cubic"}
	for word, want := range map[string][]string{
		"theorem-qq": {"theorem-q", "theorem-t"}, "raduis": {"radius"}, "bound": {"radius-bound"}, "CUBIC": {"cubic"}, "x": nil,
	} {
		if got := Nearest(word, ids); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", word, got, want)
		}
	}
}

func FuzzClaims(f *testing.F) {
	f.Add([]byte(sample))
	for _, c := range readings {
		f.Add([]byte(prelude + "claim c: " + c[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := NewLoader(testConfig(map[string]string{"a": prelude})).parseText(t.Context(), data)
		if checkError(t, err); err != nil {
			return
		}
		for _, c := range file.Claims {
			Walk(c.Statement, func(e Expr) bool {
				if s := e.Where(); s.Start < c.Start || s.End > c.End || s.Start > s.End {
					t.Fatalf("%s lies at %d-%d, outside its claim", Format(e), s.Start, s.End)
				}
				return true
			})
		}
	})
}
