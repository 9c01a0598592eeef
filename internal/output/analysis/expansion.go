package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/newton"
)

// An Expansion gives a(n), on one residue class, as Formula + e(n) with |e(n)| <= Error for all n >= From.
// The bound is for the true constants, which the formula rounds unless they have a short closed form.
type Expansion struct {
	Period  int    `json:"period"`
	Residue int    `json:"residue"`
	Formula string `json:"formula"`
	Error   string `json:"error,omitempty"` // none if the formula is exact
	From    string `json:"from"`
}

// Expand returns those of the coefficients of a D-finite series.
func Expand(ctx context.Context, s *newton.Series, r asymptotic.Request) (classes []Expansion, err error) {
	statements, err := asymptotic.Coefficients(ctx, s, r)
	for _, s := range statements {
		classes = append(classes, Expansion{s.Period, s.Residue, s.Formula, s.Error, s.From.String()})
	}
	return classes, err
}

// descentTerms is the most exact terms that carry an error bound down to earlier indices.
const descentTerms = 10_000

func (r *Report) expand(ctx context.Context, s *newton.Series, opt Options) (err error) {
	r.Expansion, err = checker.InTime(ctx, cmp.Or(opt.Timeout, DefaultTimeout), func(ctx context.Context) ([]Expansion, error) {
		return Expand(ctx, s, asymptotic.Request{Orders: max(opt.Orders, 1), Digits: shortDigits, Terms: descentTerms})
	})
	return err
}

// growth fills in what the recurrence says of a series that is not algebraic. Unless an expansion
// was asked for, a part that no method gives is not held against the report.
func (r *Report) growth(ctx context.Context, s *newton.Series, opt Options) {
	digits, timeout := max(cmp.Or(opt.Digits, DefaultDigits), MinDigits), cmp.Or(opt.Timeout, DefaultODETimeout)
	var err error
	r.Convergence, err = checker.InTime(ctx, timeout, func(ctx context.Context) (Convergence, error) {
		a, err := asymptotic.Radius(ctx, s)
		if err != nil || a == nil {
			return Convergence{Radius: infinite}, err
		}
		if a.IsZero() {
			return Convergence{Radius: "0"}, nil
		}
		c, err := radius(ctx, a, digits)
		c.RadiusPolynomial = radiusPolynomial(ctx, a, timeout)
		return c, err
	})
	if err != nil {
		r.Convergence = Convergence{}
		r.leaveOut(err.Error(), RadiusPart)
	}
	r.Asymptotics, err = checker.InTime(ctx, timeout, func(ctx context.Context) (_ *Asymptotics, err error) {
		defer abort.Catch(&err)
		return asymptotics(ctx, s, abort.Must(asymptotic.Leading(ctx, s)), digits)
	})
	if err != nil {
		r.leaveOut(err.Error(), AsymptoticsPart)
	}
	if opt.Orders > 0 {
		r.failed(r.expand(ctx, s, opt), ExpansionPart)
	} else if opt.Timeout = timeout; err != nil && r.Radius != "" && r.expand(ctx, s, opt) == nil {
		r.parts = append(r.parts, ExpansionPart)
	}
}

// Range says for which n the expansion holds.
func (e Expansion) Range() string {
	if e.Period > 1 {
		return fmt.Sprintf("n >= %s with n = %d mod %d", e.From, e.Residue, e.Period)
	}
	return "n >= " + e.From
}

func expansionLines(classes []Expansion) (lines []string) {
	for _, e := range classes {
		formula, bound := "a(n) = "+e.Formula, "for "+e.Range()
		if e.Error != "" {
			formula, bound = formula+" + e(n)", "where |e(n)| <= "+e.Error+" "+bound
		}
		lines = append(append(lines, wrapAtSigns(formula)...), "  "+bound)
	}
	if slices.ContainsFunc(classes, func(e Expansion) bool { return strings.Contains(e.Formula, ".") }) {
		lines = append(lines, "The decimals of the formula are rounded, and the bound is for the true constants.")
	}
	return lines
}

// wrapAtSigns breaks a long formula before a sign.
func wrapAtSigns(formula string) []string {
	lines := wrap(strings.Split(strings.NewReplacer(" + ", "\n+ ", " - ", "\n- ").Replace(formula), "\n"), "", "")
	for i := range lines[1:] {
		lines[i+1] = "    " + lines[i+1]
	}
	return lines
}
