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
type Export struct {
	Source        string   `json:"-"`
	Lemmas        int      `json:"lemmas"`
	Covered       []string `json:"covered"`
	PartlyCovered []string `json:"partly_covered"`
	NotCovered    []string `json:"not_covered"`
	Unchecked     []string `json:"unchecked"`
}

// unchecked is what no lemma speaks of, even in a covered step.
func unchecked() []string {
	return []string{
		"that a lemma says what its claim does: verify writes out definitions, multiplies out the equations in an implication, and simplifies a divisor that holds fractions",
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
	list("Lemmas cover the algebra of every part of", e.Covered)
	list("They cover only a part, and the file says what is left, of", e.PartlyCovered)
	list("No lemma covers", slices.DeleteFunc(slices.Clone(e.NotCovered), func(id string) bool { return slices.Contains(e.PartlyCovered, id) }))
	text += "\nEven in a covered step, Coq has not checked:\n"
	for _, item := range e.Unchecked {
		text += "  -" + console.Wrap(item, "    ")[3:] + "\n"
	}
	return text
}

//go:embed preamble.v
var preamble string

const meaning = `Each lemma holds in every field of characteristic 0, such as the complex numbers or the quotients
of power series over the rationals. Only a change of sign is stated over the rationals.`

// Write turns the steps into a Coq file. A lemma that several steps need stands once.
func Write(ctx context.Context, title string, steps []Step) (Export, error) {
	export := Export{Covered: []string{}, PartlyCovered: []string{}, NotCovered: []string{}, Unchecked: unchecked()}
	var body strings.Builder
	names, stated := namer{}, map[string]string{}
	for _, step := range steps {
		var section strings.Builder
		var earlier []string
		gaps := slices.Clone(step.Gaps)
		for _, lemma := range step.Lemmas {
			t, err := translate(ctx, lemma)
			if err != nil {
				return export, err
			}
			if t.tooLarge() {
				gaps = append(gaps, lemma.Says+" (too large)")
				continue
			}
			if name, ok := stated[t.statement]; ok {
				earlier = append(earlier, name)
				continue
			}
			name := names.fresh("step_" + step.ID)
			stated[t.statement] = name
			section.WriteString("\n" + comment(lemma.Says) + t.write(name))
			export.Lemmas++
		}
		if section.Len()+len(earlier) == 0 {
			export.NotCovered = append(export.NotCovered, step.ID)
			continue
		}
		heading := "== " + strings.TrimSuffix(step.ID+": "+step.Description, ": ") + " =="
		if len(earlier) > 0 {
			heading += "\nIt rests on " + strings.Join(slices.Compact(earlier), ", ") + " above."
		}
		if len(gaps) == 0 {
			export.Covered = append(export.Covered, step.ID)
		} else {
			export.PartlyCovered, export.NotCovered = append(export.PartlyCovered, step.ID), append(export.NotCovered, step.ID)
			heading += "\nNot covered: " + strings.Join(gaps, "; ") + "."
		}
		body.WriteString("\n\n" + comment(heading) + section.String())
	}
	header := strings.TrimSpace(title+"\nCertificates written by verify export --coq.") + "\n\n" + export.Summary() + "\n" + meaning
	export.Source = "(* " + harmless(header) + " *)\n\n" + preamble + body.String() + "\nEnd Certificates.\n"
	return export, nil
}

// harmless keeps text inside a comment. Coq reads nested comments and strings there.
func harmless(text string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "(*", "( *"), "*)", "* )")
	return strings.ReplaceAll(text, `"`, "'")
}

func comment(text string) string {
	return "(* " + harmless(strings.TrimSpace(console.Wrap(text, "   "))) + " *)\n"
}
