package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/output/console"
)

func (a *app) evalCommand() *cobra.Command {
	var digits int
	cmd := &cobra.Command{
		Use:   "eval EXPR",
		Short: "Print the value of an expression",
		Long: "Eval prints the value of an expression of the claims language, or the verdict on a statement.\n" +
			"Unknown one-letter names, which digits may follow, are variables.\n\n" + functionList(),
		Example: `  verify eval 'factor(x^4 + 4y^4)'
  verify eval 'resultant(x^2 + y^2 - 1, x*y - 1, x)'
  verify eval 'radius(1/sqrt(1 - 6x + x^2))' --digits 40`,
		Args:        oneArgument("an expression"),
		Annotations: map[string]string{takesFormula: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if digits < 0 {
				return errors.New("--digits cannot be negative")
			}
			return a.eval(cmd.Context(), args[0], digits)
		},
	}
	cmd.Flags().IntVar(&digits, "digits", 0, "print numbers as decimals with so many digits")
	return cmd
}

func functionList() string {
	var text strings.Builder
	text.WriteString("Functions:")
	for _, topic := range builtin.Topics() {
		var usages []string
		for _, f := range topic.Functions {
			usages = append(usages, strings.ReplaceAll(f.Usage, " ", ""))
		}
		fmt.Fprintf(&text, "\n  %s\n%s", topic.Title, console.Wrap(strings.Join(usages, " "), "    "))
	}
	return text.String()
}

func (a *app) eval(ctx context.Context, expr string, digits int) error {
	p := a.startProgress("evaluating", 0)
	stop := sync.OnceFunc(p.stop)
	defer stop()
	verdict, err := checker.InTime(ctx, a.timeout, func(ctx context.Context) (checker.Verdict, error) {
		v, err := checker.Eval(ctx, expr, a.reader(ctx))
		if err != nil {
			return "", err
		}
		stop()
		var reading string
		if v.Verdict() != "" {
			reading = v.Reading()
		}
		if a.json {
			var text strings.Builder
			if err := v.Print(&text, digits); err != nil {
				return "", err
			}
			return v.Verdict(), printJSON(a.stdout, struct {
				Value   string          `json:"value"`
				Verdict checker.Verdict `json:"verdict,omitempty"`
				Reading string          `json:"reading,omitempty"`
			}{text.String(), v.Verdict(), reading})
		}
		out := bufio.NewWriterSize(a.stdout, 1<<16)
		if err := v.Print(out, digits); err != nil {
			return "", err
		}
		if v.Verdict() == checker.Refuted && console.Respelled(expr, reading) {
			defer a.say("read as: %s", reading)
		}
		return v.Verdict(), errors.Join(out.WriteByte('\n'), out.Flush())
	})
	if err != nil {
		return err
	}
	return a.exitFor(verdict)
}
