package coq

import (
	"fmt"

	"github.com/gfverify/gfverify/internal/lang/coqname"
)

// A namer makes distinct Coq identifiers of any text.
type namer map[string]bool

func (n namer) fresh(text string) string {
	base := coqname.Of(text)
	unique := base
	for i := 2; n[unique]; i++ {
		unique = fmt.Sprintf("%s_%d", base, i)
	}
	n[unique] = true
	return unique
}
