// Package gptest lets tests ask PARI/GP for a second opinion.
package gptest

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"
)

// Run gives the script to gp and returns the lines that it printed. It skips
// the test where gp is not installed, and fails it if gp reports an error.
//
// As at gp's prompt, a statement ends with its line unless it is in braces.
// The variables x, y, z, t, u, v have that order of priority.
func Run(t testing.TB, script string) []string {
	t.Helper()
	path, err := exec.LookPath("gp")
	if err != nil {
		t.Skip("gp is not installed")
	}
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), path, "-q", "-f", "-s", "64M", "-D", "parisizemax=1G", "-D", "debugmem=0")
	cmd.Stdin = strings.NewReader("[x, y, z, t, u, v];\n" + script + "\n")
	cmd.Stdout, cmd.Stderr = &out, &complaints
	if err := cmd.Run(); err != nil {
		t.Fatalf("gp: %v\n%s", err, &complaints)
	}
	for line := range strings.Lines(complaints.String()) {
		if strings.Contains(line, "***") && !strings.Contains(line, "Warning") {
			t.Fatalf("gp: %s", &complaints)
		}
	}
	if out.Len() == 0 {
		return nil
	}
	return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
}
