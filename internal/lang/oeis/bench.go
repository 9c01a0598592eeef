package oeis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A bench checks claims that share some definitions, which are worked out only once.
type bench struct {
	shared    []string
	workspace *checker.Workspace
	loader    *syntax.Loader

	mutex sync.Mutex
	texts []string // the file i is named by its number
}

const variableLine = "var x"

func newBench(shared []string) *bench {
	b := &bench{shared: merged([]string{variableLine}, shared), workspace: checker.NewWorkspace()}
	b.texts = []string{strings.Join(b.shared, "\n")}
	b.loader = syntax.NewLoader(eval.Config(func(name string) ([]byte, error) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		return []byte(b.texts[*number(name)]), nil
	}))
	return b
}

// merged joins lists of definitions, and keeps the first of equal ones.
func merged(lists ...[]string) (all []string) {
	for _, line := range slices.Concat(lists...) {
		if !slices.Contains(all, line) {
			all = append(all, line)
		}
	}
	return all
}

// A claim is a statement in the claims language with the definitions that it needs.
type claim struct {
	lines     []string
	statement string
}

func (b *bench) parse(ctx context.Context, c claim) (*syntax.Claim, error) {
	own := merged(b.shared, c.lines)[len(b.shared):]
	b.mutex.Lock()
	name := fmt.Sprint(len(b.texts))
	b.texts = append(b.texts, "include \"0\"\n"+strings.Join(own, "\n")+"\nclaim line: "+c.statement)
	b.mutex.Unlock()
	file, err := b.loader.Load(ctx, name)
	if err != nil {
		return nil, err
	}
	return file.Claims[0], nil
}

// decide seeks a proof or a refutation, and makes no search.
func (b *bench) decide(ctx context.Context, c claim) *checker.Result {
	parsed, err := b.parse(ctx, c)
	if err != nil {
		return &checker.Result{Verdict: checker.Error, Err: err}
	}
	return b.workspace.CheckOne(prove.WithoutSearch(ctx), parsed)
}

// causeOf is the text of an error without its position, which is one in a text that the reader has not seen.
func causeOf(err error) string {
	if placed := (*syntax.Error)(nil); errors.As(err, &placed) {
		err = placed.Err
	}
	return err.Error()
}

// listedLines defines the listed terms of an entry, as the function listed+suffix.
func listedLines(e *entry, suffix string) []string {
	return []string{
		fmt.Sprintf("let data%s = [%s]", suffix, strings.Join(e.terms, ", ")),
		fmt.Sprintf("let listed%s(n) = data%[1]s[n + %d]", suffix, 1-e.offset),
	}
}

// written returns a claim of the reading, with own for the sequence and a prefix before the A-numbers of others.
func (r *reading) written(statement, own, prefix string) claim {
	names := strings.NewReplacer("@A", prefix+"A", "@gf", prefix+"gf", "@", own)
	c := claim{helpersFor(strings.Join(r.lines, " ") + " " + statement), names.Replace(statement)}
	for _, line := range r.lines {
		c.lines = append(c.lines, names.Replace(line))
	}
	return c
}

// onTerms returns a claim of the reading in which every sequence is its listed terms.
func (s *sheet) onTerms(r *reading, statement string) claim {
	c := r.written(statement, "listed", "listed")
	for _, id := range r.refs {
		other := s.library.find(id)
		lines := listedLines(other, id)
		if name := "listedgf" + id; mentions(strings.Join(c.lines, " "), name) {
			lines = append(lines, fmt.Sprintf("let %s = sum(listed%s(n)*x^n for n in %d..%d)", name, id, other.offset, other.last()))
		}
		c.lines = merged(lines, c.lines)
	}
	return c
}

var letterN = compile(`\bn\b`)

// quantified states the reading from one index on, and up to another unless that is nil.
func (r *reading) quantified(from int, to *int) string {
	head := fmt.Sprintf("for all %s >= %d", r.index, from)
	filters := r.scope.filters
	switch {
	case to != nil:
		head = fmt.Sprintf("for %s in %d..%d", r.index, from, *to)
		if r.scope.primes {
			filters = append(slices.Clip(filters), "prime(n)")
		}
	case r.scope.primes:
		head = fmt.Sprintf("for all primes %s >= %d", r.index, from)
	}
	return head + whereClause(filters, r.index) + ": " + r.body
}

func whereClause(filters []string, index string) string {
	if filters == nil {
		return ""
	}
	return " where " + letterN.swap(strings.Join(filters, " and "), index)
}
