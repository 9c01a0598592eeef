package syntax

import (
	"slices"
	"strings"
	"unicode"
)

// cubeRoot is a spelling of the power 1/3, and so never reaches the evaluator.
const cubeRoot = "cbrt"

// rootOfVariable is the unknown of RootOf, as Maple writes it.
const rootOfVariable = "_Z"

// core lists the builtins that win over a product of declared names which spells them.
// It must not grow: every other builtin yields to such a product, so that adding one
// changes the meaning of no file.
var core = strings.Fields(`cbrt cuberoot degree diff subst gcd factor factors irreducible proportional divides
	numerator denominator symmetricgroup resultant discriminant minpoly eliminate solve elementary symmetric
	terms coeff truncate valuation radius exponent amplitude fermat matches fits sqrt abs re im floor pi
	realroots roots binomial factorial prime primes len sum product min max if matrix matching avoiding primitive
	inverses reduced union intersection without bymatrices count words gf counted pushdown deterministic
	productions equations unambiguous`)

// aliases maps what other systems call a builtin, in lower case, to its name here.
var aliases = map[string]string{
	"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	"ceiling": "ceil", "prod": "product", "add": "sum", "mul": "product", "oo": "infinity", "rootof": "RootOf", "𝒪": "O",
	"hypergeometricpfq": "hypergeom", gauss: "hypergeom", "intformal": "integral",
	"serreverse": "reversion", "series_reversion": "reversion", "inverseseries": "reversion",
	"matdet": "det", "polcoef": "coeff", "polcoeff": "coeff", "coefficient": "coeff", "isprime": "prime", "primeq": "prime",
	"harmonicnumber": "harmonic", "catalannumber": "catalan", "lucasl": "lucas", "lim": "limit",
}

// gauss is Mathematica's hypergeom([a, b], [c], x), without the lists.
const gauss = "hypergeometric2f1"

// elementary lists the functions that print writes without brackets, as in sin x.
var elementary = strings.Fields(`arcsinh arccosh arctanh arcsin arccos arctan asinh acosh atanh asin acos atan
	sinh cosh tanh coth sin cos tan cot sec csc exp log ln`)

// special lists other names of functions and operators, which are never read as products of letters.
var special = strings.Fields(`polylog dilog lambertw productlog erf gamma zeta
	sum prod product int integral integrate lim limit hypergeom hypergeometric hypergeometric2f1 hypergeometricpfq
	besseli besselj elliptick elliptice agm`)

func isFunctionCommand(name string) bool { return name == "det" || slices.Contains(elementary, name) }

// isFamiliar reports whether word is the usual name of a function. It ignores a subscript, as in log_2 and Sum_k.
func isFamiliar(word string) bool {
	word, _, _ = strings.Cut(strings.ToLower(word), "_")
	stem := strings.TrimRight(word, "0123456789")
	return slices.Contains(elementary, stem) || slices.Contains(special, stem) || slices.Contains(special, word)
}

// isCapitalised reports whether word is name as Mathematica or a headline would write it.
// PI may be P times I, and pI is nobody's spelling.
func isCapitalised(word, name string) bool {
	return len(name) > 1 && len(word) == len(name) && (name[1:] == word[1:] || len(name) > 3 && word == strings.ToUpper(name))
}

func isCore(word string) bool {
	name := strings.ToLower(word)
	return isCapitalised(word, name) && slices.Contains(core, name)
}

// builtin finds a builtin under any of its spellings.
func (s *scope) builtin(word string) (name string, takesArguments, ok bool) {
	if takesArguments, ok = s.builtins[word]; ok {
		return word, takesArguments, true
	}
	name = strings.ToLower(word)
	if name == cubeRoot || name == "cuberoot" {
		return cubeRoot, true, true
	}
	spelt := name == word || isCapitalised(word, name) || len(name) > 4 && unicode.IsUpper(rune(word[0])) // ArcTan
	if _, own := s.builtins[name]; !own && aliases[name] != "" {
		name = aliases[name]
	}
	takesArguments, ok = s.builtins[name]
	return name, takesArguments, ok && spelt
}

// isOperator reports whether word is a sum or a product that the script next belongs to.
func (s *scope) isOperator(word string, next token) bool {
	name, _, ok := s.builtin(word)
	return ok && (name == "sum" || name == "product" || name == "limit") && next.is("_")
}

// isEuler reports whether word, if nothing declares it, is the base of exp.
func (s *scope) isEuler(word string, next token) bool {
	return (word == "e" || word == "E") && s.builtins["exp"] && (next.is("^") || word == s.euler || word == "e" && s.isLarge())
}
