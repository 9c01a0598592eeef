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
	without := func(all, some []string) []string {
		return slices.DeleteFunc(slices.Clone(all), func(id string) bool { return slices.Contains(some, id) })
	}
	list("Lemmas state the claim itself, from its definitions, for", e.Stated)
	list("Lemmas cover the algebra of every part of", without(e.Covered, e.Stated))
	list("They cover only a part, and the file says what is left, of", e.PartlyCovered)
	list("No lemma covers", without(e.NotCovered, e.PartlyCovered))
	text += "\nEven in a covered step, Coq has not checked:\n"
	for _, item := range e.Unchecked {
		text += "  -" + console.Wrap(item, "    ")[3:] + "\n"
	}
	return text
}

//go:embed field.v
var fieldPreamble string

// Write turns the steps into a Coq file. A lemma that several steps need stands once.
func Write(ctx context.Context, title string, steps []Step) (Export, error) {
	export := Export{Stated: []string{}, Covered: []string{}, PartlyCovered: []string{}, NotCovered: []string{}, Unchecked: unchecked()}
	var inField, modules strings.Builder
	var needed []string
	names, stated := namer{}, map[string]string{}
	for _, step := range steps {
		var field, own string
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
			if name, ok := stated[t.definitions+t.statement]; ok {
				earlier = append(earlier, name)
				continue
			}
			name := names.fresh("step_" + step.ID)
			stated[t.definitions+t.statement] = name
			if text := "\n" + comment(lemma.Says) + t.write(name); len(t.theories) == 0 {
				field += text
			} else {
				own, needed = own+text, append(needed, t.theories...)
			}
			export.Lemmas++
		}
		if len(field)+len(own)+len(earlier) == 0 {
			export.NotCovered = append(export.NotCovered, step.ID)
			continue
		}
		heading := "== " + strings.TrimSuffix(step.ID+": "+step.Description, ": ") + " =="
		if len(earlier) > 0 {
			heading += "\nIt rests on " + strings.Join(slices.Compact(earlier), ", ") + "."
		}
		if len(gaps) == 0 {
			export.Covered = append(export.Covered, step.ID)
			if step.Stated {
				export.Stated = append(export.Stated, step.ID)
			}
		} else {
			export.PartlyCovered, export.NotCovered = append(export.PartlyCovered, step.ID), append(export.NotCovered, step.ID)
			heading += "\nNot covered: " + strings.Join(gaps, "; ") + "."
		}
		if field != "" {
			inField.WriteString("\n\n" + comment(heading) + field)
		}
		if own != "" || field == "" {
			modules.WriteString("\n\n" + comment(heading) + own)
		}
	}
	header := strings.TrimSpace(title+"\nCertificates written by verify export --coq.") + "\n\n" + export.Summary()
	export.Source = "(* " + harmless(header) + "*)\n"
	if inField.Len() > 0 {
		export.Source += "\n" + fieldPreamble + inField.String() + "\nEnd Certificates.\n"
	}
	for i, name := range needed {
		if slices.Index(needed, name) == i {
			text, err := theory(name)
			if err != nil {
				return export, err
			}
			export.Source += text
		}
	}
	export.Source += modules.String()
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
