package holonomic

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
)

// liftCutoff is the degree of a series above which Newton's method modulo p is
// preferred to deriving a recurrence.
const liftCutoff = 6

// WriteTermsMod is WriteTerms with each coefficient reduced modulo the prime p.
// It stops with an error at a coefficient whose denominator p divides.
//
// The recurrence runs modulo p as long as it does not divide by p. From there on
// the equation of an algebraic series is lifted, in quasi-linear time. Without one
// the recurrence runs with more digits, or exact terms are reduced.
func WriteTermsMod(ctx context.Context, w io.Writer, s *newton.Series, n int, p uint64) (err error) {
	if !modular.IsPrime(p) {
		return fmt.Errorf("the modulus %d is not prime", p)
	}
	out := &residueWriter{ctx: ctx, w: w, field: modular.NewField(p)}
	defer out.close(&err)
	defer abort.Catch(&err)

	var r *Recurrence
	var lift *hensel
	terms := expandUnless(ctx, s, n, func(ctx context.Context) {
		if lift = newHensel(ctx, s, p); lift == nil || len(lift.powers)-1 <= liftCutoff {
			r = recurrenceFor(ctx, s, n)
		}
	})
	if terms != nil {
		source{n: n, first: terms}.each(ctx, 0, out.addRat)
		return nil
	}
	if r != nil {
		out.run(r, n)
	}
	if out.count < n && lift != nil {
		residues, err := lift.terms(ctx, n)
		if err != nil && !errors.Is(err, errSingular) {
			return err
		}
		for _, c := range residues[min(out.count, len(residues)):] {
			out.add(c)
		}
	}
	if out.count < n && r != nil && p >= leastPrimeForDigits {
		out.runWithDigits(r, n)
	}
	if out.count < n && r != nil {
		source{n, r.Initial, r}.each(ctx, out.count, out.addRat)
	} else if out.count < n {
		newSource(ctx, s, n).each(ctx, out.count, out.addRat)
	}
	return nil
}

// A residueWriter writes consecutive terms modulo a prime.
type residueWriter struct {
	ctx   context.Context
	w     io.Writer
	field modular.Field
	count int
	text  []byte
}

func (o *residueWriter) add(c uint64) {
	o.text = append(strconv.AppendInt(o.text, int64(o.count), 10), ' ')
	o.text = append(strconv.AppendUint(o.text, c, 10), '\n')
	if o.count++; len(o.text) >= batchBytes {
		abort.If(o.flush())
		abort.Poll(o.ctx)
	}
}

func (o *residueWriter) addRat(i int, c *big.Rat) { o.add(o.residue(i, c)) }

func (o *residueWriter) residue(i int, c *big.Rat) uint64 {
	residue, ok := o.field.Rat(c)
	if !ok {
		abort.If(fmt.Errorf("coefficient %d has no value modulo %d, which divides its denominator", i, o.field.P))
	}
	return residue
}

func (o *residueWriter) flush() (err error) {
	if len(o.text) > 0 {
		_, err = o.w.Write(o.text)
	}
	o.text = o.text[:0]
	return err
}

func (o *residueWriter) close(err *error) {
	if flushErr := o.flush(); *err == nil {
		*err = flushErr
	}
}

// inversionBatch is how many leading coefficients share one inversion.
const inversionBatch = 256

// run writes the terms below n, or up to the first at which the leading
// coefficient vanishes modulo p.
func (o *residueWriter) run(r *Recurrence, n int) {
	f, order := o.field, r.Order()
	var recent []uint64
	for i, c := range r.Initial {
		recent = append(recent, o.residue(i, c))
		o.add(recent[i])
	}
	if o.count == n {
		return
	}
	summands := r.summands()
	tables := make([][]uint64, len(summands))
	for i, s := range summands {
		for _, d := range s.differences {
			tables[i] = append(tables[i], f.Big(d))
		}
	}
	next := func(table []uint64) uint64 {
		value := table[0]
		for i, d := range table[1:] {
			table[i] = f.Add(table[i], d)
		}
		return value
	}
	for leads := make([]uint64, inversionBatch); o.count < n; {
		abort.Poll(o.ctx)
		if len(recent) > 2*order {
			recent = append(recent[:0], recent[len(recent)-order:]...)
		}
		for i := range leads {
			leads[i] = f.Neg(next(tables[0]))
		}
		f.InvAll(leads)
		for _, inverse := range leads[:min(len(leads), n-o.count)] {
			if inverse == 0 {
				return
			}
			var sum modular.Sum
			for i, s := range summands[1:] {
				sum = sum.AddMul(next(tables[i+1]), recent[len(recent)-s.lag])
			}
			recent = append(recent, f.Mul(f.Total(sum), inverse))
			o.add(recent[len(recent)-1])
		}
	}
}
