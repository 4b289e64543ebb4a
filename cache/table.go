package cache

import (
	"iter"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/tuple"
)

// A Quad is a statement or a pattern, indexed by S, P, O and G.
type Quad [4]ID

// The positions in a Quad.
const (
	S = iota
	P
	O
	G
)

// A shape has a bit for each position that a pattern binds.
type shape uint8

const (
	tripleShape shape = 1<<S | 1<<P | 1<<O
	quadShape         = tripleShape | 1<<G
)

func (q Quad) shape() shape {
	var s shape
	for i, id := range q {
		if id != Any {
			s |= 1 << i
		}
	}
	return s
}

// masked returns the pattern of shape s that q matches.
func (q Quad) masked(s shape) Quad {
	for i := range q {
		if s&(1<<i) == 0 {
			q[i] = Any
		}
	}
	return q
}

// key packs the positions of shape s at the front of q.
func (q *Quad) key(s shape) []ID {
	n := 0
	for i, id := range q {
		if s&(1<<i) != 0 {
			q[n] = id
			n++
		}
	}
	return q[:n]
}

// A table is a set of quads. It builds the index for a shape when a pattern
// first needs it. Goroutines may share a table that no longer grows.
type table struct {
	rows     tuple.Set
	whole    shape // the positions that rows use
	width    int   // up to the last of them
	indexes  [1 << len(Quad{})]atomic.Pointer[tuple.Index]
	building sync.Mutex
	indexed  []shape
	meter    *memory.Meter
}

func newTable(whole shape, meter *memory.Meter) *table {
	width := bits.Len8(uint8(whole))
	return &table{rows: tuple.NewSet(width, meter), width: width, whole: whole, meter: meter}
}

func (t *table) at(row int) (q Quad) {
	for i, id := range t.rows.At(row) {
		q[i] = id
	}
	return q
}

func (t *table) find(q Quad) (row int, found bool) { return t.rows.Find(q[:t.width]) }

func (t *table) add(q Quad) (row int, added bool) {
	if row, added = t.rows.Add(q[:t.width]); added {
		for _, s := range t.indexed {
			scratch := q
			t.indexes[s].Load().Add(scratch.key(s))
		}
	}
	return row, added
}

// matches yields the rows that match pattern when the loop starts.
func (t *table) matches(pattern Quad) iter.Seq[int] {
	return func(yield func(int) bool) { t.match(pattern, yield) }
}

func (t *table) match(pattern Quad, yield func(int) bool) {
	s := pattern.shape()
	if s == t.whole {
		if row, found := t.find(pattern); found {
			yield(row)
		}
		return
	}
	if s == 0 {
		for row := range t.rows.Len() {
			if !yield(row) {
				return
			}
		}
		return
	}
	key, by := pattern, t.shapeToSearch(pattern)
	for row := range t.index(by).Items(key.key(by)) {
		if (by == s || t.at(row).masked(s) == pattern) && !yield(row) {
			return
		}
	}
}

// shapeToSearch returns the shape of the index to use for a pattern. Most subjects
// have few rows, so until one has many, their index serves every shape with a subject.
func (t *table) shapeToSearch(pattern Quad) shape {
	const few = 64
	s := pattern.shape()
	if pattern[S] == Any || t.indexes[s].Load() != nil {
		return s
	}
	rows := 0
	for range t.index(1 << S).Items(pattern[:P]) {
		if rows++; rows > few {
			return s
		}
	}
	return 1 << S
}

func (t *table) index(s shape) *tuple.Index {
	if index := t.indexes[s].Load(); index != nil {
		return index
	}
	t.building.Lock()
	defer t.building.Unlock()
	if t.indexes[s].Load() == nil {
		index := tuple.NewIndex(bits.OnesCount8(uint8(s)), t.meter)
		for row := range t.rows.Len() {
			q := t.at(row)
			index.Add(q.key(s))
		}
		t.indexed = append(t.indexed, s)
		t.indexes[s].Store(&index)
	}
	return t.indexes[s].Load()
}
