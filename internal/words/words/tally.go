package words

import (
	"math/big"
	"math/bits"
)

// A count is the natural number small + large. Most never need the second part.
type count struct {
	small uint64
	large *big.Int
}

func (c count) value() *big.Int {
	v := new(big.Int).SetUint64(c.small)
	if c.large != nil {
		v.Add(v, c.large)
	}
	return v
}

// view is like value, but the result must not be changed.
func (c count) view() *big.Int {
	if c.small == 0 && c.large != nil {
		return c.large
	}
	return c.value()
}

func (c *count) add(a count) { c.addProduct(a, count{small: 1}) }

func (c *count) addProduct(a, b count) {
	if a.large == nil && b.large == nil && c.large == nil {
		high, low := bits.Mul64(a.small, b.small)
		if sum, carry := bits.Add64(c.small, low, 0); high|carry == 0 {
			c.small = sum
			return
		}
	}
	if c.large == nil {
		*c = count{large: c.value()}
	}
	c.large.Add(c.large, new(big.Int).Mul(a.view(), b.view()))
}

// A place is where some walks end.
type place struct {
	content        uint64 // their packed numbers of letters
	element, state int32  // within the block, and of the automaton
}

type entry struct {
	place
	count
}

// A tally adds up counts by place. It is a hash table with linear probing,
// which in the innermost loop is several times as fast as a map.
type tally struct {
	entries []entry
	slots   []int32 // 1 + an index into entries, or 0
}

// at returns the count of a place, valid until the next call.
func (t *tally) at(p place) *count {
	if 2*len(t.entries) >= len(t.slots) {
		t.slots = make([]int32, max(16, 4*len(t.slots)))
		for i, e := range t.entries {
			*t.slot(e.place) = int32(i + 1)
		}
	}
	slot := t.slot(p)
	if *slot == 0 {
		t.entries = append(t.entries, entry{place: p})
		*slot = int32(len(t.entries))
	}
	return &t.entries[*slot-1].count
}

func (t *tally) slot(p place) *int32 {
	const golden = 0x9e3779b97f4a7c15
	hash := (p.content*golden + uint64(p.element)<<20 + uint64(p.state)) * golden
	for i := hash >> bits.LeadingZeros64(uint64(len(t.slots)-1)); ; i++ {
		slot := &t.slots[i&uint64(len(t.slots)-1)]
		if *slot == 0 || t.entries[*slot-1].place == p {
			return slot
		}
	}
}

// bits estimates the memory that the entries take.
func (t *tally) bits() float64 {
	total := 256 * (1 + len(t.entries))
	for _, e := range t.entries {
		if e.large != nil {
			total += 256 + e.large.BitLen()
		}
	}
	return float64(total)
}
