package builtin

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"

	"github.com/gfverify/gfverify/internal/lang/termfile"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/holonomic"
	"github.com/gfverify/gfverify/newton"
)

// matches compares each term as it is found, and keeps none.
func matches(c *call, s *newton.Series, name value.Text) (value.Value, error) {
	file, err := c.readTerms(string(name))
	if err != nil {
		return nil, err
	}
	if err := s.CheckPowerSeries(c.ctx); err != nil {
		return nil, err
	}
	var mismatch error
	compare := func(n int, term *big.Rat) error {
		if i := n - file.Offset; i >= 0 && term.Cmp(file.Values[i]) != 0 {
			mismatch = fmt.Errorf("at n = %d the series has %s and the file %s", n, value.Brief(term.RatString()), value.Brief(file.Values[i].RatString()))
		}
		return mismatch
	}
	end := file.Offset + len(file.Values)
	for n := file.Offset; n < min(end, 0) && err == nil; n++ {
		err = compare(n, new(big.Rat))
	}
	if err == nil {
		err = holonomic.Terms(c.ctx, s, max(end, 0), compare)
	}
	switch {
	case mismatch != nil:
		return value.Refuted(mismatch.Error), nil
	case err != nil:
		return nil, err
	}
	return value.Proved(value.Because(fmt.Sprintf("all %s of the file agree, from n = %d", value.Counted(len(file.Values), "term"), file.Offset))), nil
}

func (c *call) readTerms(path string) (*termfile.Terms, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(c.Node.Source.Name), path)
	}
	switch {
	case c.OpenFile != nil:
		file, err := c.OpenFile(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		return termfile.Read(c.ctx, path, file, "")
	case c.ReadFile != nil:
		data, err := c.ReadFile(path)
		if err != nil {
			return nil, err
		}
		return termfile.Read(c.ctx, path, bytes.NewReader(data), "")
	}
	return nil, errors.New("no file can be read here")
}
