package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/builtin"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func pages(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatal("no docs", err)
	}
	for i, path := range paths {
		paths[i] = "docs/" + filepath.Base(path)
	}
	return append(paths, "README.md")
}

// TestDocExamples runs each console block in a folder that holds examples/. A
// line "..." stands for any lines, and "$ cat FILE" of a new file creates it.
// Each claims block must hold.
func TestDocExamples(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	for _, page := range pages(t) {
		dir := t.TempDir()
		if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
			t.Fatal(err)
		}
		shell := func(command, stdin string) (string, error) {
			cmd := exec.Command("sh", "-c", command)
			cmd.Dir, cmd.Stdin = dir, strings.NewReader(stdin)
			out, err := cmd.CombinedOutput()
			return string(out), err
		}
		for _, block := range regexp.MustCompile("(?ms)^```(console|claims)\n(.*?)^```").FindAllStringSubmatch(read(t, page), -1) {
			if block[1] == "claims" {
				if out, err := shell("verify check -", block[2]); err != nil {
					t.Errorf("%s:\n%s\n%s", page, block[2], out)
				}
				continue
			}
			for _, example := range regexp.MustCompile(`(?m)^\$ `).Split(block[2], -1)[1:] {
				command, want, _ := strings.Cut(example, "\n")
				if name, ok := strings.CutPrefix(command, "cat "); ok {
					command = fmt.Sprintf("[ -e %s ] || cat > %[1]s; %s", name, command)
				}
				got, _ := shell(command, want)
				pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllString(regexp.QuoteMeta(want), `(?:.*\n)*`)
				if !regexp.MustCompile(`^` + pattern + `$`).MatchString(got) {
					t.Errorf("%s: $ %s\n%s\nwant\n%s", page, command, got, want)
				}
			}
		}
	}
}

func TestReferenceListsEveryFunction(t *testing.T) {
	var want strings.Builder
	for _, topic := range builtin.Topics() {
		fmt.Fprintf(&want, "### %s\n\n| Function | Meaning |\n|---|---|\n", topic.Title)
		for _, f := range topic.Functions {
			fmt.Fprintf(&want, "| `%s` | %s |\n", f.Usage, strings.ReplaceAll(f.Meaning, "*", `\*`))
		}
		want.WriteString("\n")
	}
	if !strings.Contains(read(t, "docs/claims.md")+"\n", want.String()) {
		t.Errorf("docs/claims.md should hold:\n%s", &want)
	}
}

func TestCommandsPageListsEveryCommandAndLimit(t *testing.T) {
	page := read(t, "docs/commands.md")
	for _, cmd := range new(app).rootCommand().Commands() {
		if !strings.Contains(page, "`verify "+cmd.Name()) {
			t.Errorf("%s is missing", cmd.Name())
		}
	}
	for _, kind := range limit.Kinds() {
		if row := fmt.Sprintf("| `--%s` | %d |", kind.Flag(), kind.Default()); !strings.Contains(page, row) {
			t.Errorf("%s is missing", row)
		}
	}
}

// TestImportsRunDownwards reads the layers from the architecture page, lowest first.
func TestImportsRunDownwards(t *testing.T) {
	rank := map[string]int{}
	for i, row := range regexp.MustCompile("(?m)^\\|[^|]*\\| `([a-z/]+)` \\|").FindAllStringSubmatch(read(t, "docs/architecture.md"), -1) {
		rank[row[1]] = i + 1
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "../../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/gfverify/gfverify/"
	lines := strings.Split(strings.TrimSpace(string(listing)), "\n")
	if len(lines) != len(rank) {
		t.Errorf("the page lists %d packages, and there are %d", len(rank), len(lines))
	}
	for _, line := range lines {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		if rank[importer] == 0 {
			t.Errorf("%s is not on the page", importer)
		}
		for _, path := range paths[1:] {
			if imported, ours := strings.CutPrefix(path, module); ours && rank[imported] >= rank[importer] {
				t.Errorf("%s imports %s, which is not below it", importer, imported)
			}
		}
	}
}
