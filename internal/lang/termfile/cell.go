package termfile

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/lang/syntax"
)

// A cell is a stretch of one line, without white space at its ends.
type cell struct {
	syntax.Span
	text   string
	quoted bool
}

// separators may stand between the thousands of a number.
const separators = ",._'’ \u00a0\u202f\u2009"

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// slice returns the bytes from i to j, trimmed.
func (c cell) slice(i, j int) cell { return c.cut(i, j).trim(isBlank) }

func (c cell) cut(i, j int) cell {
	c.Start, c.End, c.text = c.Start+i, min(c.Start+j, c.End), c.text[i:j]
	c.Start = min(c.Start, c.End)
	return c
}

func (c cell) trim(drop func(rune) bool) cell {
	c = c.cut(len(c.text)-len(strings.TrimLeftFunc(c.text, drop)), len(c.text))
	return c.cut(0, len(strings.TrimRightFunc(c.text, drop)))
}

func (c cell) shown() string { return strconv.Quote(syntax.Clip(c.text, 40)) }

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// numeric reports whether the cell looks like a number, though perhaps a faulty one.
func (c cell) numeric() bool {
	text, _ := unsigned(c.text)
	text = strings.TrimSuffix(text, "L")
	return text != "" && isDigits(text[:1]) && strings.Trim(strings.TrimRight(text, "0123456789+-"), "0123456789/eE"+separators) == ""
}

// index reads the cell as the n of a term.
func (c cell) index() (int, bool) {
	if len(c.text) > 30 {
		return 0, false
	}
	value, err := c.value()
	if err != nil || !value.IsInt() || value.Num().BitLen() > 30 {
		return 0, false
	}
	return int(value.Num().Int64()), true
}

// unsigned removes a sign in any of its spellings, and folds full-width digits.
func unsigned(text string) (rest string, negative bool) {
	text = strings.Map(func(r rune) rune {
		if 0xff01 <= r && r <= 0xff5e {
			return r - 0xff01 + '!'
		}
		return r
	}, strings.TrimPrefix(text, "'")) // a spreadsheet's mark for text
	for _, minus := range []string{"-", "−", "–"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return strings.TrimSpace(rest), true
		}
	}
	return strings.TrimPrefix(text, "+"), false
}

// value reads an integer, a fraction or an exact decimal.
func (c cell) value() (*big.Rat, error) {
	if c.text == "" {
		return nil, c.Errorf("a term is missing here")
	}
	text, negative := unsigned(c.text)
	above, below, fraction := strings.Cut(strings.Replace(text, "//", "/", 1), "/")
	value, err := c.decimal(strings.TrimSpace(above))
	if err != nil {
		return nil, err
	}
	if fraction {
		divisor, err := c.decimal(strings.TrimSpace(below))
		if err != nil {
			return nil, err
		}
		if divisor.Sign() == 0 {
			return nil, c.Errorf("%s divides by zero", c.shown())
		}
		value.Quo(value, divisor)
	}
	if negative {
		value.Neg(value)
	}
	return value, nil
}

func (c cell) decimal(text string) (*big.Rat, error) {
	text = strings.TrimSuffix(text, "L") // Python 2's long integers
	text = expanded(text)
	whole, decimals := text, ""
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && !isGrouped(text, rune(text[i])) {
		whole, decimals = text[:i], text[i+1:]
	} else if strings.Count(text, ".") == 1 {
		return nil, c.Errorf("%s is ambiguous: write an integer without thousands separators, or a fraction as p/q", c.shown())
	}
	for _, separator := range separators {
		if isGrouped(whole, separator) {
			whole = strings.ReplaceAll(whole, string(separator), "")
		}
	}
	switch mantissa, exponent, _ := strings.Cut(strings.ToUpper(text), "E"); {
	case isDigits(strings.TrimLeft(exponent, "+-")) && strings.Trim(mantissa, "0123456789.,") == "":
		return nil, c.Errorf("%s is rounded, and exact terms are needed; write out every digit (in a spreadsheet, format the cells as text)", c.shown())
	case !isDigits(whole) || !isDigits("0"+decimals):
		return nil, c.Errorf("%s is not an integer or a fraction", c.shown())
	case len(whole) == 3 && whole[0] == '0':
		return nil, c.Errorf("%s looks like part of a longer number; write numbers without thousands separators or leading zeros", c.shown())
	}
	digits, _ := new(big.Int).SetString(whole+decimals, 10)
	if decimals == "" {
		return new(big.Rat).SetInt(digits), nil
	}
	return new(big.Rat).SetFrac(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(decimals))), nil)), nil
}

// expanded writes 1.43E+02 as 143. It leaves alone what does not show every
// digit, or has more than the 15 that a spreadsheet keeps.
func expanded(text string) string {
	mantissa, exponent, found := strings.Cut(strings.ToUpper(text), "E")
	whole, decimals, _ := strings.Cut(mantissa, ".")
	n, err := strconv.Atoi(exponent)
	if !found || err != nil || n < 0 || n > len(decimals) || len(whole)+n > 15 || strings.Trim(decimals[n:], "0") != "" {
		return text
	}
	return whole + decimals[:n]
}

// isGrouped reports whether text is an integer with separators between its thousands.
func isGrouped(text string, separator rune) bool {
	first, rest, found := strings.Cut(text, string(separator))
	if !found || !isDigits(first) || len(first) > 3 || first[0] == '0' {
		return false
	}
	for group := range strings.SplitSeq(rest, string(separator)) {
		if len(group) != 3 || !isDigits(group) {
			return false
		}
	}
	return true
}
