package oeis

import (
	"cmp"
	"fmt"
	"strings"
)

// A passage is one line of an entry without its signatures, and with what the lines around it say of it.
type passage struct {
	line
	isName     bool
	conjecture bool
	disputed   bool   // a later line may say that it is wrong
	unclear    string // why it may not mean what it says by itself
}

const (
	month  = `(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?`
	date   = month + `(?: +\d\d?(?: & \d\d?)?,?)? +\d{4}`
	linked = `_\p{Lu}[\pL .'’,()-]*[\pL.)]_`
	plain  = `\p{Lu}[\pL'’.-]*(?: +(?:\p{Lu}[\pL'’.-]*|van|von|de[rn]?|da|di|la|le)){1,4}`
	mail   = `(?: *\([^()]*(?:\(AT\)|@)(?:[^()]|\(AT\))*\))?`
	person = `(?:` + linked + `|` + plain + `)` + mail
	people = person + `(?:(?:,| and|, and| &) +` + person + `)*`
	edited = `(?i:corrected|edited|updated|simplified|modified|added|revised|restored|rewritten|clarified|amended|typo fixed)`
	dates  = `,? *` + date + `(?:(?:,| -|,? and) +` + date + `)*`
	// A name without underscores needs its date, to be told from a formula.
	signed = `(?:` + people + dates + `|` + linked + `(?:(?:,| and) +` + linked + `)*)` +
		`(?:[,;]? *\(?(?:` + edited + `|after)(?: by)?(?: +` + people + `)?(?:` + dates + `)?\)?)*`
	credit = `(?:(?:[Ff]rom|` + edited + ` by) +)?` + signed
)

var (
	hasSignature = compile(`_\p{Lu}| \d{4}`)
	signature    = compile(`\.? *[\[(] *` + credit + `\.? *[\])]\.?|(?:^|\.? *[-–—]+ *|\. +)` + credit + `\.?`)
	blockStart   = compile(`(?i)[:.]? *\((?:start|begin)\) *:?`)
	blockEnd     = compile(`(?i) *[(\[]end[)\]]\.?`)
	blockHead    = compile(`^(?:(?:[Cc]ontribution|[Cc]omments?|[Cc]onjectures?|[Ff]ormulas?|[Ff]ormulae|[Ee]mpirical(?: formulas?)?) *)?(?:(?:[Ff]rom|by) +` + signed + `)?[:.]? *$`)
	conjectural  = compile(`(?i)conjectur|empiric|appears|apparent|seem|guess|probabl|perhaps|presum|\bobserv|unprove|not prove|heuristic|experiment|suspect|likely|believe|\?|\bconj\b|hypothes|superseeker|gfun|\bfitt|unverif|\btested|proof (?:is )?(?:wanted|needed)`)
	// setsScene marks a line that may change what the later ones speak of.
	setsScene = compile(`(?i)\b(?:let|put|set|defin\w+|denot\w+|offset|columns?|rows?|diagonals?|following|below|suppose|assum\w+|consider|if|shift\w*|general\w*)\b|[:,]$`)
	goesOn    = compile(`(?i)^(?:[-+*/=] *[\w(]|where\b|with +[a-z]\w*(?:\(| *=)|and\b|if\b.*\.$|otherwise\b|for [^,:]*$)`)
	endsOpen  = compile(`(?:[-+*/=(,]|\bwhere|\bwith|\band)$`)
)

// passagesOf returns the name and the formulas of an entry. A formula that runs over several lines is one passage.
func passagesOf(e *entry) []passage {
	passages := []passage{{line: e.name, isName: true}}
	var block, heading passage // what the lines so far pass on to the next
	inBlock, closed := false, true
	group, listed := 1, false // where the latest block or single line begins; whether a list of conjectures has begun
	var outer []passage       // the blocks around the one in hand
	for i, l := range e.formulas {
		text := l.text
		if at := blockStart().FindStringIndex(text); at != nil {
			head := text[:at[0]]
			if inBlock {
				outer = append(outer, block)
			}
			block, heading, inBlock, closed = passage{conjecture: block.conjecture || conjectural.in(head)}, passage{}, true, true
			group, listed = len(passages), false
			if text = text[at[1]:]; !blockHead.in(head) {
				block.unclear = fmt.Sprintf("it stands under %q", brief(head))
			}
		}
		ends := blockEnd.in(text)
		text, isSigned := unsigned(blockEnd.swap(text, ""))
		before := &passages[len(passages)-1]
		switch {
		case text == "":
		case !closed && continues(before.text, text):
			before.text += " " + text
		default:
			if !closed && goesOn.in(text) && !strings.HasSuffix(before.text, ".") {
				before.unclear = cmp.Or(before.unclear, "it may go on in the next line")
			}
			if isProse(text) {
				commentOn(passages[group:], text)
				listed = listed || headsConjectures.in(text) && !settled.in(text)
				if inBlock && restricts.in(text) {
					heading.unclear = fmt.Sprintf("it stands under %q", brief(text))
				}
			} else if !inBlock {
				group = len(passages)
			}
			passages = append(passages, passage{line: line{l.number, text}, conjecture: listed || block.conjecture || heading.conjecture, unclear: cmp.Or(block.unclear, heading.unclear)})
			if opens := strings.HasSuffix(text, ":"); opens || (inBlock || !isSigned) && setsScene.in(text) && !strings.HasPrefix(text, "a(") && !strings.HasPrefix(text, "G.f.:") {
				if !isPlainHeading(text) {
					heading.unclear = fmt.Sprintf("it stands under %q", brief(text))
				}
				heading.conjecture = heading.conjecture || opens && conjectural.in(text)
			}
		}
		if closed = ends || isSigned || text == ""; ends {
			doubtRedefined(passages[group:])
			block, inBlock, listed = passage{}, false, false
			// A block whose end was forgotten does not go on around the next.
			if last := len(outer) - 1; last >= 0 && endsABlock(e.formulas[i+1:]) {
				block, inBlock, outer = outer[last], true, outer[:last]
			} else {
				outer = nil
			}
		}
		if ends || isSigned && !inBlock {
			heading = passage{}
		}
	}
	for i := range passages {
		passages[i].conjecture = passages[i].conjecture || conjectural.in(passages[i].text)
	}
	return passages
}

// endsABlock reports whether the lines end a block that they do not start.
func endsABlock(lines []line) bool {
	depth := 0
	for _, l := range lines {
		if blockStart.in(l.text) {
			depth++
		}
		if blockEnd.in(l.text) {
			if depth--; depth < 0 {
				return true
			}
		}
	}
	return false
}

var definesFunction = compile(`(?:^|\b(?:[Ll]et|[Hh]ere|[Ww]here|[Ww]ith|[Dd]efine),? +)([B-Zb-z]\()[a-z](?:, *[a-z])*\) *(?::?=|is\b|be\b|denotes?\b)`)

// doubtRedefined marks the lines of a block that use a function, such as C(n,k), to which another of them gives a meaning.
func doubtRedefined(block []passage) {
	for i, definition := range block {
		found := definesFunction().FindStringSubmatch(definition.text)
		for j := 0; found != nil && j < len(block); j++ {
			if p := &block[j]; j != i && strings.Contains(p.text, found[1]) && !definesFunction.in(p.text) {
				p.unclear = cmp.Or(p.unclear, fmt.Sprintf("line %d gives %s...) a meaning of its own", definition.number, found[1]))
			}
		}
	}
}

var (
	hasFormula       = compile(`[^n ] *[=~]|[:~].*[(^]`)
	headsConjectures = compile(`(?i)^(?:conjectures|empirical formula[se])\b|following.*conjectur`)
	looksBack        = compile(`(?i)\b(?:above|previous|preceding|last|this|these|both)\b`)
	settled          = compile(`(?i)\b(?:true|correct|proved|proven|proof|verified|confirmed|follows?)\b`)
	denies           = compile(`(?i)\b(?:not|no|fails?|false|wrong|incorrect|breaks?|only)\b`)
	restricts        = compile(`(?i)\b(?:odd|even|offset|unsigned|prime|nonzero|bisection)\b`)
)

func isProse(text string) bool { return !hasFormula.in(text) }

// commentOn passes on to the lines before it what a line of prose may say of them.
func commentOn(earlier []passage, text string) {
	if !looksBack.in(text) {
		return
	}
	for i := range earlier {
		p := &earlier[i]
		p.conjecture = p.conjecture || conjectural.in(text) && !settled.in(text)
		if p.disputed = p.disputed || denies.in(text); restricts.in(text) {
			p.unclear = cmp.Or(p.unclear, fmt.Sprintf("it stands over %q", brief(text)))
		}
	}
}

// continues reports whether a line is the rest of the one before.
func continues(before, text string) bool {
	if strings.HasSuffix(before, ".") && !strings.HasPrefix(text, "where") {
		return false
	}
	return strings.ContainsAny(before, "=:") && (endsOpen.in(before) || strings.HasPrefix(text, "where") ||
		strings.ContainsAny(text[:1], "+*/=") || text[0] == '-' && !strings.Contains(text, "="))
}

// unsigned takes the signatures out. What follows one, such as a range or an offset, stays as a sentence of its own.
func unsigned(text string) (_ string, found bool) {
	if !hasSignature.in(text) {
		return strings.TrimSpace(text), false
	}
	rest := signature.swap(text, ". ")
	return strings.TrimSpace(strings.TrimLeft(rest, ". ")), rest != text
}
