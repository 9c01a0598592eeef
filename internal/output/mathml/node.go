package mathml

import (
	"slices"
	"strings"
)

// A role says what a node does in its row. A line is broken at the first roles by preference.
type role int

const (
	operand     role = iota
	conjoining       // and, or
	introducing      // a colon
	connecting       // implies, where
	separating       // a comma
	relating
	adding
	multiplying
	leading // what stays with the operand after it
)

// A node is one MathML element.
type node struct {
	xml    string
	text   string // of a name
	role   role
	width  int  // about, in symbols
	tall   bool // brackets around it grow
	limits bool // its scripts go under and over it
	named  bool // it is a word, which needs space before it

	// What stands for a node that is too wide for a line: a row, or a numerator and a denominator.
	pieces       []node
	above, below *node
}

func join(nodes []node) node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	whole := node{pieces: nodes}
	var xml, text strings.Builder
	for i, n := range nodes {
		if n.named && i > 0 && nodes[i-1].role == operand {
			xml.WriteString(`<mspace width="0.17em"/>`)
		}
		xml.WriteString(n.xml)
		text.WriteString(n.text)
		whole.width, whole.tall = whole.width+n.width, whole.tall || n.tall
	}
	whole.xml, whole.text = "<mrow>"+xml.String()+"</mrow>", text.String()
	return whole
}

func identifier(name string, upright bool) node {
	n := element("mi", "", name)
	if upright && n.width == 1 {
		n = element("mi", ` mathvariant="normal"`, name)
	} else if n.width == 1 && strings.Contains("CFHIJKMNPSTUVWXYZf", name) {
		n = element("mi", ` class="leaning"`, name) // not every browser corrects for the slant
	}
	n.named = n.width > 1
	return n
}

// cut makes a long run of characters breakable.
func cut(tag, attributes, text string) node {
	const run = 10
	n := element(tag, attributes, text)
	if n.width > pieceWidth {
		for characters := range slices.Chunk([]rune(text), run) {
			n.pieces = append(n.pieces, element(tag, attributes, string(characters)))
		}
	}
	return n
}

func number(digits string) node { return cut("mn", "", digits) }

func typewritten(text string) node { return cut("mtext", ` class="quoted"`, text) }

func words(text string) node {
	n := element("mtext", "", text)
	switch word := strings.TrimSpace(text); {
	case word == "and" || word == "or":
		n.role = conjoining
	case strings.HasPrefix(text, word):
		n.role = leading
	default:
		n.role = connecting
	}
	return n
}

func fraction(above, below node) node {
	return node{xml: "<mfrac>" + above.xml + below.xml + "</mfrac>", width: max(above.width, below.width), tall: true, above: &above, below: &below}
}

func stacked(above, below node) node {
	return node{xml: `<mfrac linethickness="0">` + above.xml + below.xml + "</mfrac>", width: max(above.width, below.width), tall: true}
}

// root gives a radicand that must be broken brackets in place of the bar.
func root(radicand node) node {
	sign := element("mtext", "", "√")
	sign.role = leading
	return node{
		xml: "<msqrt>" + radicand.xml + "</msqrt>", width: radicand.width + 2, tall: radicand.tall,
		pieces: append([]node{sign}, fenced("(", []node{radicand}, ")").pieces...),
	}
}

func fenced(opener string, inner []node, closer string) node {
	inside := join(inner)
	whole, apart := ` stretchy="false"`, ` stretchy="false"`
	if inside.tall {
		whole, apart = "", ` minsize="2em" maxsize="2em"`
	}
	around := func(nodes []node, size string) []node {
		first := element("mo", ` form="prefix"`+size, opener)
		first.role = leading
		return slices.Concat([]node{first}, nodes, []node{element("mo", ` form="postfix"`+size, closer)})
	}
	n := join(around([]node{inside}, whole))
	n.pieces = around(inner, apart)
	return n
}

// scripted attaches scripts. If the base must be broken, they go to its last piece.
func scripted(base node, below, above []node) node {
	if below == nil && above == nil {
		return base
	}
	tags := [...]string{"msub", "msup", "msubsup"}
	if base.limits {
		tags = [...]string{"munder", "mover", "munderover"}
	}
	low, high := join(below), join(above)
	tag, scripts := tags[2], low.xml+high.xml
	if above == nil {
		tag, scripts = tags[0], low.xml
	} else if below == nil {
		tag, scripts = tags[1], high.xml
	}
	n := node{xml: "<" + tag + ">" + base.xml + scripts + "</" + tag + ">", role: base.role, tall: base.tall, named: base.named}
	n.width = base.width + (2*max(low.width, high.width)+1)/3
	if last := len(base.pieces) - 1; last >= 0 {
		n.pieces = append(base.pieces[:last:last], scripted(base.pieces[last], below, above))
	}
	return n
}
