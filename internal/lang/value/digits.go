package value

import "math/big"

// Digits are the leading digits of a number, as in 1.414...
type Digits struct {
	Magnitude *big.Rat
	Decimals  int
	Negative  bool
}

func (Digits) Kind() string { return `a decimal with "..."` }

func (d Digits) Print(Printer) (string, error) {
	text := d.Magnitude.FloatString(d.Decimals) + "..."
	if d.Negative {
		text = "-" + text
	}
	return text, nil
}

func (d Digits) Neg() Value {
	d.Negative = !d.Negative
	return d
}

// LastPlace is the value of a 1 in the last place.
func (d Digits) LastPlace() *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(d.Decimals)), nil))
}
