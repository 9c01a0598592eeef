package oeis

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/memo"
	"github.com/gfverify/gfverify/internal/lang/checker"
)

// A Verdict is what became of a statement.
type Verdict string

// The verdicts.
const (
	Base     Verdict = "base"     // the formula that the others are measured against
	Proved   Verdict = "proved"   // it follows from the base for every n in its range
	Checked  Verdict = "checked"  // it agrees with all the listed terms
	Conflict Verdict = "conflict" // it agrees with them, but contradicts a base that is not the name
	Refuted  Verdict = "refuted"  // it contradicts a listed term, or the name
	Skipped  Verdict = "skipped"  // it was not read, or its reading is in doubt
)

// Verdicts lists them in the order of a tally.
func Verdicts() []Verdict { return []Verdict{Base, Proved, Checked, Conflict, Refuted, Skipped} }

// A Report is the audit of one entry.
type Report struct {
	ID         string      `json:"id"`
	Name       string      `json:"name"`
	File       string      `json:"file"`
	LastIndex  int         `json:"last_index"`
	Statements []Statement `json:"statements"`
	// Fault says why the entry, its file or its b-file could not be read. Only with the last are there statements.
	Fault   string `json:"error,omitempty"`
	Warning string `json:"warning,omitempty"`
	// Claims is the entry as a claims file, if that was asked for.
	Claims string `json:"claims,omitempty"`
}

// A Statement is one statement of an entry with its verdict.
type Statement struct {
	Line         int      `json:"line"`
	Text         string   `json:"text"`
	Verdict      Verdict  `json:"verdict"`
	Detail       string   `json:"detail"`
	FirstFailure *int     `json:"first_failure,omitempty"`
	Conjecture   bool     `json:"conjecture,omitempty"`
	Argument     []string `json:"argument,omitempty"` // for a reader, a step a line, if that was asked for

	claim claim // what was judged
}

// Options say what is audited and how. The zero value audits everything.
type Options struct {
	Only    []string      // A-numbers; the other entries are only referred to
	Explain bool          // fill in the arguments
	Claims  bool          // fill in the claims files
	Effort  int           // multiplies the work for each statement
	Timeout time.Duration // for each computation, unless 0
}

type auditor struct {
	library *Library
	options Options
	cited   *memo.Table[string, []string] // the bases of the entries that others refer to
}

// valueMegabytes bounds one value, so that a formula such as 2^2^n cannot fill the memory.
const valueMegabytes = 4

// Audit judges the entries, several at a time, and hands over their reports in order.
// It ends early if emit returns an error or ctx ends.
func (l *Library) Audit(ctx context.Context, options Options, emit func(Report) error) error {
	ctx, cancel := context.WithCancel(limit.Size.With(ctx, min(limit.Size.Of(ctx), valueMegabytes*max(options.Effort, 1))))
	defer cancel()
	a := &auditor{l, options, &memo.Table[string, []string]{}}
	// Workers may run ahead of one slow entry, by a bounded number.
	pending, workers := make(chan chan []Report, 256), make(chan struct{}, runtime.GOMAXPROCS(0))
	go func() {
		defer close(pending)
		for i := 0; i < l.Len() && ctx.Err() == nil; i++ {
			if id := l.slots[i].id; options.Only != nil && id != "" && !slices.Contains(options.Only, id) {
				continue
			}
			done := make(chan []Report, 1)
			pending <- done
			workers <- struct{}{}
			go func() {
				done <- a.reportsAt(ctx, i)
				<-workers
			}()
		}
	}()
	var err error
	for done := range pending {
		for _, report := range <-done {
			if err == nil && ctx.Err() != nil {
				err = limit.Undecided("the audit was cut short: %v", context.Cause(ctx))
			} else if err == nil {
				err = emit(report)
			}
		}
		if err != nil {
			cancel()
		}
	}
	return err
}

func (a *auditor) reportsAt(ctx context.Context, i int) (reports []Report) {
	for _, s := range a.library.entriesAt(i) {
		report, err := Report{}, s.fault
		if err == nil {
			report, err = checker.InTime(ctx, 0, func(ctx context.Context) (Report, error) { return a.report(ctx, s.entry), nil })
		}
		if err != nil {
			report = Report{ID: s.id, File: s.file, Statements: []Statement{}, Fault: err.Error()}
		}
		reports = append(reports, report)
	}
	return reports
}

func (a *auditor) report(ctx context.Context, e *entry) Report {
	e, err := a.library.withBFile(e)
	s := a.newSheet(e)
	report := Report{ID: e.id, Name: e.name.text, File: e.file, LastIndex: e.last(), Statements: s.judge(ctx), Warning: e.warning}
	if err != nil {
		report.Fault = "the b-file is not used: " + err.Error()
	}
	if a.options.Claims {
		report.Claims = s.claimsFile(report.Statements)
	}
	return report
}

// AuditText audits the entries in a pasted text of any format. It returns an error if the text holds none.
func AuditText(ctx context.Context, text string, options Options) (reports []Report, err error) {
	const name = "<text>"
	library := Open(func(string) ([]byte, error) { return []byte(text), nil }, name)
	if first := library.slots[0]; first.id == "" {
		return nil, first.fault
	}
	err = library.Audit(ctx, options, func(r Report) error {
		reports = append(reports, r)
		return nil
	})
	return reports, err
}
