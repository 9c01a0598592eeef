package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// version is set by the linker in a release build.
var version string

// An app is one run of the program: its streams and its common flags.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	paper          fs.FS

	json    bool
	strict  bool
	timeout time.Duration
}

// An exitStatus ends the run with that status and no further message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "verify",
		Short: "Prove or refute claims about polynomials, generating functions and sequences",
		Long: `Verify proves or refutes claims about polynomials, generating functions and sequences, in exact
arithmetic.

The exit status is 2 for bad input or a claim without meaning, else 1 if a claim is refuted, else 3 if
one is undecided, or with --strict only checked, else 0.`,
		Example: `  verify all
  verify check catalan.claims
  verify analyze 'A = 1 + x*A^2'`,
		Version:       versionText(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("verify {{.Version}}\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.BoolVar(&a.strict, "strict", false, "exit with status 3 if a statement is only checked")
	flags.DurationVar(&a.timeout, "timeout", 5*time.Minute, "time for each claim or computation; 0 for no limit")
	limits := map[limit.Kind]*int{}
	for _, kind := range limit.Kinds() {
		limits[kind] = flags.Int(kind.Flag(), kind.Default(), kind.Meaning())
	}
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		ctx := cmd.Context()
		for _, kind := range limit.Kinds() {
			if *limits[kind] < 1 {
				return fmt.Errorf("--%s must be positive", kind.Flag())
			}
			ctx = kind.With(ctx, *limits[kind])
		}
		cmd.SetContext(limit.WatchMemory(ctx))
		return nil
	}
	root.AddCommand(
		a.allCommand(),
		a.listCommand(),
		a.stepCommand(),
		a.checkCommand(),
		a.evalCommand(),
		a.reportCommand(),
		a.exportCommand(),
		a.termsCommand(),
		a.analyzeCommand(),
		a.guessCommand(),
		a.recurrenceCommand(),
		a.cogrowthCommand(),
		a.oeisCommand(),
	)
	return root
}

func versionText() string {
	text := version
	if info, ok := debug.ReadBuildInfo(); ok && text == "" {
		text = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, arithmetic: %s)", strings.Trim(text, "()"), runtime.Version(), bigint.Backend())
}

// run carries out a command line and returns the exit status.
func (a *app) run(ctx context.Context, args []string) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	root := a.rootCommand()
	root.SetArgs(protectFormulas(root, args))
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	err := root.ExecuteContext(ctx)
	var status exitStatus
	if err == nil || errors.As(err, &status) {
		return int(status)
	}
	a.complain(err)
	if limit.IsUndecided(err) {
		return checker.Undecided.ExitCode()
	}
	return checker.Error.ExitCode()
}

// say prints a message that is not a result.
func (a *app) say(format string, args ...any) { _, _ = fmt.Fprintf(a.stderr, format+"\n", args...) }

// complain prints an error, with its line and a caret if it has a position.
func (a *app) complain(err error) {
	if several, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range several.Unwrap() {
			a.complain(err)
		}
		return
	}
	var placed *syntax.Error
	if errors.As(err, &placed) {
		_, _ = fmt.Fprintf(a.stderr, "%v\n%s\n", err, strings.TrimRight(placed.Excerpt(), "\n"))
	} else {
		_, _ = fmt.Fprintln(a.stderr, "verify:", err)
	}
}

// takesFormula marks, in its annotations, a command whose argument may begin with a minus sign.
const takesFormula = "formula"

// protectFormulas moves behind "--" an argument that begins with a minus sign
// but is neither one of the command's flags nor the value of one.
func protectFormulas(root *cobra.Command, args []string) []string {
	if slices.Contains(args, "--") {
		return args
	}
	at := slices.IndexFunc(args, func(arg string) bool {
		return slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == arg })
	})
	if at < 0 {
		return args
	}
	cmd, _, err := root.Find(args[at : at+1])
	if err != nil || cmd.Annotations[takesFormula] == "" {
		return args
	}
	flagLike := regexp.MustCompile(`^(?:--([a-z][a-z-]+)(=.*)?|-([a-z])(=?\d+)?)$`)
	var kept, formulas []string
	for i := 0; i < len(args); i++ {
		m := flagLike.FindStringSubmatch(args[i])
		switch {
		case m != nil && (m[1] != "" || m[3] == "h" || cmd.Flags().ShorthandLookup(m[3]) != nil):
			flag := cmd.Flag(m[1])
			if m[3] != "" {
				flag = cmd.Flags().ShorthandLookup(m[3])
			}
			if kept = append(kept, args[i]); flag != nil && flag.NoOptDefVal == "" && m[2]+m[4] == "" {
				if i++; i == len(args) {
					return kept // cobra says that the value is missing
				}
				kept = append(kept, args[i])
			}
		case strings.HasPrefix(args[i], "-"):
			formulas = append(formulas, args[i])
		default:
			kept = append(kept, args[i])
		}
	}
	return slices.Concat(kept, []string{"--"}, formulas)
}

// oneArgument demands one argument, and names it if it is missing.
func oneArgument(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 1 {
			return nil
		}
		if len(args) == 0 {
			return fmt.Errorf("%s needs %s; see %s --help", cmd.Name(), name, cmd.CommandPath())
		}
		return fmt.Errorf("%s takes %s as one argument and got %d; put it in quotes", cmd.Name(), name, len(args))
	}
}

// work runs one computation under --timeout and Ctrl-C, with progress on a terminal.
func work[T any](ctx context.Context, a *app, label string, compute func(context.Context) (T, error)) (T, error) {
	p := a.startProgress(label, 0)
	defer p.stop()
	return checker.InTime(ctx, a.timeout, compute)
}

func printJSON[T any](w io.Writer, result T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}
