package group

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/located"
)

// presentation reads the rest of <U, S | U^3, S^2>. Each generator is a cyclic
// factor whose order is the gcd of its relators' exponents.
func (p *parser) presentation() (string, error) {
	start := p.Offset()
	names, err := p.generatorNames()
	if err != nil {
		return "", err
	}
	orders := make([]int, len(names))
	if p.Take("|", "∣", `\mid`) && !p.Sees(">", "⟩", `\rangle`) {
		if err := p.relators(names, orders); err != nil {
			return "", err
		}
	}
	if !p.takeClosing() {
		return "", p.unsupported(`">"`)
	}
	var relators []string
	for i, name := range names {
		if orders[i] == 0 {
			p.addInfinite(name)
			continue
		}
		if err := p.addCyclic(start, name, orders[i]); err != nil {
			return "", err
		}
		relators = append(relators, fmt.Sprintf("%s^%d", name, orders[i]))
	}
	spelling := strings.Join(names, ", ")
	if len(relators) > 0 {
		spelling += " | " + strings.Join(relators, ", ")
	}
	return "<" + spelling + ">", nil
}

func (p *parser) generatorNames() ([]string, error) {
	var names []string
	for more := true; more; more = p.Take(",") {
		at := p.Offset()
		if rest := p.Rest(); strings.IndexFunc(rest, unicode.IsLetter) != 0 || p.Sees("ε") {
			return nil, p.unsupported("the name of a generator")
		}
		name := p.While(isNamePart)
		if slices.Contains(names, name) || p.isNamed(name) {
			return nil, located.Errorf(at, "there are two generators named %s", name)
		}
		if names = append(names, name); len(names) > maxGenerators {
			return nil, tooManyGenerators(at)
		}
	}
	return names, nil
}

// relators reads U^3, S^2 or U^3 = S^2 = 1 into the orders of the generators.
func (p *parser) relators(names []string, orders []int) error {
	for more := true; more; more = p.Take(",") {
		at := p.Offset()
		sides, trivial := 0, false
		for more := true; more; more = p.Take("=") {
			if sides++; sides > 1 && p.Take("1") {
				trivial = true
				continue
			}
			i := slices.Index(names, p.While(isNamePart))
			if i < 0 {
				return notAPower(at)
			}
			exponent := 1
			if p.Take("^") {
				var err error
				if exponent, err = p.Exponent(); err != nil {
					return err
				}
			}
			orders[i] = integer.SmallGCD(orders[i], max(exponent, -exponent))
		}
		if sides > 1 && !trivial || p.Rest() != "" && !p.Sees(",", ">", "⟩", `\rangle`) {
			return notAPower(at)
		}
	}
	return nil
}

func notAPower(at int) error {
	return located.Errorf(at, "this relator is not a power of one generator; %s", supported)
}
