package value

import (
	"context"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/surd"
)

// A placeholder is an expression in the unknowns of an equation that is being read. Its
// symbols have a meaning only for its Owner, which collects what is done to them.
type placeholder[Owner comparable] struct {
	surd surd.Value
	of   Owner
}

func (placeholder[Owner]) Kind() string                  { return "an expression in the unknown" }
func (placeholder[Owner]) Print(Printer) (string, error) { return "the unknown", nil }

func (placeholder[Owner]) Integral(context.Context, string) (Value, error) {
	return nil, fmt.Errorf("an equation that integrates its unknown is %w", ErrNotAlgebraic)
}

func (placeholder[Owner]) Substitute(context.Context, Images) (Value, error) {
	return nil, fmt.Errorf("an equation that takes its unknown at another argument is %w", ErrNotAlgebraic)
}

func (p placeholder[Owner]) held() placeholder[Owner] { return p }

type holder[Owner comparable] interface{ held() placeholder[Owner] }

// surdIn returns v as a series in the variables and in the symbols of the owner.
func surdIn[Owner comparable](ctx context.Context, owner Owner, v Value) (surd.Value, error) {
	if h, ok := Plain(v).(holder[Owner]); ok && h.held().of == owner {
		return h.held().surd, nil
	}
	return AsSurd(ctx, v)
}

// combineIn applies if an operand is a placeholder of this kind.
func combineIn[Owner comparable](ctx context.Context, op Op, a, b Value) (_ placeholder[Owner], applies bool, err error) {
	h, applies := a.(holder[Owner])
	if !applies {
		h, applies = b.(holder[Owner])
	}
	if !applies {
		return placeholder[Owner]{}, false, nil
	}
	defer abort.Catch(&err)
	of := h.held().of
	return placeholder[Owner]{abort.Must(combineSurds(ctx, op, abort.Must(surdIn(ctx, of, a)), abort.Must(surdIn(ctx, of, b)))), of}, true, nil
}
