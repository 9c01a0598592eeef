package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// typesetName undoes the lexer's spelling of names: Qhat, σ1, 𝔇.
func typesetName(name string) string {
	if name == "pi" {
		return `\pi `
	}
	stem := strings.TrimRight(name, "0123456789")
	if stem != name && stem != "" && !strings.Contains(stem, "_") {
		return typesetName(stem) + "_" + argument(name[len(stem):])
	}
	first, width := utf8.DecodeRuneInString(name)
	letter := typesetLetter(first)
	switch rest := name[width:]; {
	case rest == "":
		return letter
	case rest == "hat" || rest == "tilde":
		return applied(`\wide`+rest, letter)
	case rest == "bar":
		return applied(`\overline`, letter)
	case rest[0] == '_' && !strings.Contains(rest[1:], "_"):
		return letter + "_" + argument(rest[1:])
	}
	var b strings.Builder
	for _, r := range name {
		b.WriteString(typesetLetter(r))
	}
	return `\mathrm{` + b.String() + "}"
}

func typesetLetter(r rune) string {
	for usual, second := range variants {
		if r == second {
			return `\var` + greek[usual-'α'] + " "
		}
	}
	switch {
	case r == '_':
		return `\_`
	case r < utf8.RuneSelf:
		return string(r)
	case 'α' <= r && r <= 'ω' && r != 'ο':
		return `\` + greek[r-'α'] + " "
	case strings.ContainsRune("ΓΔΘΛΞΠΣΥΦΨΩ", r):
		name := greek[r-'Α']
		return `\` + strings.ToUpper(name[:1]) + name[1:] + " "
	}
	for _, a := range alphabets {
		for _, plain := range latin {
			if a.form(plain) == r {
				return applied(a.command, string(plain))
			}
		}
	}
	return string(r)
}

// typesetText sets a string in typewriter type. It stays in math mode, where
// every renderer agrees on how special characters are escaped.
func typesetText(text string) string {
	special := map[rune]string{
		'*': `{\ast}`, '|': `\vert `, '{': `\lbrace `, '}': `\rbrace `, '\\': `\backslash `, '^': `{\wedge}`,
		'<': `{\lt}`, '>': `{\gt}`, '~': `{\sim}`, '`': "'", '$': `\$`, '#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`,
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case special[r] != "":
			b.WriteString(special[r])
		case unicode.IsSpace(r):
			b.WriteByte('~')
		default:
			b.WriteRune(r)
		}
	}
	return `\mathtt{"` + b.String() + `"}`
}

// GreekLetter returns the letter that [LaTeX] writes as the command.
func GreekLetter(command string) (rune, bool) {
	name := strings.TrimPrefix(command, `\`)
	if i := slices.Index(greek, strings.ToLower(name)); i >= 0 && name == greek[i] {
		return 'α' + rune(i), true
	} else if i >= 0 {
		return 'Α' + rune(i), true
	}
	second, ok := variants['α'+rune(slices.Index(greek, strings.TrimPrefix(name, "var")))]
	return second, ok
}

// Typeface returns what a command such as \mathfrak makes of a Latin letter, or nil for any other command.
func Typeface(command string) func(rune) rune {
	for _, a := range alphabets {
		if a.command == command {
			return a.form
		}
	}
	return nil
}
