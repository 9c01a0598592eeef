package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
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
	for i := range paths {
		paths[i] = "docs/" + filepath.Base(paths[i])
	}
	return append(paths, "README.md")
}

// fenced matches a code block, with its language and its text.
var fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")

// anchors lists the names that GitHub gives to the headings of a page.
func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		name := regexp.MustCompile(`[^\pL\pN _-]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(name, " ", "-"))
	}
	return names
}

// TestDocLinks follows each relative link, which must also work in an archive of make dist.
func TestDocLinks(t *testing.T) {
	packed := strings.Fields(regexp.MustCompile(`(?m)^MANUAL = (.*)`).FindStringSubmatch(read(t, "Makefile"))[1])
	code, links := regexp.MustCompile("`[^`]*`"), regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	for _, page := range pages(t) {
		for _, link := range links.FindAllStringSubmatch(code.ReplaceAllString(fenced.ReplaceAllString(read(t, page), ""), ""), -1) {
			target, anchor := path.Join(path.Dir(page), link[1]), link[2]
			if link[1] == "" {
				target = page
			}
			holdsTarget := func(pattern string) bool {
				files, _ := fs.Glob(os.DirFS("../.."), pattern)
				return slices.ContainsFunc(files, func(file string) bool {
					return file == target || path.Dir(file) == target || strings.HasPrefix(target, file+"/")
				})
			}
			if _, err := os.Stat(filepath.Join("../..", target)); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if !slices.ContainsFunc(packed, holdsTarget) {
				t.Errorf("%s links to %s, which the Makefile's MANUAL leaves out", page, target)
			} else if anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	for _, page := range pages(t) {
		if page != "README.md" && !strings.Contains(read(t, "README.md"), "]("+page+")") {
			t.Errorf("%s is missing", page)
		}
	}
}

func TestReferenceListsEveryFunction(t *testing.T) {
	var want strings.Builder
	for _, topic := range builtin.Topics() {
		fmt.Fprintf(&want, "## %s\n\n| Function | Meaning |\n|---|---|\n", topic.Title)
		for _, f := range topic.Functions {
			fmt.Fprintf(&want, "| `%s` | %s |\n", f.Usage, strings.ReplaceAll(f.Meaning, "*", `\*`))
		}
		want.WriteString("\n")
	}
	if !strings.Contains(read(t, "docs/functions.md")+"\n", want.String()) {
		t.Errorf("docs/functions.md should hold:\n%s", &want)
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
