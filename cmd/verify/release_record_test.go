package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var (
	recordName = flag.String("record", "", "write the `folder` of that name in "+releases)
	recordTree = flag.String("tree", "../..", "the release's source `tree`, with its verify built at the top")
)

// recordedRuns are the command lines of a new release's folder, besides a check
// of each claims file. They show every JSON field and every exit status.
func recordedRuns() [][]string {
	return [][]string{
		{"all", "--json"},
		{"list", "--json"},
		{"step", "k-cubic", "sum-half", "--json"},
		{"check", "examples/catalan.claims", "examples/sign-error.claims", "--explain", "--json"},
		{"eval", "factor(x^4 + 4y^4)", "--json"},
		{"eval", "radius(1/sqrt(1 - 6x + x^2))", "--digits", "40", "--json"},
		{"eval", "-x^2 = x^2", "--json"},
		{"eval", "2 > 1", "--json"},
		{"report", "examples/sign-error.claims", "--json"},
		{"report", "examples/catalan.claims", "-o", "page.md", "--check", "--json"},
		{"report", "examples/catalan.claims", "-o", "page.md", "--json"},
		{"report", "examples/catalan.claims", "--output", "page.md", "--check", "--json"},
		{"export", "examples/catalan.claims", "--coq", "--json"},
		{"export", "examples/catalan.claims", "--coq", "-o", "catalan.v", "--json"},
		{"terms", "A(x) = 1 + x*A(x)^2", "--json"},
		{"terms", "A^2 = 1 - x", "--starting", "-1", "-n", "6", "--json"},
		{"terms", `\frac{1-\sqrt{1-4x}}{2x}`, "--terms", "12", "--mod", "101", "--json"},
		{"analyze", "3/(1 + 2sqrt(1-4x))", "-n", "6", "--json"},
		{"analyze", "1/sqrt(1 - 6x + 17x^2)", "--digits", "25", "--plot", "plot.svg", "--json"},
		{"analyze", "1 + x", "--json"},
		{"guess", "examples/motzkin.txt", "--json"},
		{"guess", "examples/catalan-terms.txt", "--offset", "1", "--spare", "3", "--unknowns", "50", "--json"},
		{"guess", "examples/motzkin.txt", "--spare", "100", "--json"},
		{"cogrowth", "<U, S | U^3, S^2>", "--by-letter", "--words", "5", "--json"},
		{"cogrowth", "Z2*Z3", "--reduced", "-n", "8", "--json"},
		{"cogrowth", "Z2*Z2", "--primitive", "--inverses", "--digits", "20", "--json"},
		{"--version"},
		{"eval", "9^9^9"},
		{"eval", "2^(10^8)", "--max-size", "1", "--timeout", "1m"},
		{"eval", "1/0"},
		{"eval", "1/2x"},
		{"terms", "A^2 = 1 - 4x"},
		{"check", "absent.claims"},
		{"step", "absent"},
		{"export"},
		{"absent"},
		{"list", "--absent"},
	}
}

func TestRecordRelease(t *testing.T) {
	if *recordName == "" {
		t.Skip("needs -record")
	}
	tree, folder := must(filepath.Abs(*recordTree)), must(filepath.Abs(filepath.Join(releases, *recordName)))
	verify := func(args ...string) (int, string) {
		cmd := exec.Command(filepath.Join(tree, "verify"), args...)
		out, err := cmd.Output()
		if cmd.ProcessState == nil {
			t.Fatal(err)
		}
		return cmd.ProcessState.ExitCode(), string(out)
	}
	write := func(name string, data []byte) {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	files := releasedFiles(t, os.DirFS(tree))
	write("files.txtar", txtar.Format(files))
	write("surface.txt", []byte(strings.Join(surface(t, tree, verify), "\n")+"\n"))
	enterFiles(t, folder)

	var runs bytes.Buffer
	encoder := json.NewEncoder(&runs)
	encoder.SetEscapeHTML(false)
	record := func(args []string, keep func(output []byte) any) {
		status, output := verify(args...)
		run := transcript{Args: args, Status: status}
		if slices.Contains(args, "--json") {
			run.Output = must(json.Marshal(keep([]byte(output))))
		}
		if err := encoder.Encode(run); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range recordedRuns() {
		record(args, func(output []byte) any { return blanked(decode[any](output), false) })
	}
	for _, file := range files.Files {
		// The paper's claims were checked by "all".
		if strings.HasSuffix(file.Name, ".claims") && !strings.HasPrefix(file.Name, "proofs/") {
			record([]string{"check", file.Name, "--json"}, func(output []byte) any { return decode[verdictsOnly](output) })
		}
	}
	write("runs.jsonl", runs.Bytes())
}

type verdictsOnly struct {
	Claims []struct {
		ID      string `json:"id"`
		Verdict string `json:"verdict"`
	} `json:"claims"`
}

// releasedFiles gathers the examples, every claims file, and the claims blocks of the manual.
func releasedFiles(t *testing.T, tree fs.FS) *txtar.Archive {
	archive := new(txtar.Archive)
	block := regexp.MustCompile("(?ms)^```claims\n(.*?)^```")
	err := fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || entry.IsDir():
		case strings.HasSuffix(path, ".claims") || strings.HasPrefix(path, "examples/"):
			archive.Files = append(archive.Files, txtar.File{Name: path, Data: must(fs.ReadFile(tree, path))})
		case strings.HasSuffix(path, ".md"):
			for i, m := range block.FindAllSubmatch(must(fs.ReadFile(tree, path)), -1) {
				archive.Files = append(archive.Files, txtar.File{Name: fmt.Sprintf("%s-%d.claims", entry.Name(), i+1), Data: m[1]})
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

// blanked drops the text of the free fields, which is never compared.
func blanked(tree any, free bool) any {
	switch tree := tree.(type) {
	case map[string]any:
		for field, v := range tree {
			tree[field] = blanked(v, free || isFree(tree, field))
		}
	case []any:
		for i, v := range tree {
			tree[i] = blanked(v, free)
		}
		return slices.CompactFunc(tree, func(a, b any) bool { return free && reflect.DeepEqual(a, b) })
	case string:
		if free {
			return ""
		}
	}
	return tree
}
