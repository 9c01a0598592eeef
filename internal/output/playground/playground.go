// Package playground answers the page in web/. It carries out one request with the code behind
// the commands, and reports as it goes, in events that web/src/protocol.ts describes to the page.
package playground

import (
	"context"
	"fmt"
	"time"

	"github.com/gfverify/gfverify/internal/lang/builtin"
	"github.com/gfverify/gfverify/internal/lang/oeis"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// timeout is the time for each claim or computation, as in the command.
const timeout = 5 * time.Minute

// A Request is one thing to do.
type Request struct {
	Action   string `json:"action"`
	Files    []File `json:"files"`    // for check, report and coq
	Text     string `json:"text"`     // for analyze, guess and oeis; for decode, the name of the file
	Starting string `json:"starting"` // for analyze
	Bytes    []byte `json:"bytes"`    // for decode
}

// A File is a named text.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// An Event is a piece of the answer. One of its fields is set.
type Event struct {
	Claims     []Heading    `json:"claims,omitempty"` // before their results
	Result     *Result      `json:"result,omitempty"`
	Section    *Section     `json:"section,omitempty"`
	Entry      *oeis.Report `json:"entry,omitempty"`
	Summary    string       `json:"summary,omitempty"`
	Fault      *Fault       `json:"fault,omitempty"`
	File       *File        `json:"file,omitempty"`
	Vocabulary *Vocabulary  `json:"vocabulary,omitempty"`
}

// Run carries out a request. It calls emit from one goroutine at a time.
func Run(ctx context.Context, request Request, emit func(Event)) {
	action := map[string]func(context.Context, Request, func(Event)) error{
		"check": check, "report": writeReport, "coq": writeCoq,
		"analyze": analyze, "guess": guessEquations, "oeis": audit,
		"decode": decode, "vocabulary": vocabulary,
	}[request.Action]
	if action == nil {
		complain(fmt.Errorf("there is no action %q", request.Action), emit)
	} else if err := action(ctx, request, emit); err != nil {
		complain(err, emit)
	}
}

// decode reads the bytes of a file as the command would.
func decode(_ context.Context, request Request, emit func(Event)) error {
	source, err := syntax.Decode(request.Text, request.Bytes)
	if err == nil {
		emit(Event{File: &File{source.Name, source.Text}})
	}
	return err
}

// A Vocabulary is what an editor highlights and completes.
type Vocabulary struct {
	Statements []string   `json:"statements"`
	Keywords   []string   `json:"keywords"`
	Functions  []Function `json:"functions"`
}

// A Function is a row of the table of built-in functions.
type Function struct {
	Name    string `json:"name"`
	Usage   string `json:"usage"`
	Meaning string `json:"meaning"`
}

func vocabulary(_ context.Context, _ Request, emit func(Event)) error {
	var v Vocabulary
	v.Statements, v.Keywords = syntax.Keywords()
	for _, topic := range builtin.Topics() {
		for _, f := range topic.Functions {
			v.Functions = append(v.Functions, Function{f.Name(), f.Usage, f.Meaning})
		}
	}
	emit(Event{Vocabulary: &v})
	return nil
}
