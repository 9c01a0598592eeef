// Verify proves or refutes claims about polynomials, generating functions and
// sequences in exact arithmetic. Run "verify --help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/gfverify/gfverify/proofs"
)

// gcPercent trades memory for time: exact arithmetic makes many short-lived values.
const gcPercent = 300

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, paper: proofs.Paper()}
	os.Exit(a.run(ctx, os.Args[1:]))
}
