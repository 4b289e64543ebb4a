package summary

import (
	"math"
	"slices"
)

// Lengths of a sketch.
const (
	DefaultSketch = 256
	MaxSketch     = 1 << 20
)

// cellCount is the number of parts for which a sketch keeps a count and a checksum.
const cellCount = 16

// A sketch describes a set of triples by their hashes.
type sketch struct {
	// minima are the least hashes, in order. One permutation with its k minima
	// samples as k permutations with one minimum each do, at a k-th of the cost,
	// and it holds a set of up to k triples exactly.
	minima []uint64
	// cells cover every triple, and so notice what the sample is too small for.
	cells [cellCount]cell
}

// A cell counts and sums the hashes that have one remainder.
type cell struct{ count, sum uint64 }

func (c cell) plus(other cell) cell { return cell{c.count + other.count, c.sum + other.sum} }

// newSketch describes a set of distinct hashes, which it sorts.
func newSketch(hashes []uint64, length int) sketch {
	slices.Sort(hashes)
	s := sketch{minima: slices.Clone(hashes[:min(length, len(hashes))])}
	for _, h := range hashes {
		s.cells[h%cellCount].count++
		s.cells[h%cellCount].sum += h
	}
	return s
}

// size returns the number of triples in the set.
func (s *sketch) size() int {
	total := 0
	for _, c := range s.cells {
		total += int(c.count)
	}
	return total
}

func (s *sketch) isWhole() bool { return len(s.minima) == s.size() }

// completeUpTo returns the hash up to which the minima are the whole set.
func (s *sketch) completeUpTo() uint64 {
	if s.isWhole() {
		return math.MaxUint64
	}
	return s.minima[len(s.minima)-1]
}

// with returns the sketch of the union of two disjoint sets. s may be nil.
func (s *sketch) with(other *sketch) *sketch {
	if s == nil {
		return other
	}
	limit := min(s.completeUpTo(), other.completeUpTo())
	union := &sketch{minima: slices.Concat(upTo(s.minima, limit), upTo(other.minima, limit))}
	slices.Sort(union.minima)
	for i := range union.cells {
		union.cells[i] = s.cells[i].plus(other.cells[i])
	}
	return union
}

// An overlap tracks how much of one set lies in a growing union of others.
type overlap struct {
	set          *sketch
	unseen       []uint64  // the minima of set that no other has among its own
	completeUpTo uint64    // up to here, an unseen hash is in no set of sharing
	sharing      []*sketch // the others that have one of the minima of set
	hasCopy      bool      // another set has the same cells
	// unsampled is a number of triples that the set has and the sample says nothing of.
	unsampled uint64
}

func newOverlap(set *sketch) *overlap {
	return &overlap{set: set, unseen: slices.Clone(set.minima), completeUpTo: math.MaxUint64}
}

// add puts another set into the union. One that shares no hash is taken to share
// no triple, as the sample would otherwise shrink to where that set is complete.
func (o *overlap) add(other *sketch) {
	o.hasCopy = o.hasCopy || other.cells == o.set.cells
	if countCommon(o.set.minima, other.minima) > 0 {
		o.sharing = append(o.sharing, other)
		o.completeUpTo = min(o.completeUpTo, other.completeUpTo())
		o.unseen = subtract(o.unseen, other.minima)
	}
}

// contrast looks at any other set, in the union or not. If that has the whole
// sample and yet lacks some triples, the sample is no evidence of where those are.
func (o *overlap) contrast(other *sketch) {
	sample := upTo(o.set.minima, other.completeUpTo())
	if len(sample) >= minSample && countCommon(sample, other.minima) == len(sample) {
		o.unsampled = max(o.unsampled, excess(o.set, []*sketch{other}))
	}
}

// newTriples estimates how many triples of the set are outside the union. It is 0
// only if the sample has none and the cells agree that there may be none.
func (o *overlap) newTriples() float64 {
	size := o.set.size()
	if o.hasCopy || len(o.unseen) == 0 && o.set.isWhole() {
		return 0
	}
	sample := upTo(o.set.minima, o.completeUpTo)
	unseen := upTo(o.unseen, o.completeUpTo)
	switch {
	case len(unseen) > 0:
		return float64(size) * float64(len(unseen)) / float64(len(sample))
	case len(sample) < minSample:
		return float64(size) / float64(len(sample)+1)
	}
	return float64(max(o.unsampled, excess(o.set, cover(sample, o.sharing))))
}

// minSample is the fewest triples that must be found elsewhere before the rest
// of their set is taken to be there too. A set far smaller than the others has
// few hashes in the range where their minima are complete.
const minSample = 16

// cover picks few of the sets that together have all of the sample, so that a
// near copy is compared with its original alone.
func cover(sample []uint64, sets []*sketch) []*sketch {
	var picked []*sketch
	for rest := slices.Clone(sample); len(rest) > 0; {
		best := slices.MaxFunc(sets, func(a, b *sketch) int { return countCommon(rest, a.minima) - countCommon(rest, b.minima) })
		picked = append(picked, best)
		rest = subtract(rest, best.minima)
	}
	return picked
}

// excess returns how many triples of a set are certain to be in none of the
// others: a cell with more triples than theirs together has new ones, and so
// has one with as many and another checksum.
func excess(set *sketch, others []*sketch) (n uint64) {
	for i, own := range set.cells {
		var theirs cell
		for _, other := range others {
			theirs = theirs.plus(other.cells[i])
		}
		if own.count >= theirs.count && own != theirs {
			n += max(own.count-theirs.count, 1)
		}
	}
	return n
}

// upTo returns the sorted hashes that do not exceed limit.
func upTo(hashes []uint64, limit uint64) []uint64 {
	n, found := slices.BinarySearch(hashes, limit)
	if found {
		n++
	}
	return hashes[:n]
}

// among returns a test for membership in sorted hashes, to be asked in order.
func among(hashes []uint64) func(uint64) bool {
	return func(h uint64) bool {
		for len(hashes) > 0 && hashes[0] < h {
			hashes = hashes[1:]
		}
		return len(hashes) > 0 && hashes[0] == h
	}
}

// subtract removes the hashes of b from a, in place. Both are sorted.
func subtract(a, b []uint64) []uint64 { return slices.DeleteFunc(a, among(b)) }

// countCommon counts the hashes that are in both sorted lists.
func countCommon(a, b []uint64) (n int) {
	inB := among(b)
	for _, h := range a {
		if inB(h) {
			n++
		}
	}
	return n
}
