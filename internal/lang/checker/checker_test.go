package checker

import (
	"context"
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/builtin"
)

func checkText(t testing.TB, workspace *Workspace, text string) []*Result {
	t.Helper()
	files, err := FromFS(fstest.MapFS{"t.claims": {Data: []byte(text)}}).Load(context.Background())
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return workspace.CheckFiles(context.Background(), files, nil)
}

func TestExpectedVerdicts(t *testing.T) {
	files, err := FromFS(os.DirFS("testdata")).Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		workspace := &Workspace{Explain: true, Timeout: time.Minute}
		for _, r := range workspace.Check(t.Context(), file.Claims, nil) {
			want := regexp.MustCompile(`# expect (\S+) ?(.*)`).FindStringSubmatch(file.Source.Text[r.Claim.Start:])
			if !slices.Contains(strings.Split(want[1], "|"), string(r.Verdict)) || !strings.Contains(r.Detail, want[2]) || strings.Contains(r.Detail, "internal fault") {
				t.Errorf("%s: %s: %s\nwant %s with %q", r.Claim.ID, r.Verdict, r.Detail, want[1], want[2])
			}
		}
	}
}

func TestUnusedDefinitionWithoutMeaningIsAnError(t *testing.T) {
	results := checkText(t, NewWorkspace(), "var x\nseries A: A^2 = x\nclaim fine: x = x\n")
	if len(results) != 2 || results[0].Verdict != Proved || Worst(results) != Error || !strings.Contains(results[1].Detail, "t.claims:2:") {
		t.Errorf("got %s", Tally(results))
	}
}

func TestTimeoutLeavesOtherClaimsAlone(t *testing.T) {
	results := checkText(t, &Workspace{Timeout: time.Second}, "claim slow: for m in 1..10^6, n in 1..10^6: m > 0\nclaim quick: 1 < 2\n")
	if results[0].Verdict != Undecided || !strings.Contains(results[0].Detail, "--timeout") || results[1].Verdict != Proved {
		t.Errorf("got %s: %s", Tally(results), results[0].Detail)
	}
}

func TestInTimeSurvivesFaultsAndStuckWork(t *testing.T) {
	if _, err := InTime(t.Context(), 0, func(context.Context) (int, error) { panic("broken") }); !limit.IsUndecided(err) {
		t.Errorf("a panic gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := InTime(ctx, 0, func(context.Context) (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, errors.New("too late")
	})
	if err == nil || err.Error() != "interrupted" {
		t.Errorf("an interrupt gave %v", err)
	}
}

func TestEveryFunctionRefusesWrongArguments(t *testing.T) {
	text := "var x\ngroup G = <a, b | a^2, b^3>\n"
	samples := []string{"0", "-3", "1/2", "x", "sqrt(1-x)", "sqrt(2)", "[]", "[x, 1]", `"a"`, "G", "ab", "1.4...", "(x = 1)"}
	for name := range builtin.Names() {
		f := builtin.Named(name)
		for n := 1; n <= 5; n++ {
			for i := 0; f.Accepts(n) && i < len(samples)*3; i++ {
				args := make([]string, n)
				for j := range args {
					args[j] = samples[(i+j*(i/len(samples))*3)%len(samples)]
				}
				if name == "limit" {
					args[1] = "n" // it binds its index
				}
				text += "claim c" + strings.Join([]string{name, string(rune('0' + n)), string(rune('a' + i/26)), string(rune('a' + i%26))}, "-") +
					": " + name + "(" + strings.Join(args, ", ") + ") = 1\n"
			}
		}
	}
	for _, r := range checkText(t, &Workspace{Explain: true}, text) {
		if strings.Contains(r.Detail, "internal fault") || r.Detail == "" {
			t.Errorf("%s: %s", r.Statement(), r.Detail)
		}
	}
}

func TestFormulaMayDefineASeriesAfterWhere(t *testing.T) {
	s, err := Formula(t.Context(), "g/(3-2*g) where g = 1+x*g^3", nil)
	if err != nil {
		t.Fatal(err)
	}
	// These are the numbers binomial(3n, n).
	if terms, err := s.Series.Expand(t.Context(), 4); err != nil || terms.String() != "84*x^3 + 15*x^2 + 3*x + 1" {
		t.Errorf("got %v, %v", terms, err)
	}
}
