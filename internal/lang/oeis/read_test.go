package oeis

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"unicode/utf16"
)

const internalFormat = `%I A900020 #3 Jan 05 2020
%S A900020 1,-3,9,
%T A900020 -27,81,
%U A900020 -243
%N A900020 Powers of -3.
%C A900020 A comment.
%F A900020 a(n) = (-3)^(n-1).
%F A900020 G.f.: x/(1+3*x).
%K A900020 sign,easy
%O A900020 1,2
`

func utf16Text(text string) string {
	data := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

// formats holds one entry in each format, with the line of its first formula.
var formats = []struct {
	name, text string
	line       int
}{
	{"internal", internalFormat, 7},
	{"search", "# Greetings\n\nSearch: id:a900020\nShowing 1-1 of 1\n\n" + internalFormat + "\n# Content is available\n", 12},
	{"windows", utf16Text(strings.ReplaceAll(internalFormat, "\n", "\r\n")), 7},
	{"old", "%I A900020\n%S A900020 1,3,9,27,81,243\n%V A900020 1,-3,9,\n%W A900020 -27,81,\n%X A900020 -243\n" + internalFormat[strings.Index(internalFormat, "%N"):], 8},
	{"unnumbered", "%I A900020\n" + strings.ReplaceAll(internalFormat[strings.Index(internalFormat, "%S"):], " A900020", ""), 7},
	{"json", `[{"number": 900020, "data": "1,-3,9,-27,81,-243", "name": "Powers of -3.", "comment": ["A comment."],
"formula": [
"a(n) = (-3)^(n-1).",
"G.f.: x/(1+3*x)."], "keyword": "sign,easy", "offset": "1,2"}]`, 3},
	{"json search", `{"greeting": "Hello", "count": 1, "results": [{"number": 900020, "data": "1,-3,9,-27,81,-243", "name": "Powers of -3.",
"formula": ["a(n) = (-3)^(n-1).", "G.f.: x/(1+3*x)."], "keyword": "sign,easy", "offset": "1,2"}]}`, 2},
	{"page", "login\nSearch\tHints\nA900020\t\tPowers of -3.\n(Formerly M0000)\n\t\t12\n1, -3, 9, -27, 81, -243 (list; graph; refs; listen)\nOFFSET\t\n1,2\nCOMMENTS\t\nA comment.\n" +
		"FORMULA\t\na(n) = (-3)^(n-1).\nG.f.: x/(1+3*x).\nEXAMPLE\t\na(2) = 5.\nKEYWORD\t\nsign,easy\nAUTHOR\t\nAnn Example\nSTATUS\napproved\n", 12},
	{"page in columns", "A900020\nPowers of -3.\n12\n1, −3, 9,\n-27, 81, -243\n(list; graph)\nOFFSET\t1,2\nFORMULA\ta(n) = (-3)^(n-1).\nG.f.: x/(1+3*x).\nKEYWORD\tsign,easy\n", 8},
}

func TestFormatsGiveTheSameEntry(t *testing.T) {
	for _, f := range formats {
		for copies := 1; copies <= 2 && (copies == 1 || f.name != "windows"); copies++ {
			entries, err := readEntries("in", []byte(strings.Repeat(f.text, copies)))
			if err != nil || len(entries) != copies {
				t.Fatalf("%s: %d entries of %d, %v", f.name, len(entries), copies, err)
			}
			for _, e := range entries {
				var texts []string
				for _, l := range e.formulas {
					texts = append(texts, l.text)
				}
				got := fmt.Sprint(e.id, "|", e.name.text, "|", e.offset, e.terms, e.keywords, texts, e.fault)
				if want := "A900020|Powers of -3.|1 [1 -3 9 -27 81 -243] [sign easy] [a(n) = (-3)^(n-1). G.f.: x/(1+3*x).] <nil>"; got != want {
					t.Errorf("%s: got %s", f.name, got)
				}
			}
			if got := entries[0].formulas[0].number; got != f.line {
				t.Errorf("%s: the first formula is in line %d, want %d", f.name, got, f.line)
			}
		}
	}
}

func TestFaultyEntryNamesItsLineAndStopsNoOther(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"-27,81", "-27,8x", `<text>:3: A900020: the term "8x" is no integer`},
		{"-3,9,", "-3,9", "<text>:2: A900020: these terms go on"},
		{"%T A900020 -27,81,\n", "", "<text>:3: A900020: the terms of a %T line are missing"},
		{"%O A900020 1,2\n", "", "has no offset"},
		{"%O A900020 1,2", "%O A900020 one", `<text>:10: A900020: the offset "one"`},
		{"x/(1+3*x)", "x/(1+3*x)\n+ 1", "<text>:9: A900020: this line has no %-code"},
		{"%C", "%N", "second %N line"},
	} {
		reports, err := AuditText(t.Context(), strings.Replace(internalFormat, c.old, c.new, 1)+strings.ReplaceAll(internalFormat, "A900020", "A900021"), Options{})
		if err != nil || len(reports) != 2 || !strings.Contains(reports[0].Fault, c.want) || len(reports[0].Statements) > 0 || len(reports[1].Statements) != 2 {
			t.Errorf("%q: got %+v, %v", c.new, reports, err)
		}
	}
	for text, want := range map[string]string{"": "found no OEIS entry", "1, 2, 3": "found no OEIS entry", "[{\n\"number\": 1,": "<text>:2: this JSON is cut off", "{]": "not JSON", "%S 1,2": "no A-number"} {
		if _, err := AuditText(t.Context(), text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func auditFiles(t *testing.T, files map[string]string, options Options, names ...string) (reports []Report) {
	t.Helper()
	library := Open(func(name string) ([]byte, error) {
		if text, ok := files[strings.ReplaceAll(name, `\`, "/")]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}, names...)
	if err := library.Audit(t.Context(), options, func(r Report) error { reports = append(reports, r); return nil }); err != nil {
		t.Fatal(err)
	}
	return reports
}

func TestBFileBesideTheEntry(t *testing.T) {
	const start = "# a table\n1 1\n2 -3\n3 9\n4 -27\n5 81\n6 -243\n"
	for _, c := range []struct {
		table, fault string
		last         int
		verdict      Verdict
	}{
		{start + "7 729\n", "", 7, Proved},
		{start + "7 728\n", "", 7, Refuted},
		{"1 1\n2 3\n3 9\n", "it has a(2) = 3, and A900020 lists -3", 6, Proved},
		{"0 1\n1 -3\n2 9\n", "it begins at index 0", 6, Proved},
	} {
		text := strings.Replace(internalFormat, "^(n-1).", "^(n-1), n >= 1.", 1)
		r := auditFiles(t, map[string]string{"d/e.seq": text, "d/b900020.txt": c.table}, Options{}, "d/e.seq")[0]
		if r.LastIndex != c.last || r.Statements[0].Verdict != c.verdict || !strings.Contains(r.Fault, c.fault) || (c.fault == "") != (r.Fault == "") {
			t.Errorf("%q: got %+v", c.table, r)
		}
	}
}

func TestManyFilesAreReadWhenNeeded(t *testing.T) {
	files := map[string]string{
		"A900020.seq": internalFormat,
		"A900021.seq": "%I A900021\n%S A900021 2,-6,18,-54,162,-486\n%N A900021 a(n) = 2*(-3)^(n-1).\n%F A900021 a(n) = 2*A900020(n).\n%O A900021 1\n",
	}
	names := []string{"A900020.seq", "A900021.seq"}
	for i := range eagerFiles {
		names = append(names, fmt.Sprintf("A91%04d.seq", i)) // reading one of these would be a fault
	}
	reports := auditFiles(t, files, Options{Only: []string{"A900021"}}, names...)
	if len(reports) != 1 || reports[0].Statements[1].Verdict != Proved {
		t.Errorf("got %+v", reports)
	}
}
