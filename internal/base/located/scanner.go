package located

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Scanner reads a text from left to right. Its methods skip white space
// before they look at anything.
type Scanner struct {
	text string
	at   int
}

// Scan starts reading text.
func Scan(text string) *Scanner { return &Scanner{text: text} }

// Rest is the text that is still unread.
func (s *Scanner) Rest() string {
	rest := strings.TrimLeftFunc(s.text[s.at:], unicode.IsSpace)
	s.at = len(s.text) - len(rest)
	return rest
}

// Offset is the position of the next token, in bytes.
func (s *Scanner) Offset() int { return len(s.text) - len(s.Rest()) }

// Sees reports whether one of the spellings comes next.
func (s *Scanner) Sees(spellings ...string) bool {
	ahead := *s
	return ahead.Take(spellings...)
}

// Take reads the first of the spellings that comes next, if any does.
func (s *Scanner) Take(spellings ...string) bool {
	rest := s.Rest()
	for _, spelling := range spellings {
		if strings.HasPrefix(rest, spelling) {
			s.at += len(spelling)
			return true
		}
	}
	return false
}

// While reads the longest run of characters that pass the test.
func (s *Scanner) While(test func(rune) bool) string {
	rest := s.Rest()
	run := rest[:len(rest)-len(strings.TrimLeftFunc(rest, test))]
	s.at += len(run)
	return run
}

// SeesNumber reports whether a digit comes next.
func (s *Scanner) SeesNumber() bool {
	rest := s.Rest()
	return rest != "" && isDigit(rune(rest[0]))
}

// Number reads a natural number below 2^31.
func (s *Scanner) Number() (int, error) {
	if !s.SeesNumber() {
		return 0, s.Expected("a number")
	}
	at := s.Offset()
	n, err := strconv.ParseInt(s.While(isDigit), 10, 32)
	if err != nil {
		return 0, Errorf(at, "this number is too large")
	}
	return int(n), nil
}

// Exponent reads what follows a caret: an integer, bare or in brackets or braces.
func (s *Scanner) Exponent() (int, error) {
	closing := ""
	if s.Take("(") {
		closing = ")"
	} else if s.Take("{") {
		closing = "}"
	}
	sign := 1
	if s.Take("-", "−") {
		sign = -1
	}
	n, err := s.Number()
	if err == nil && !s.Take(closing) {
		err = s.Expected(strconv.Quote(closing))
	}
	return sign * n, err
}

// Expected is the error for finding something other than what was wanted.
func (s *Scanner) Expected(wanted string) error {
	found := "the end"
	if r, size := utf8.DecodeRuneInString(s.Rest()); size > 0 {
		found = strconv.Quote(string(r))
	}
	return Errorf(s.Offset(), "expected %s, found %s", wanted, found)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }
