package checker

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gfverify/gfverify/internal/base/longtest"
	"github.com/gfverify/gfverify/internal/base/trace"
	"github.com/gfverify/gfverify/internal/lang/prove"
)

// A family writes claims of one kind, whose truth is known without the code under test.
type family struct {
	write func(*generator)
	// decided is the least percentage that must be proved or refuted. The rest may be left open.
	decided int
	// arguments are pieces of the details that must occur, for the arguments within one method.
	arguments []string
	searched  bool // a statement that no method decides goes to the search
}

func families() map[string]family {
	return map[string]family{
		"algebraic":      {write: algebraicClaims, decided: 100},
		"transcendental": {write: transcendentalClaims, decided: 90, arguments: []string{"differential equation"}},
		"differential":   {write: differentialClaims, decided: 66, arguments: []string{"whose solution is unique"}},
		"catalytic":      {write: catalyticClaims, decided: 100},
		"finite":         {write: finiteClaims, decided: 100},
		"dominance":      {write: dominanceClaims, decided: 90},
		"recurrences":    {write: recurrenceClaims, decided: 75, arguments: []string{"by a recurrence"}},
		"indices":        {write: severalIndexClaims, decided: 75, arguments: []string{"identity of generating functions", "signs of the factors"}},
		"inequalities":   {write: inequalityClaims, decided: 50, arguments: []string{"induction", "expansion"}},
		"congruences":    {write: congruenceClaims, decided: 60, arguments: []string{"finite automaton", "every coefficient"}},
		"primes":         {write: primeClaims, decided: 50, arguments: []string{"one argument for the large ones"}},
		"far":            {write: farClaims, decided: 90},
		"asymptotics":    {write: asymptoticClaims, decided: 90},
		"search":         {write: searchedClaims, decided: 50, searched: true},
	}
}

// A generated claim comes with what is known of it.
type generated struct {
	statement string
	// want is the right verdict, or empty if only some cases are known.
	want Verdict
	// firstFailure is the least index at which it fails, or else it holds below reach. Either may be 0, for unknown.
	firstFailure, reach int
}

// fault says what is wrong with a result, or returns "".
func (c generated) fault(r *Result) string {
	at := -1
	if m := regexp.MustCompile(`^(?:first )?at [np] = (\d+)`).FindStringSubmatch(r.Detail); m != nil {
		at, _ = strconv.Atoi(m[1]) // a huge index becomes the greatest int
	}
	switch {
	case strings.Contains(r.Detail, "internal fault"):
		return "a fault"
	case r.Verdict == Checked || r.Verdict == Undecided:
		return ""
	case r.Verdict != c.want && (c.want != "" || r.Verdict == Error):
		return "a wrong verdict"
	case at >= 0 && (at < max(c.firstFailure, c.reach) || c.firstFailure > 0 && at > c.firstFailure && strings.HasPrefix(r.Detail, "first")):
		return "a wrong witness"
	}
	return ""
}

type generator struct {
	*rand.Rand
	definitions strings.Builder
	claims      []generated
	names       int
}

func (g *generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g *generator) nonzero() int { return (g.IntN(4) + 1) * (1 - 2*g.IntN(2)) }

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func some[T any](g *generator, count int, choices ...T) []T {
	g.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	return choices[:count]
}

func (g *generator) define(format string, args ...any) {
	fmt.Fprintf(&g.definitions, format+"\n", args...)
}

// number declares a random integer.
func (g *generator) number(name string, low, high int) int {
	n := g.between(low, high)
	g.define("let %s = %d", name, n)
	return n
}

func (g *generator) holds(format string, args ...any) {
	g.claims = append(g.claims, generated{statement: fmt.Sprintf(format, args...), want: Proved})
}

func (g *generator) fails(format string, args ...any) { g.failsAt(0, format, args...) }

func (g *generator) failsAt(first int, format string, args ...any) {
	g.claims = append(g.claims, generated{statement: fmt.Sprintf(format, args...), want: Refuted, firstFailure: first})
}

// compared states a claim whose cases below reach are worked out by the test.
func (g *generator) compared(statement string, from, reach int, holds func(n int) bool) {
	for n := from; n < reach; n++ {
		if !holds(n) {
			g.failsAt(n, "%s", statement)
			return
		}
	}
	g.claims = append(g.claims, generated{statement: statement, reach: reach})
}

// check decides the claims of a family, and notes which methods took part in which verdicts.
func (f family) check(t *testing.T, note func(method string, verdict Verdict)) {
	ctx := t.Context()
	if !f.searched {
		ctx = prove.WithoutSearch(ctx)
	}
	counts, total, details := map[Verdict]int{}, 0, ""
	for seed := range longtest.Rounds(2) {
		g := &generator{Rand: rand.New(rand.NewPCG(7, uint64(seed)))}
		f.write(g)
		text := g.definitions.String()
		for i, c := range g.claims {
			text += fmt.Sprintf("claim c%d: %s\n", i, c.statement)
		}
		claims, err := claimsIn(ctx, text)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		workspace := &Workspace{Timeout: 2 * time.Minute}
		for i, claim := range claims {
			var methods sync.Map
			r := workspace.CheckOne(trace.With(ctx, func(name string) { methods.Store(name, true) }), claim)
			for name := range methods.Range {
				note(name.(string), r.Verdict)
			}
			counts[r.Verdict]++
			total, details = total+1, details+r.Detail
			if fault := g.claims[i].fault(r); fault != "" {
				t.Errorf("seed %d has %s:\n%s%+v\n%s: %s", seed, fault, &g.definitions, g.claims[i], r.Verdict, r.Detail)
			} else if r.Verdict == Undecided || r.Verdict == Checked {
				t.Logf("seed %d leaves open %.200s: %s", seed, r.Statement(), r.Detail)
			}
		}
	}
	if t.Log(counts); 100*(counts[Proved]+counts[Refuted]) < f.decided*total {
		t.Errorf("under %d%% are decided", f.decided)
	}
	for _, argument := range f.arguments {
		if !strings.Contains(details, argument) {
			t.Errorf("no detail has %q", argument)
		}
	}
}

// listed returns the names in the list that a function of a Go file returns.
func listed(t *testing.T, path, function string) []string {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	list := regexp.MustCompile(`func ` + function + `\(\) \S+ \{\s+return \S+\{([\w\s,]+)\}`).FindSubmatch(source)
	if list == nil {
		t.Fatalf("%s has no list %s", path, function)
	}
	return strings.Fields(strings.ReplaceAll(string(list[1]), ",", " "))
}

func TestGeneratedClaimsGetNoWrongVerdict(t *testing.T) {
	t.Parallel()
	verdicts, ran := map[string][]Verdict{}, 0
	for _, name := range slices.Sorted(maps.Keys(families())) {
		t.Run(name, func(t *testing.T) {
			ran++
			families()[name].check(t, func(method string, verdict Verdict) { verdicts[method] = append(verdicts[method], verdict) })
		})
	}
	if ran < len(families()) {
		return // -run chose some
	}
	for _, method := range listed(t, "../prove/prove.go", "methods") {
		holds := slices.Contains(verdicts[method], Proved) || method == "bySearch" && slices.Contains(verdicts[method], Checked)
		if !holds || !slices.Contains(verdicts[method], Refuted) {
			t.Errorf("%s needs a generated claim that holds and one that fails", method)
		}
	}
	for _, solver := range listed(t, "../solve/solve.go", "solvers") {
		if !slices.Contains(verdicts[solver], Proved) {
			t.Errorf("no generated claim rests on the solver %s", solver)
		}
	}
}
