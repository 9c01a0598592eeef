package modular

// Sylvester returns, as a quotient, the Sylvester determinant of two nonempty
// coefficient lists, which it overwrites. The lists may end in zeros, so that
// the determinant commutes with every evaluation and reduction.
func (f Field) Sylvester(a, b []uint64) (num, den uint64) {
	num = 1
	swap := func() {
		if (len(a)-1)&(len(b)-1)&1 == 1 {
			num = f.Neg(num)
		}
		a, b = b, a
	}
	// A missing leading term of b leaves one entry, lc(a), in the first column.
	for range 2 {
		for len(b) > 1 && b[len(b)-1] == 0 {
			num, b = f.Mul(num, a[len(a)-1]), b[:len(b)-1]
		}
		if num == 0 {
			return 0, 1
		}
		swap()
	}
	if len(a) < len(b) {
		swap()
	}

	// With c = lc(b) and r = a mod b of degree d, res(b, a) = c^(m-d) res(b, r).
	// Most steps avoid an inversion by taking c^2*r, and so owe c^(2n-m+d).
	// Of that, c^(2d) is paid as later steps bring the degree from d to 0.
	den = 1
	leads, owed := uint64(1), uint64(1)
	for len(b) > 1 {
		m, n := len(a)-1, len(b)-1
		c := b[n]
		if m > n+1 {
			f.divideInPlace(a, b)
		} else {
			f.pseudoReduceInPlace(a, b)
		}
		swap()
		if b = Trim(b[:n]); len(b) == 0 {
			return 0, 1
		}
		d := len(b) - 1
		for range n - d {
			owed = f.Mul(owed, leads)
		}
		if m > n+1 {
			num = f.Mul(num, f.Pow(c, uint64(m-d)))
			continue
		}
		leads = f.Mul(leads, c)
		for range 2*n - m - d {
			den = f.Mul(den, c)
		}
	}
	return f.Mul(num, f.Pow(b[0], uint64(len(a)-1))), f.Mul(den, f.Mul(owed, owed))
}

// pseudoReduceInPlace leaves lc(b)^2*a mod b in the low coefficients of a, whose
// degree is that of b or one more.
func (f Field) pseudoReduceInPlace(a, b []uint64) {
	n := len(b) - 1
	var top uint64
	if len(a) > len(b) {
		top = f.Neg(a[n+1])
	}
	c := b[n]
	square, q1 := f.Mul(c, c), f.Mul(c, top)
	q0 := f.Neg(f.Total(Sum{}.AddMul(c, a[n]).AddMul(top, b[n-1])))
	if n >= rowCutoff && f.lanes() != scalar {
		f.AddMul(a, a[:n], f.Sub(square, 1))
		f.AddMul(a, b[:n], q0)
		f.AddMul(a[1:], b[:n-1], q1)
		return
	}
	var previous uint64
	for i, x := range b[:n] {
		a[i], previous = f.Total(Sum{}.AddMul(square, a[i]).AddMul(q0, x).AddMul(q1, previous)), x
	}
}
