// Package memo shares the result of a computation among concurrent callers.
package memo

import (
	"context"
	"sync"
)

// A Table computes each value once, however many claims ask at the same time.
type Table[K comparable, V any] struct {
	mu    sync.Mutex
	cells map[K]*cell[V]
}

type cell[V any] struct {
	turn  chan struct{} // a lock that can be given up on
	done  bool
	value V
	err   error
}

// Get returns the value for key. A computation that was cut short by its
// context is not kept, since the next claim has time of its own.
func (m *Table[K, V]) Get(ctx context.Context, key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	c := m.cells[key]
	if c != nil && c.done {
		m.mu.Unlock()
		return c.value, c.err
	}
	if c == nil {
		if m.cells == nil {
			m.cells = map[K]*cell[V]{}
		}
		c = &cell[V]{turn: make(chan struct{}, 1)}
		m.cells[key] = c
	}
	m.mu.Unlock()

	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		var none V
		return none, ctx.Err()
	}
	if c.done {
		return c.value, c.err
	}
	value, err := compute()
	if err == nil || ctx.Err() == nil {
		m.mu.Lock()
		c.value, c.err, c.done = value, err, true
		m.mu.Unlock()
	}
	return value, err
}

// Peek returns the value for key if it has been computed without error.
func (m *Table[K, V]) Peek(key K) (value V, ok bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if c := m.cells[key]; c != nil && c.done && c.err == nil {
		return c.value, true
	}
	return value, false
}
