package tuple

import (
	"iter"

	"github.com/lidaq/lidaq/internal/memory"
)

// Bins holds rows of one width in numbered bins, which need no hashing.
type Bins struct {
	chains Chains
	rows   List
}

// NewBins returns Bins that are all empty.
func NewBins(width int, meter *memory.Meter) Bins {
	return Bins{chains: NewChains(meter), rows: NewList(width, meter)}
}

// Add puts a copy of row in a bin.
func (b *Bins) Add(bin int, row []ID) {
	b.chains.Append(bin)
	b.rows.Append(row)
}

// Rows yields the rows that a bin has when the loop starts, oldest first.
func (b *Bins) Rows(bin int) iter.Seq[[]ID] {
	return func(yield func([]ID) bool) {
		for n := range b.chains.Items(b.chains.Span(bin)) {
			if !yield(b.rows.At(n)) {
				return
			}
		}
	}
}

// A Multimap holds rows of one width under keys of another.
type Multimap struct {
	keys Set
	bins Bins
}

// NewMultimap returns an empty Multimap.
func NewMultimap(keyWidth, rowWidth int, meter *memory.Meter) Multimap {
	return Multimap{keys: NewSet(keyWidth, meter), bins: NewBins(rowWidth, meter)}
}

// Add files a copy of row under key.
func (m *Multimap) Add(key, row []ID) {
	bin, _ := m.keys.Add(key)
	m.bins.Add(bin, row)
}

// Rows yields the rows that key has when the loop starts, oldest first.
func (m *Multimap) Rows(key []ID) iter.Seq[[]ID] {
	return func(yield func([]ID) bool) {
		if bin, found := m.keys.Find(key); found {
			m.bins.Rows(bin)(yield)
		}
	}
}
