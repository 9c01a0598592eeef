package group

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/located"
)

// permutationGroup reads the rest of <(1 2),(1 2 3)>. Permutations act on the
// right: a product is applied from left to right.
func (p *parser) permutationGroup(at int) (string, error) {
	var (
		images    []map[int]int
		spellings []string
		points    = map[int]int{} // the points as written, numbered from 0
	)
	for more := true; more; more = p.Take(",") {
		image, spelling, err := p.permutation(points)
		if err != nil {
			return "", err
		}
		if images, spellings = append(images, image), append(spellings, spelling); len(images) > maxGenerators {
			return "", tooManyGenerators(at)
		}
	}
	if !p.takeClosing() {
		return "", p.unsupported(`"," or ">"`)
	}
	tables, err := p.multiplicationTables(images, len(points))
	if err != nil {
		return "", located.Errorf(at, "%w", err)
	}
	for _, forward := range tables {
		p.addFinite("", forward)
	}
	p.orders = append(p.orders, len(tables[0]))
	return "<" + strings.Join(spellings, ",") + ">", nil
}

// permutation reads a product of disjoint cycles.
func (p *parser) permutation(points map[int]int) (image map[int]int, spelling string, err error) {
	if !p.Sees("(") {
		return nil, "", p.unsupported("a cycle such as (1 2 3)")
	}
	image = map[int]int{}
	for p.Take("(") {
		at := p.Offset()
		var cycle []int
		for !p.Take(")") {
			point, err := p.Number()
			if err != nil {
				return nil, "", err
			}
			cycle = append(cycle, point)
			if _, known := points[point]; !known {
				points[point] = len(points)
			}
			p.Take(",")
		}
		if len(cycle) == 1 && cycle[0] > 9 {
			return nil, "", located.Errorf(at, "this cycle has the single point %d; set points apart, as in (1 2 3)", cycle[0])
		}
		for i, point := range cycle {
			if _, repeated := image[points[point]]; repeated {
				return nil, "", located.Errorf(at, "the point %d occurs twice; write a permutation as disjoint cycles", point)
			}
			image[points[point]] = points[cycle[(i+1)%len(cycle)]]
		}
		spelling += "(" + strings.Trim(fmt.Sprint(cycle), "[]") + ")"
	}
	return image, spelling, nil
}

// multiplicationTables numbers the generated group in breadth-first order and
// returns each generator's action on it.
func (p *parser) multiplicationTables(images []map[int]int, degree int) ([][]int, error) {
	identity := make([]int, degree)
	for i := range identity {
		identity[i] = i
	}
	elements, numbers := [][]int{identity}, map[string]int{permutationKey(identity): 0}
	tables := make([][]int, len(images))
	for i := 0; i < len(elements); i++ {
		if err := p.checkEnumeration(len(elements), degree); err != nil {
			return nil, err
		}
		for g, image := range images {
			product := slices.Clone(elements[i])
			for j, point := range product {
				if to, moved := image[point]; moved {
					product[j] = to
				}
			}
			key := permutationKey(product)
			if _, known := numbers[key]; !known {
				numbers[key], elements = len(elements), append(elements, product)
			}
			tables[g] = append(tables[g], numbers[key])
		}
	}
	return tables, nil
}

func (p *parser) checkEnumeration(elements, degree int) error {
	if err := limit.States.Check(p.ctx, float64(elements), "the order of this factor"); err != nil {
		return err
	}
	if err := limit.CheckBits(p.ctx, 96*float64(elements)*float64(degree), "this permutation group"); err != nil {
		return err
	}
	return p.ctx.Err()
}

func permutationKey(permutation []int) string {
	var key []byte
	for _, point := range permutation {
		key = binary.AppendUvarint(key, uint64(point))
	}
	return string(key)
}
