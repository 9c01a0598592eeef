package syntax

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/gfverify/gfverify/internal/base/longtest"
)

// Pure layout may be put into a statement without a trace in its reading. Nothing else may.
var (
	// These only set type, wherever they are accepted.
	typesetters = strings.Fields(`$ & && \\ \, \; \: \! \quad \qquad \( \) \[ \] \left \right \big \Big \bigl \Bigr \left. \right.
		\displaystyle \textstyle \nonumber \notag \limits \nolimits \rm \it \text \mathrm \mathbf \operatorname
		\text{} \label{a} \tag{1} \begin{aligned} \end{aligned} \begin{cases} \end{cases}`)

	// These say again what stands beside them, in the places that the function accepts.
	repeaters = map[string]func(before, after string) bool{
		"+": func(before, after string) bool {
			return !endsInOperand(before) || first(after) == "+" || first(after) == "-"
		},
		"*": func(before, _ string) bool { return endsInOperand(before) },
		"_": func(before, after string) bool { return strings.HasSuffix(before, "t") && first(after) == "(" },
		"=": func(before, after string) bool {
			return strings.HasSuffix(before, "=") || strings.HasPrefix(after, "=")
		},
		":": func(_, after string) bool { return after == "" || after[0] == '=' },
		",": func(_, after string) bool { return strings.ContainsAny(first(after), ")]}") || after == "" },
		".": func(_, after string) bool { return after == "" },
		";": func(_, after string) bool { return after == "" },
		"#": func(_, after string) bool { return after == "" },
		`\`: func(_, after string) bool { // which makes a space, or the LaTeX of what follows
			return after == "" || after[0] == ' ' || symbols[`\`+strings.Fields(after)[0]] != "" || after[0] == '{' || after[0] == '}'
		},
	}
)

func first(text string) string { return strings.TrimSpace(text + "\x00")[:1] }

func endsInOperand(text string) bool {
	words := append([]string{"for"}, strings.Fields(text)...)
	last := words[len(words)-1]
	return !slices.Contains(separators, last) && last != "in" && !strings.HasPrefix(last, `\sum`) && strings.TrimRight(last, "=+-*/^(<>[{,:.≡|") == last
}

func marksToInsert() []string {
	marks := slices.Concat(typesetters, slices.Collect(maps.Keys(symbols)), slices.Collect(maps.Keys(hints)), strings.Fields(
		`|| ... … ⋯ ² ⁻ ₁ ₙ ˣ ° § † ‖ ⟨ ⟩ « » ‰ ⊂ ∪ ⊗ ↦ ≅ ≪ ∝ ⁺ \ldots \not \pmod \hat \mathcal \alpha \sin \exp \det
		\% \# \& \_ \| \middle \phantom \hspace \color \boxed \underline \sim \cong \ll \subset \circ \star \dagger \atop \cr \newline
		\begin{pmatrix} \begin \end \label`))
	for r := range rune(unicode.MaxASCII) {
		if unicode.IsPunct(r) || unicode.IsSymbol(r) {
			marks = append(marks, string(r))
		}
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}

func TestNoMarkIsDroppedUnseen(t *testing.T) {
	const declarations = "var x\nseries A: A = 1 + x*A^2\nlet t(n) = n\nclaim c: "
	loader := NewLoader(testConfig(nil))
	read := func(text string) (string, error) {
		file, err := loader.parseText(t.Context(), []byte(declarations+text))
		if err != nil {
			return "", err
		}
		return Format(file.Claims[0].Statement), nil
	}
	marks := marksToInsert()
	for _, claim := range []string{
		`A(x) = 1 + xA^2`,
		`[x^3] A != 12 - 7`,
		`t(4) = 17 ≡ 2 mod 3`,
		`for n in 1..9: 2 | n or n < 1.5`,
		`\sum_{k=0}^{2} \frac{k}{2} = 3/2`,
	} {
		want, err := read(claim)
		if err != nil {
			t.Fatal(err)
		}
		for place := range claim + " " {
			before, after := claim[:place], claim[place:]
			if strings.HasSuffix(before, `\`) || strings.HasPrefix(after, `\sum`) { // Sum_ and sum_ need no backslash
				continue
			}
			for i, mark := range marks {
				if !longtest.On() && (i+place)%5 != 0 {
					continue
				}
				text := before + mark + after
				if mark[0] == '\\' && isLatin(rune(mark[len(mark)-1])) {
					text = before + mark + " " + after
				}
				got, err := read(text)
				checkError(t, err)
				if err != nil || got != want || slices.Contains(typesetters, mark) {
					continue
				}
				standard := mark
				if symbols[mark] != "" {
					standard = symbols[mark]
				}
				if repeats := repeaters[standard]; repeats == nil || !repeats(before, after) {
					t.Errorf("%s reads as %s, without the %s", text, got, mark)
				}
			}
		}
	}
}
