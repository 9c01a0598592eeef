package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// TestDocExamples follows each page in a folder that holds examples/.
func TestDocExamples(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			r := &reader{T: t, dir: t.TempDir()}
			if err := os.CopyFS(filepath.Join(r.dir, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			for _, block := range fenced.FindAllStringSubmatch(read(t, page), -1) {
				switch language, text := block[1], block[2]; language {
				case "claims":
					if out, status := r.shell("verify check -", text); status != 0 {
						t.Errorf("%s\n%s", text, out)
					}
				case "console":
					r.console(text)
				case "diff":
					r.edit(text)
				case "yaml":
					r.workflow(text)
				}
			}
		})
	}
}

// A reader does what the code blocks of one page say.
type reader struct {
	*testing.T
	dir   string
	shown string // the path of the file that "cat" showed last
}

func (r *reader) shell(command, stdin string) (output string, status int) {
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir, cmd.Stdin = r.dir, strings.NewReader(stdin)
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		r.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

func (r *reader) write(text string) {
	if err := os.WriteFile(r.shown, []byte(text), 0o644); err != nil {
		r.Fatal(err)
	}
}

// console runs a transcript. A line "..." stands for any lines, and "$ cat FILE" of a new file creates it.
func (r *reader) console(text string) {
	for _, example := range regexp.MustCompile(`(?m)^\$ `).Split(text, -1)[1:] {
		command, want, _ := strings.Cut(example, "\n")
		if name, ok := strings.CutPrefix(command, "cat "); ok {
			r.shown = filepath.Join(r.dir, name)
			if _, err := os.Stat(r.shown); err != nil {
				r.write(want)
			}
		}
		got, _ := r.shell(command, "")
		pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllString(regexp.QuoteMeta(want), `(?:.*\n)*`)
		if !regexp.MustCompile(`^` + pattern + `$`).MatchString(got) {
			r.Errorf("$ %s\n%s\nwant\n%s", command, got, want)
		}
	}
}

// edit applies one hunk to the file that was shown last.
func (r *reader) edit(hunk string) {
	var before, after strings.Builder
	for line := range strings.Lines(hunk) {
		if line[0] != '+' {
			before.WriteString(line[1:])
		}
		if line[0] != '-' {
			after.WriteString(line[1:])
		}
	}
	text := string(must(os.ReadFile(r.shown)))
	if strings.Count(text, before.String()) != 1 {
		r.Fatalf("%s should hold this once:\n%s", r.shown, &before)
	}
	r.write(strings.Replace(text, before.String(), after.String(), 1))
}

// workflow runs the steps of a CI job, with this checkout for the version that it installs.
// The job must pass, and each kind of fault in the claims must stop it with its own status.
func (r *reader) workflow(text string) {
	if version := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindStringSubmatch(read(r.T, "go.mod"))[1]; !strings.Contains(text, `go-version: "`+version+`"`) {
		r.Errorf("the job should set up Go %s", version)
	}
	bin := r.TempDir()
	job := "set -e; PATH='" + bin + "':$PATH"
	for _, step := range regexp.MustCompile(`(?m)- run: (.*)`).FindAllStringSubmatch(text, -1) {
		if !strings.HasPrefix(step[1], "go install ") {
			job += "; " + step[1]
			continue
		}
		command := strings.TrimSuffix(step[1], "@latest")
		if !longtest.On() { // linking takes seconds, so only resolve the path, and use the test's own binary
			command = strings.Replace(command, "install", "list", 1)
		}
		install := exec.Command("sh", "-c", command)
		install.Env = append(os.Environ(), "GOBIN="+bin)
		if out, err := install.CombinedOutput(); err != nil {
			r.Fatalf("%s: %v\n%s", step[1], err, out)
		}
	}
	claims := string(must(os.ReadFile(r.shown)))
	defer r.write(claims)
	for added, want := range map[string]int{
		"":                        0,
		"claim unreported: 1 = 1": 1,
		"claim wrong: 1 = 2":      1,
		"claim unreadable: 1 =":   2,
		"claim bounded: for all n >= 0 up to 3: n >= 0": 3,
	} {
		r.write(claims + added)
		if out, status := r.shell(job, ""); status != want {
			r.Errorf("with %q the job exits with %d, not %d:\n%s", added, status, want, out)
		}
	}
}
