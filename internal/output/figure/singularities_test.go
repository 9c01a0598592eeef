package figure

import (
	"bytes"
	"encoding/xml"
	"math/big"
	"testing"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/series/singular"
)

func TestSingularitiesNamesWhatItDraws(t *testing.T) {
	quarter := number.Rat(big.NewRat(1, 4))
	dominant := singular.Candidate{Point: quarter, Singular: true}
	labels := []string{"radius 0.25", "dominant singularity", "false candidate", "beyond the circle"}
	for _, c := range []struct {
		an    singular.Analysis
		shown int // of the labels
	}{
		{singular.Analysis{}, 0},
		{singular.Analysis{Radius: quarter, Candidates: []singular.Candidate{dominant}, Others: []complex128{100}}, 2},
		{singular.Analysis{Radius: quarter, Candidates: []singular.Candidate{{Point: number.Int(0)}, dominant}, Others: []complex128{0.5i}}, 4},
	} {
		svg, err := Singularities(&c.an)
		if err != nil {
			t.Fatal(err)
		}
		if err := xml.Unmarshal(svg, new(struct{})); err != nil {
			t.Error(err)
		}
		for i, label := range labels {
			if bytes.Contains(svg, []byte(label)) != (i < c.shown) {
				t.Errorf("with %d labels wanted, %q is wrongly shown or left out", c.shown, label)
			}
		}
		if again, _ := Singularities(&c.an); !bytes.Equal(svg, again) {
			t.Error("two drawings differ")
		}
	}
}
