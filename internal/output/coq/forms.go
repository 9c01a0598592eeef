package coq

import (
	"context"
	"embed"
	"fmt"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/lang/induction"
)

// other translates the lemmas that are not about the elements of a field.
func (w *writer) other(ctx context.Context, form certificate.Form) (translation, error) {
	switch form := form.(type) {
	case induction.Theorem:
		return translation{theories: []string{"Sums"}, definitions: form.Definitions, statement: form.Statement, proof: form.Proof}, nil
	case induction.Inequality:
		return w.inequality(form), nil
	case *certificate.Deduction:
		return w.deduction(ctx, form)
	case *certificate.Induction:
		return w.induction(form), nil
	case *certificate.Passage:
		return w.passage(form), nil
	default:
		return translation{}, fmt.Errorf("internal fault: a lemma of type %T has no translation", form)
	}
}

//go:embed theories
var theories embed.FS

// theory returns the definitions and tactics that some lemmas share, as a module.
// Coq takes no Require there, so the lines up to the first blank one stand before it.
func theory(name string) (string, error) {
	text, err := theories.ReadFile("theories/" + name + ".v")
	requires, body, _ := strings.Cut(string(text), "\n\n")
	return fmt.Sprintf("\n%s\nModule %s.\n%sEnd %[2]s.\n", requires, name, body), err
}
