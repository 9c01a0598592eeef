package catalytic

import (
	"math/rand/v2"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A sampler recovers relations whose coefficients are polynomials in parameters,
// modulo one prime, from their values at points. Those are known up to a factor.
type sampler struct {
	modular.Field
	budget *budget
	random *rand.Rand
	params int
	at     func(point []uint64) []relation // nil if the point is unlucky
	points [][]uint64
	values [][]relation
}

// mostUnlucky is how many points or primes may fail before the guess is given up.
const mostUnlucky = 3

func (s *sampler) point() []uint64 {
	point := make([]uint64, s.params)
	for i := range point {
		point[i] = s.random.Uint64N(s.P)
	}
	return point
}

func (s *sampler) sample(n int) {
	for unlucky := 0; len(s.points) < n; {
		point := s.point()
		if value := s.at(point); value != nil {
			s.points, s.values = append(s.points, point), append(s.values, value)
		} else if unlucky++; unlucky > mostUnlucky {
			abort.If(errNoGuess)
		}
	}
}

// exponents lists those of the monomials of at most the total degree.
func exponents(vars, degree int) [][]int {
	if vars == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for k := range degree + 1 {
		for _, rest := range exponents(vars-1, degree-k) {
			all = append(all, append([]int{k}, rest...))
		}
	}
	return all
}

// interpolate returns relation i, with the coefficients of the monomials in each
// entry, or nil if its total degree in the parameters is greater.
//
// A random combination of the entries is a rational function whose denominator is
// the factor that is missing. Times that, every entry is a polynomial.
func (s *sampler) interpolate(i int, monomials [][]int) []uint64 {
	count := len(monomials)
	if s.params == 0 {
		s.sample(1)
		return s.values[0][i]
	}
	s.budget.spend(3 * count * count * count)
	s.sample(2*count + 1)
	length := len(s.values[0][i])
	s.budget.spend(count * count * length)
	mix := s.Powers(s.random.Uint64N(s.P), length)
	quotient, table := modular.NewMatrix(2*count+1, 2*count), modular.NewMatrix(count, count+length)
	for k, row := range quotient {
		value := s.Dot(mix, s.values[k][i])
		for j, exps := range monomials {
			row[j] = monomialAt(s.Field, exps, s.points[k])
			row[count+j] = s.Mul(row[j], value)
		}
		if k < count {
			copy(table[k], row[:count])
		}
	}
	solutions := abort.Must(s.Nullspace(s.budget.ctx, quotient, 2*count))
	if len(solutions) == 0 {
		return nil
	}
	for k, row := range table {
		s.AddMul(row[count:], s.values[k][i], s.Dot(row[:count], solutions[0][count:]))
	}
	var coeffs []uint64
	for _, solution := range abort.Must(s.Nullspace(s.budget.ctx, table, count+length)) {
		coeffs = append(coeffs, solution[:count]...)
	}
	return coeffs
}
