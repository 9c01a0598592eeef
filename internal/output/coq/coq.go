// Package coq writes certificates as a Coq file that needs only the standard
// library, and uses no axiom.
package coq

import (
	"context"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/output/console"
)

// A Step is a claim with the lemmas behind it.
type Step struct {
	ID, Description string
	certificate.Support
}

// An Export is a Coq file and what it covers. Each step is either covered, in
// every part, or not covered. Those of the latter that have lemmas are also partly covered.
// A covered step is also stated if its lemmas are the claim itself.
type Export struct {
	Source        string   `json:"-"`
	Lemmas        int      `json:"lemmas"`
	Stated        []string `json:"stated"`
	Covered       []string `json:"covered"`
	PartlyCovered []string `json:"partly_covered"`
	NotCovered    []string `json:"not_covered"`
	TooLarge      []string `json:"too_large"`
	Gaps          []Gap    `json:"gaps"`
	Unchecked     []string `json:"unchecked"`
}

// A Gap is what the lemmas of a step leave out.
type Gap struct {
	ID   string   `json:"id"`
	Left []string `json:"left"`
}

// unchecked is what no lemma speaks of, even in a covered step.
func unchecked() []string {
	return []string{
		"that a lemma says what its claim does: verify writes out definitions, multiplies out the equations in an implication, and simplifies a divisor that holds fractions",
		"that a claim has a value throughout its range: in Coq a division by 0, or the factorial of a negative number, gives 0",
		"the choice of branch: that a series is the root meant, and that side conditions are nonzero series",
		"that a hypothesis is the equation of its series, where verify derived it from a system or by substitution",
		"analytic continuation: which polynomial and which root give a radius or a sum, and the asymptotics",
		"the counting of words, and that a derived equation is that of its words",
		"that a factor is irreducible, and the constant and the extra factors of a resultant, a discriminant or an elimination",
	}
}

// Summary says in a few lines what Coq checks and what it does not.
func (e Export) Summary() string {
	text := fmt.Sprintf("Lemmas: %d. Steps: %d.\n", e.Lemmas, len(e.Covered)+len(e.NotCovered))
	list := func(heading string, steps []string) {
		if len(steps) > 0 {
			text += "\n" + console.Wrap(fmt.Sprintf("%s (%d): %s.", heading, len(steps), strings.Join(steps, ", ")), "") + "\n"
		}
	}
	without := func(all, some []string) []string {
		return slices.DeleteFunc(slices.Clone(all), func(id string) bool { return slices.Contains(some, id) })
	}
	list("Lemmas state the claim itself, from its definitions, for", e.Stated)
	list("Lemmas cover the algebra of every part of", without(e.Covered, e.Stated))
	list("They cover only a part, and the file says what is left, of", e.PartlyCovered)
	list("No lemma covers", without(e.NotCovered, e.PartlyCovered))
	list("A certificate that is too large is left out of", e.TooLarge)
	text += "\nEven in a covered step, Coq has not checked:\n"
	for _, item := range e.Unchecked {
		text += "  -" + console.Wrap(item, "    ")[3:] + "\n"
	}
	return text
}

//go:embed field.v
var fieldPreamble string

//go:embed derivation.v
var derivationPreamble string

// A file has the lemmas about the field in one section, and after that the others, each in a module.
type file struct {
	Export
	inField, modules strings.Builder
	derives          bool
	theories         []string
	names            namer
	written          map[string]string // the name of each lemma, by what it states
}

// Write turns the steps into a Coq file. A lemma that several steps need stands once.
func Write(ctx context.Context, title string, steps []Step) (Export, error) {
	f := &file{names: namer{}, written: map[string]string{}, Export: Export{
		Stated: []string{}, Covered: []string{}, PartlyCovered: []string{}, NotCovered: []string{}, TooLarge: []string{}, Gaps: []Gap{}, Unchecked: unchecked(),
	}}
	for _, step := range steps {
		if err := f.add(ctx, step); err != nil {
			return f.Export, err
		}
	}
	f.Source = "(* " + harmless(strings.TrimSpace(title+"\nCertificates written by verify export --coq.")+"\n\n"+f.Summary()) + "*)\n"
	if f.inField.Len() > 0 {
		if f.Source += "\n" + fieldPreamble; f.derives {
			f.Source += derivationPreamble
		}
		f.Source += f.inField.String() + "\nEnd Certificates.\n"
	}
	for i, name := range f.theories {
		if slices.Index(f.theories, name) == i {
			text, err := theory(name)
			if err != nil {
				return f.Export, err
			}
			f.Source += text
		}
	}
	f.Source += f.modules.String()
	return f.Export, nil
}

func (f *file) add(ctx context.Context, step Step) error {
	var inField, modules string
	var earlier []string
	tooLarge := slices.Clone(step.TooLarge)
	for _, lemma := range step.Lemmas {
		t, err := translate(ctx, lemma)
		if err != nil {
			return err
		}
		if t.tooLarge() {
			tooLarge = append(tooLarge, lemma.Says)
			continue
		}
		if name, ok := f.written[t.definitions+t.statement]; ok {
			earlier = append(earlier, name)
			continue
		}
		name := f.names.fresh("step_" + step.ID)
		f.written[t.definitions+t.statement] = name
		f.Lemmas, f.derives, f.theories = f.Lemmas+1, f.derives || t.derives, append(f.theories, t.theories...)
		if text := "\n" + comment(lemma.Says) + t.write(name); len(t.theories) == 0 {
			inField += text
		} else {
			modules += text
		}
	}
	gaps, hasLemmas := slices.Clone(step.Gaps), len(inField)+len(modules)+len(earlier) > 0
	for _, says := range tooLarge {
		gaps = append(gaps, says+" (too large)")
	}
	note := func(list *[]string, applies bool) {
		if applies {
			*list = append(*list, step.ID)
		}
	}
	covered := hasLemmas && len(gaps) == 0
	note(&f.Stated, covered && step.Stated)
	note(&f.Covered, covered)
	note(&f.PartlyCovered, hasLemmas && !covered)
	note(&f.NotCovered, !covered)
	note(&f.TooLarge, len(tooLarge) > 0)
	if !hasLemmas && len(tooLarge) == 0 {
		return nil
	}
	heading := "== " + strings.TrimSuffix(step.ID+": "+step.Description, ": ") + " =="
	if len(earlier) > 0 {
		heading += "\nIt rests on " + strings.Join(slices.Compact(earlier), ", ") + "."
	}
	if !covered {
		heading, f.Gaps = heading+"\nNot covered: "+strings.Join(gaps, "; ")+".", append(f.Gaps, Gap{step.ID, gaps})
	}
	if inField != "" {
		f.inField.WriteString("\n\n" + comment(heading) + inField)
	}
	if modules != "" || inField == "" {
		f.modules.WriteString("\n\n" + comment(heading) + modules)
	}
	return nil
}

// harmless keeps text inside a comment. Coq reads nested comments and strings there.
func harmless(text string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "(*", "( *"), "*)", "* )")
	return strings.ReplaceAll(text, `"`, "'")
}

func comment(text string) string {
	return "(* " + harmless(strings.TrimSpace(console.Wrap(text, "   "))) + " *)\n"
}
