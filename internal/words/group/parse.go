package group

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/base/located"
)

const supported = "supported are free products of finite groups and copies of Z, " +
	"such as Z2*Z3, Z*Z, F2, <(1 2),(1 2 3)>*Z2 and <U, S | U^3, S^2>"

// maxGenerators bounds the alphabet; tables grow with the square of its size.
const maxGenerators = 256

// Parse reads a free product: factors such as Z3, C3, Z_3, Z/3, Z/3Z, Z/(3), Z,
// F2, <(1 2),(1 2 3)> and <U, S | U^3, S^2>, joined by stars. Generators without
// a name are called a, b, c and so on. Errors have the method Offset() int.
func Parse(spec string) (*Group, error) { return ParseContext(context.Background(), spec) }

// ParseContext is [Parse] under the limits of a context.
func ParseContext(ctx context.Context, spec string) (*Group, error) {
	p := &parser{Scanner: located.Scan(spec), ctx: ctx}
	var factors []string
	for more := true; more; more = p.Take("*", "∗", "⋆", "★", "⁎", "＊", `\star`, `\ast`) {
		at := p.Offset()
		spelling, err := p.factor()
		if err != nil {
			return nil, err
		}
		if len(p.generators) > maxGenerators {
			return nil, tooManyGenerators(at)
		}
		factors = append(factors, spelling)
	}
	if p.Rest() != "" {
		return nil, p.unsupported(`"*" between factors`)
	}
	p.nameGenerators()
	return newGroup(strings.Join(factors, "*"), p.orders, p.generators, false), nil
}

type parser struct {
	*located.Scanner
	ctx        context.Context
	orders     []int
	generators []generator
}

func (p *parser) unsupported(wanted string) error {
	return fmt.Errorf("%w; %s", p.Expected(wanted), supported)
}

func tooManyGenerators(at int) error {
	return located.Errorf(at, "%w", limit.Undecided("a group may have at most %d generators", maxGenerators))
}

// factor reads one operand of the stars and returns its standard spelling.
func (p *parser) factor() (string, error) {
	at := p.Offset()
	switch {
	case p.Take("<", "⟨", `\langle`):
		if p.Sees("(") {
			return p.permutationGroup(at)
		}
		return p.presentation()
	case p.Take("F"):
		rank, err := p.subscript()
		if err != nil {
			return "", err
		}
		if rank == 0 {
			return "", located.Errorf(at, "a free group needs at least one generator")
		}
		if rank > maxGenerators {
			return "", tooManyGenerators(at)
		}
		for range rank {
			p.addInfinite("")
		}
		return fmt.Sprint("F", rank), nil
	case p.Take("Z", "ℤ", `\mathbb{Z}`):
		if !p.SeesNumber() && !p.Sees("_", "/") {
			p.addInfinite("")
			return "Z", nil
		}
	case !p.Take("C"):
		return "", p.unsupported("a factor")
	}
	order, err := p.subscript()
	if err != nil {
		return "", err
	}
	return fmt.Sprint("Z", order), p.addCyclic(at, "", order)
}

// subscript reads the n of Zn, Z_n, Z_{n}, Z/n, Z/nZ and Z/(n).
func (p *parser) subscript() (int, error) {
	quotient := p.Take("/")
	if !quotient {
		p.Take("_")
	}
	if !p.SeesNumber() && !p.Sees("(", "{") {
		return 0, p.unsupported("a number")
	}
	at := p.Offset()
	n, err := p.Exponent()
	if err == nil && n < 0 {
		err = located.Errorf(at, "this number must be positive")
	}
	if quotient {
		p.Take("Z", "ℤ", `\mathbb{Z}`)
	}
	return n, err
}

func (p *parser) addInfinite(name string) {
	p.generators = append(p.generators, generator{name: name, factor: len(p.orders)})
	p.orders = append(p.orders, 0)
}

func (p *parser) addCyclic(at int, name string, order int) error {
	if order == 0 {
		return located.Errorf(at, "a finite cyclic group has order 1 or more; the infinite one is Z")
	}
	if err := limit.States.Check(p.ctx, float64(order), "the order of this factor"); err != nil {
		return located.Errorf(at, "%w", err)
	}
	forward := make([]int, order)
	for i := range forward {
		forward[i] = (i + 1) % order
	}
	p.addFinite(name, forward)
	p.orders = append(p.orders, order)
	return nil
}

// addFinite adds a generator of the factor that is about to be completed.
func (p *parser) addFinite(name string, forward []int) {
	backward := make([]int, len(forward))
	for from, to := range forward {
		backward[to] = from
	}
	p.generators = append(p.generators, generator{name, len(p.orders), forward, backward})
}

func (p *parser) isNamed(name string) bool {
	return slices.ContainsFunc(p.generators, func(g generator) bool { return g.name == name })
}

// nameGenerators uses a to z while they suffice, and else a1, a2 and so on.
func (p *parser) nameGenerators() {
	used := 0
	for i := range p.generators {
		for p.generators[i].name == "" {
			name := fmt.Sprint("a", used+1)
			if len(p.generators) <= 26 {
				name = string(rune('a' + used))
			}
			if used++; !p.isNamed(name) {
				p.generators[i].name = name
			}
		}
	}
}

func (p *parser) takeClosing() bool { return p.Take(">", "⟩", `\rangle`) }

func isNamePart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
