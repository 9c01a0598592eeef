package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/gfverify/gfverify/proofs"
)

// A folder of releases holds what one release promised:
//
//	files.txtar  its claims files and term files
//	runs.jsonl   command lines on those files, each with its exit status and JSON
//	surface.txt  its commands, flags, steps and exported Go names
const releases = "testdata/releases"

// A transcript is one line of runs.jsonl.
type transcript struct {
	Args   []string        `json:"args"`
	Status int             `json:"status"`
	Output json.RawMessage `json:"output,omitempty"`
}

func TestReleasesKeepWorking(t *testing.T) {
	folders, err := filepath.Glob(releases + "/*")
	if err != nil || len(folders) == 0 {
		t.Fatal("no releases", err)
	}
	now := surface(t, "../..", func(args ...string) (int, string) { return runOn(t.Context(), proofs.Paper(), args...) })
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			for line := range strings.Lines(string(must(os.ReadFile(folder + "/surface.txt")))) {
				if !slices.Contains(now, strings.TrimSpace(line)) {
					t.Errorf("gone or changed: %s", line)
				}
			}
			transcripts := readTranscripts(folder)
			enterFiles(t, folder)
			for _, then := range transcripts {
				// The paper of that release, since today's may have more to say.
				status, output := runOn(t.Context(), os.DirFS("proofs"), then.Args...)
				for _, broken := range then.broken(status, output) {
					t.Errorf("verify %s: %s", strings.Join(then.Args, " "), broken)
				}
			}
		})
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func readTranscripts(folder string) (all []transcript) {
	for line := range bytes.Lines(must(os.ReadFile(folder + "/runs.jsonl"))) {
		all = append(all, decode[transcript](line))
	}
	return all
}

func decode[T any](data []byte) (v T) { return must(v, json.Unmarshal(data, &v)) }

// enterFiles moves to a new folder that holds the release's files.
func enterFiles(t *testing.T, folder string) {
	files := must(txtar.ParseFile(folder + "/files.txtar"))
	t.Chdir(t.TempDir())
	if err := txtar.Write(files, "."); err != nil {
		t.Fatal(err)
	}
}

// isFree reports whether only the type of a field is promised. These fields hold
// prose, or depend on how a proof was found.
func isFree(object map[string]any, field string) bool {
	if field == "value" && object["verdict"] != nil {
		return true // eval gives a statement's detail as its value
	}
	return slices.Contains([]string{"detail", "reason", "missing", "certificates", "definitions", "derived", "markdown",
		"coq", "lemmas", "covered", "not_covered", "unchecked"}, field)
}

// flatten lists the values in a JSON tree by their paths. Below a free field it
// lists types, and all the items of an array share one path.
func flatten(into map[string]string, path string, tree any, free bool) {
	into[path] = fmt.Sprintf("a %T", tree)
	switch tree := tree.(type) {
	case map[string]any:
		for field, v := range tree {
			flatten(into, path+"."+field, v, free || isFree(tree, field))
		}
	case []any:
		for i, v := range tree {
			if free {
				flatten(into, path+"[]", v, true)
			} else {
				into[path] = fmt.Sprintf("%d items", len(tree))
				flatten(into, fmt.Sprintf("%s[%d]", path, i), v, false)
			}
		}
	default:
		if !free {
			into[path] = string(must(json.Marshal(tree)))
		}
	}
}

// broken lists the promises of the transcript that a new run does not keep.
func (then transcript) broken(status int, output string) (list []string) {
	want, got := map[string]string{}, map[string]string{}
	if then.Output != nil {
		var tree any
		if err := json.Unmarshal([]byte(output), &tree); err != nil {
			return []string{fmt.Sprintf("exit status %d and no JSON: %v", status, err)}
		}
		flatten(want, "", decode[any](then.Output), false)
		flatten(got, "", tree, false)
	}
	wantStatus := then.Status
	for _, path := range slices.Sorted(maps.Keys(want)) {
		claim, isVerdict := strings.CutSuffix(path, ".verdict")
		switch {
		case got[path] == want[path]:
		case isVerdict && isSharper(strings.Trim(want[path], `"`), strings.Trim(got[path], `"`)):
			wantStatus = statusOfVerdicts(got)
		case isVerdict:
			list = append(list, fmt.Sprintf("%s was %s and is %s", want[claim+".id"], want[path], got[path]))
		case got[path] == "":
			list = append(list, path+" is gone")
		default:
			list = append(list, fmt.Sprintf("%s was %s and is %s", path, want[path], got[path]))
		}
	}
	if status != wantStatus {
		list = append(list, fmt.Sprintf("the exit status is %d, not %d", status, wantStatus))
	}
	return list
}

// isSharper reports whether a verdict may replace another: only one that left the question open may change.
func isSharper(then, now string) bool {
	decided := now == "proved" || now == "refuted"
	return then == "checked" && decided || then == "undecided" && (decided || now == "checked" || now == "erratum")
}

func statusOfVerdicts(values map[string]string) int {
	for _, worst := range []struct {
		verdict string
		status  int
	}{{`"error"`, 2}, {`"refuted"`, 1}, {`"undecided"`, 3}} {
		for path, v := range values {
			if strings.HasSuffix(path, ".verdict") && v == worst.verdict {
				return worst.status
			}
		}
	}
	return 0
}

func TestABrokenPromiseIsNoticed(t *testing.T) {
	const output = `{"claims":[{"id":"a","verdict":"checked","detail":"so far","derived":[{"value":"1"}]},{"id":"b","verdict":"proved"}],"order":2}`
	then := transcript{Output: json.RawMessage(output)}
	for _, c := range []struct {
		old, new string
		status   int
		kept     bool
	}{
		{"so far", "up to 100", 0, true},
		{`"order":2`, `"order":2,"new":1`, 0, true},
		{`{"value":"1"}`, `{"subject":"s"},{"value":"2"}`, 0, true},
		{"checked", "proved", 0, true},
		{"checked", "refuted", 1, true},
		{"checked", "refuted", 0, false},
		{"checked", "undecided", 3, false},
		{"proved", "checked", 0, false},
		{"proved", "refuted", 1, false},
		{`"so far"`, `["so far"]`, 0, false},
		{`"value"`, `"text"`, 0, false},
		{`"order":2`, `"order":"2"`, 0, false},
		{`"order":2`, `"order":3`, 0, false},
		{`,{"id":"b","verdict":"proved"}`, "", 0, false},
		{"{", "", 0, false},
		{"", "", 3, false},
	} {
		if broken := then.broken(c.status, strings.Replace(output, c.old, c.new, 1)); (len(broken) == 0) != c.kept {
			t.Errorf("%s for %s, with status %d: %q", c.new, c.old, c.status, broken)
		}
	}
}
