package asymptotic

import "github.com/gfverify/gfverify/internal/series/term"

func (w *work) expandPartial(t term.Term) (*expansion, bool) { return nil, false }
