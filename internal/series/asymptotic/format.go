package asymptotic

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A writer prints constants that have no short closed form to so many digits.
type writer struct {
	*work
	digits int
}

const (
	defaultDigits = 12
	// longestForm is the length above which digits say more than a closed form.
	longestForm = 48
	// shownLevels is how many a description has.
	shownLevels = 3
)

func (w *work) writer() writer { return writer{w, defaultDigits} }

// where names the class after a prefix, unless it is that of all n.
func (w *work) where(prefix string) string {
	if w.period == 1 {
		return ""
	}
	return fmt.Sprintf("%s%s = %d mod %d", prefix, w.name, w.residue, w.period)
}

func (w writer) constant(c constant) string {
	if !slices.ContainsFunc(c, func(s summand) bool {
		return slices.ContainsFunc(s.factors, func(f factor) bool {
			return f.function != piItself && (f.function != given || len(c) > 1 || len(s.factors) > 1)
		})
	}) {
		if closed, ok := w.value(c).ClosedForm(); ok && len(closed) <= longestForm {
			return closed
		}
	}
	return abort.Must(c.enclosed(c.writtenReal()).Rounded(w.ctx, w.digits))
}

// bracket puts text in brackets if it contains any of the characters.
func bracket(text, characters string) string {
	if strings.ContainsAny(text, characters) {
		return "(" + text + ")"
	}
	return text
}

func powerText(base string, e *big.Rat) string {
	if e.Sign() == 0 {
		return ""
	}
	return strings.TrimSuffix(base+"^"+bracket(e.RatString(), "-/"), "^1")
}

func joinFactors(factors ...string) string {
	factors = slices.DeleteFunc(factors, func(f string) bool { return f == "" || f == "1" })
	if len(factors) == 0 {
		return "1"
	}
	if rest, ok := strings.CutPrefix(strings.Join(factors, " * "), "-1 * "); ok {
		return "-" + rest
	}
	return strings.Join(factors, " * ")
}

func joinSummands(summands []string) string {
	if len(summands) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(summands, " + "), " + -", " - ")
}

func (w writer) scale(s scale) string {
	return joinFactors(powerText(w.name, s.power), powerText("log("+w.name+")", s.logs))
}

func (w writer) monomial(m monomial) string {
	var factors []string
	for _, p := range m.pieces {
		c := bracket(w.constant(p.coeff), " ")
		if rest := p.over(logScale()); rest.logs.Sign() == 0 {
			factors = append(factors, w.name+"^"+bracket(strings.ReplaceAll(joinFactors(c, w.scale(rest)), " * ", "*"), " *-/^"))
		} else {
			factors = append(factors, "exp("+joinFactors(c, w.scale(p.scale))+")")
		}
	}
	step := w.name
	if w.period > 1 {
		step = fmt.Sprintf("(%s/%d)", bracket(strings.TrimSuffix(fmt.Sprint(w.name, " - ", w.residue), " - 0"), " "), w.period)
	}
	if b := m.base.value; len(b[0].factors) == 1 && b[0].factors[0].function == expOf && w.constant(constant{{coeff: b[0].coeff}}) == "1" {
		rate := w.ring.scale(b[0].factors[0].arg, b[0].factors[0].power)
		factors = append(factors, "exp("+joinFactors(bracket(w.constant(rate), " "), step)+")")
	} else if m.base != w.unit().base {
		factors = append(factors, bracket(w.constant(b), " -*/(e")+"^"+step)
	}
	return joinFactors(append(factors, w.scale(m.scale))...)
}

// parts writes a real sum, so a pair of conjugates becomes one real part.
func (w writer) parts(parts []*part) (summands []string) {
	for _, p := range parts {
		text := joinFactors(bracket(w.constant(p.coeff), " "), w.monomial(p.monomial))
		switch p.base.disc.Im().Sign() {
		case 0:
			summands = append(summands, text)
		case 1:
			summands = append(summands, "2*Re("+text+")")
		}
	}
	return summands
}

// describe writes the first levels of x, and the size of the next.
func (w *work) describe(x *expansion) string {
	x = w.withOrder(shownLevels, func() *expansion { return w.sum(w.visible(x)) })
	summands := w.writer().parts(x.parts)
	if x.rest != nil {
		summands = append(summands, "O("+w.describeSize(x.rest.monomial)+")")
	}
	return joinSummands(summands)
}

// visible leaves out, for display, the parts whose coefficients are zero to all appearance.
func (w *work) visible(x *expansion) *expansion {
	return &expansion{slices.DeleteFunc(slices.Clone(x.parts), func(p *part) bool {
		return p.coeff.enclose(w.ctx, roughPrec).HasZero() && p.coeff.enclose(w.ctx, 2*roughPrec).HasZero()
	}), x.rest}
}

func (w *work) describeLeading(x *expansion) string { return w.writer().leading(x) }

func (w writer) leading(x *expansion) string {
	switch x = w.visible(x); {
	case len(x.parts) > 0:
		return joinSummands(w.parts(w.firstLevel(x.parts)))
	case x.rest != nil:
		return "O(" + w.describeSize(x.rest.monomial) + ")"
	}
	return "0"
}

// describeSize writes |m|.
func (w *work) describeSize(m monomial) string { return w.writer().size(m) }

func (w writer) size(m monomial) string {
	if value := m.base.value; !w.positive(m.base) {
		modulus := value.enclosed(false)
		if len(value[0].factors) == 0 {
			modulus = value[0].coeff
		}
		if m.base = (&base{value: w.fromNumber(abort.Must(modulus.Abs(w.ctx))), disc: ball.Int(1, basePrec)}); w.constant(m.base.value) == "1" {
			m.base = w.unit().base
		}
	}
	return w.monomial(m)
}

// contrast says how the leading terms differ, with enough digits to show it.
func (w *work) contrast(left, right *expansion) string {
	out := w.writer()
	for out.digits < finePrec/4 && out.leading(left) == out.leading(right) {
		out.digits *= 2
	}
	side := func(x *expansion) string {
		if text := out.leading(x); !x.isZero() && !strings.HasPrefix(text, "O(") {
			return "~ " + text
		}
		return out.leading(x)
	}
	return fmt.Sprintf("the left side is %s, and the right side is %s", side(left), side(right))
}
