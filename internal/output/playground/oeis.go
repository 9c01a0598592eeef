package playground

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/lang/oeis"
)

func audit(ctx context.Context, request Request, emit func(Event)) error {
	entries, err := oeis.AuditText(ctx, request.Text, oeis.Options{Explain: true, Timeout: timeout})
	if err != nil {
		return err
	}
	count := map[oeis.Verdict]int{}
	for _, entry := range entries {
		if entry.Fault != "" {
			complain(errors.New(entry.Fault), emit)
		}
		if entry.Fault == "" || len(entry.Statements) > 0 {
			emit(Event{Entry: &entry})
		}
		for _, s := range entry.Statements {
			count[s.Verdict]++
		}
	}
	var tally []string
	for _, verdict := range oeis.Verdicts() {
		if count[verdict] > 0 {
			tally = append(tally, fmt.Sprintf("%d %s", count[verdict], verdict))
		}
	}
	if tally != nil {
		emit(Event{Summary: "Statements: " + strings.Join(tally, ", ")})
	}
	return nil
}
