package value

import (
	"context"
	"fmt"
)

// A List has its items in order, with repeats.
type List struct {
	Items []Value
	// Ordered is set if the places of the items are the point, as for the terms of a series.
	Ordered bool
	// Bracketed is set if the items were written out in square brackets, as the ends of an interval are too.
	Bracketed bool
}

func (List) Kind() string                      { return "a list" }
func (l List) Print(p Printer) (string, error) { return p.join("[", l.Items, ", ", "]") }
func (l List) Parts() []Value                  { return l.Items }
func (l List) With(parts []Value) Value        { return List{parts, l.Ordered, l.Bracketed} }

// Map makes a value of each result.
func Map[T any](results []T, from func(T) Value) []Value {
	items := make([]Value, len(results))
	for i, result := range results {
		items[i] = from(result)
	}
	return items
}

// ListOf lifts a conversion to slices.
func ListOf[T any](from func(T) Value) func([]T) Value {
	return func(results []T) Value { return List{Items: Map(results, from)} }
}

// A Set has items that all differ, in no order that counts.
type Set struct {
	Items []Value
	// Braced holds the items as they stood in braces, if they did: in some systems that is a list.
	Braced []Value
}

// NewSet drops the repeats among some items.
func NewSet(ctx context.Context, items []Value) (set Set, err error) {
	for _, item := range items {
		seen := false
		for i := 0; i < len(set.Items) && !seen; i++ {
			if seen, err = Same(ctx, set.Items[i], item); err != nil {
				return set, err
			}
		}
		if !seen {
			set.Items = append(set.Items, item)
		}
	}
	return set, ctx.Err()
}

func (Set) Kind() string                      { return "a set" }
func (s Set) Print(p Printer) (string, error) { return p.join("{", s.Items, ", ", "}") }
func (s Set) Parts() []Value                  { return s.Items }
func (s Set) With(parts []Value) Value        { return Set{parts, s.Braced} }

func (s Set) Substitute(ctx context.Context, images Images) (Value, error) {
	items := s.Braced
	if items == nil {
		items = s.Items
	}
	l, err := Substitute(ctx, List{Items: items}, images)
	if err != nil {
		return nil, err
	}
	set, err := NewSet(ctx, l.(List).Items)
	if s.Braced != nil {
		set.Braced = l.(List).Items
	}
	return set, err
}

// A Bracket is one item in square brackets or braces. It only groups, as in
// print, except where a list or a set is needed.
type Bracket struct {
	Item  Value
	Curly bool
}

func (b Bracket) Kind() string                    { return b.Item.Kind() }
func (b Bracket) Print(p Printer) (string, error) { return Collection(b).Print(p) }
func (b Bracket) content() Value                  { return b.Item }
func (b Bracket) Parts() []Value                  { return []Value{b.Item} }
func (b Bracket) With(parts []Value) Value        { return Bracket{parts[0], b.Curly} }

// Collection returns v as a [List] or a [Set], or nil if it cannot stand for either.
func Collection(v Value) Value {
	switch v := v.(type) {
	case List, Set:
		return v
	case Bracket:
		if v.Curly {
			return Set{v.Parts(), v.Parts()}
		}
		return List{Items: v.Parts()}
	}
	return nil
}

// AsItems takes the items of a list or a set.
func AsItems(_ context.Context, v Value) ([]Value, error) {
	if c, ok := Collection(v).(Container); ok {
		return c.Parts(), nil
	}
	return nil, Needs("a list", v)
}

// Text is a quoted text.
type Text string

func (Text) Kind() string                    { return "a quoted text" }
func (t Text) Print(Printer) (string, error) { return fmt.Sprintf("%q", string(t)), nil }
