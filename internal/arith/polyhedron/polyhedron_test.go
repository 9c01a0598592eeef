package polyhedron

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const radius = 5

func randomForm(r *rand.Rand) (f Form) {
	for f.IsConst() {
		f = Form{Point{r.Int64N(9) - 4, r.Int64N(9) - 4, r.Int64N(9) - 4}, r.Int64N(15) - 5}
	}
	return f
}

// randomCell lies in the box of the radius.
func randomCell(r *rand.Rand) Cell {
	c := Cell{Vars: []string{"a", "b", "c"}}
	for i := range c.Vars {
		c = c.With(Var(i).Plus(radius), Var(i).Neg().Plus(radius))
	}
	return c.With(randomForm(r), randomForm(r), randomForm(r))
}

func points(c Cell, radius int64) (all []Point) {
	all = []Point{{}}
	for i := range c.Vars {
		var longer []Point
		for _, p := range all {
			for p[i] = -radius; p[i] <= radius; p[i]++ {
				longer = append(longer, p)
			}
		}
		all = longer
	}
	return slices.DeleteFunc(all, func(p Point) bool { return !c.Contains(p) })
}

func TestAnswersAgreeWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	implied := 0
	for range 300 {
		c, f := randomCell(r), randomForm(r)
		all := points(c, radius)
		if c.IsEmpty() {
			if len(all) > 0 {
				t.Fatalf("%v holds %v", c, all[0])
			}
			continue
		}
		if !slices.Equal(all, points(c.Pruned(), radius+1)) {
			t.Fatalf("pruning changes %v", c)
		}
		if p, ok := c.Sample(); ok != (len(all) > 0) || ok && !c.Contains(p) {
			t.Fatalf("%v has the sample %v, %v", c, p, ok)
		}
		bound, ok := c.Max(f)
		if !ok || slices.ContainsFunc(all, func(p Point) bool { return f.At(p) > bound }) {
			t.Fatalf("%v is not at most %d on %v", f, bound, c)
		}
		if c.Implies(f) {
			if implied++; slices.ContainsFunc(all, func(p Point) bool { return f.At(p) < 0 }) {
				t.Fatalf("%v does not imply %v", c, f)
			}
		}
	}
	if implied == 0 {
		t.Error("nothing was implied")
	}
}

func TestChartsCoverTheirPointsOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		c, f := randomCell(r), randomForm(r)
		check := func(chart Chart, ok bool, radius int64, belongs func(Point) bool) {
			want := slices.DeleteFunc(points(c, 5), func(p Point) bool { return !belongs(p) })
			var got []Point
			if ok {
				for _, p := range points(chart.Cell, radius) {
					got = append(got, chart.Image(p))
				}
			}
			if slices.SortFunc(got, func(a, b Point) int { return slices.Compare(a[:], b[:]) }); !slices.Equal(got, want) {
				t.Fatalf("%v, %v: got %v, want %v", c, f, got, want)
			}
		}
		chart, ok := c.Slice(f)
		check(chart, ok, 40, func(p Point) bool { return f.At(p) == 0 })
		check(c.Residue(1, 3, 2), true, radius, func(p Point) bool { return (p[1]-2)%3 == 0 })
	}
}

func TestAQuadrantHasNoNarrowSide(t *testing.T) {
	quadrant := Cell{Vars: []string{"a", "b"}}.With(Var(0), Var(1))
	if _, _, ok := quadrant.Narrowest(); ok {
		t.Error("the quadrant is narrow")
	}
	gap := Var(0).Sub(Var(1))
	if _, width, ok := quadrant.With(gap, gap.Neg().Plus(7)).Narrowest(); !ok || width != 7 {
		t.Errorf("the strip has the width %d, %v", width, ok)
	}
}
