package poly

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// String returns p expanded, as in 3*x^2*y - 1/2*z + 1.
func (p *Poly) String() string {
	var text strings.Builder
	_, _ = p.WriteTo(&text) // a Builder cannot fail
	return text.String()
}

// WriteTo writes what [Poly.String] returns, without holding all of it in memory.
func (p *Poly) WriteTo(w io.Writer) (int64, error) {
	if p.IsZero() {
		n, err := io.WriteString(w, "0")
		return int64(n), err
	}
	// Batches of terms are formatted side by side, and then written in order.
	const batchBits, batchesAtOnce = 1 << 19, 16
	size := max(1, batchBits/(p.Bits()+64))
	batches := (p.Len() + size - 1) / size
	texts := make([][]byte, min(batches, batchesAtOnce))
	var written int64
	for first := 0; first < batches; first += len(texts) {
		texts = texts[:min(len(texts), batches-first)]
		abort.Each(len(texts), true, func() func(int) {
			return func(i int) {
				from := (first + i) * size
				texts[i] = p.appendTerms(texts[i][:0], from, min(from+size, p.Len()))
			}
		})
		for _, text := range texts {
			n, err := w.Write(text)
			if written += int64(n); err != nil {
				return written, err
			}
		}
	}
	return written, nil
}

// appendTerms appends the terms from first up to end, each with the sign before it.
func (p *Poly) appendTerms(buf []byte, first, end int) []byte {
	exps := make([]int, len(p.vars))
	for i := first; i < end; i++ {
		c, den := p.coefficient(i)
		switch negative := c.Sign() < 0; {
		case i > 0 && negative:
			buf = append(buf, " - "...)
		case i > 0:
			buf = append(buf, " + "...)
		case negative:
			buf = append(buf, '-')
		}
		start := len(buf)
		if buf = c.AppendAbs(buf); !den.IsOne() {
			buf = den.AppendAbs(append(buf, '/'))
		}
		bare := len(buf) == start+1 && buf[start] == '1'
		p.num().Exps(i, exps)
		for v, e := range exps {
			if e == 0 {
				continue
			}
			if bare {
				buf, bare = buf[:start], false
			} else {
				buf = append(buf, '*')
			}
			buf = appendPower(buf, p.vars[v], e)
		}
	}
	return buf
}

func appendPower(buf []byte, name string, e int) []byte {
	if len(name) == 1 {
		buf = append(buf, name[0])
	} else {
		buf = append(buf, name...)
	}
	switch {
	case e == 1:
		return buf
	case 0 <= e && e < 10:
		return append(buf, '^', byte('0'+e))
	case 0 <= e && e < 100:
		return append(buf, '^', byte('0'+e/10), byte('0'+e%10))
	}
	return strconv.AppendInt(append(buf, '^'), int64(e), 10)
}

// String returns f as a polynomial, or as in (x + 1)/(x*y) or -2/x^3.
func (f *Frac) String() string {
	num, den := f.Num().String(), f.Den().String()
	if f.Den().isOne() {
		return num
	}
	if f.Num().Len() > 1 || !f.Num().den().IsOne() {
		num = "(" + num + ")"
	}
	if f.Den().Len() > 1 || len(f.Den().vars) > 1 {
		den = "(" + den + ")"
	}
	return num + "/" + den
}

// String returns the product, with every factor in brackets: -2*(x + 1)^2*(y).
// For the zero value it returns "<nil>", as math/big does.
func (f Factorization) String() string {
	if f.Unit == nil || slices.ContainsFunc(f.Factors, func(f Factor) bool { return f.Poly == nil }) {
		return "<nil>"
	}
	var parts []string
	for _, factor := range f.Factors {
		parts = append(parts, string(appendPower(nil, "("+factor.Poly.String()+")", factor.Power)))
	}
	switch unit := f.Unit.RatString(); {
	case len(parts) == 0:
		return unit
	case unit == "1":
		return strings.Join(parts, "*")
	case unit == "-1":
		return "-" + strings.Join(parts, "*")
	default:
		return unit + "*" + strings.Join(parts, "*")
	}
}
