// Verify proves or refutes claims about polynomials and algebraic generating
// functions in exact arithmetic. Run "verify --help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"

	"github.com/gfverify/gfverify/proofs"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, paper: proofs.Paper()}
	os.Exit(a.run(ctx, os.Args[1:]))
}
