package summary

import (
	"cmp"
	"slices"

	"github.com/lidaq/lidaq/internal/algebra"
	"github.com/lidaq/lidaq/rdf"
)

// Skipped is a source that Rank left out.
type Skipped struct {
	Source int
	// Share is the estimated number of triples that the source would add to those
	// of the kept sources, as a percentage of the union.
	Share float64
}

// Rank orders the sources of a pattern: first the one with the most triples of
// its predicate, and then each time the one that is estimated to add the most
// matches. It keeps the first, and the others while they add more than threshold
// percent and fewer than budget are kept. A negative threshold and a budget of 0
// set no limit.
func (f *Federation) Rank(pattern algebra.Triple, sources []int, threshold float64, budget int) (kept []int, skipped []Skipped) {
	rest := make([]*candidate, len(sources))
	for i, source := range sources {
		rest[i] = f.newCandidate(source, constant(pattern.S), constant(pattern.P), constant(pattern.O))
	}
	for _, c := range rest {
		for _, other := range rest {
			c.meet(other, (*overlap).contrast)
		}
	}
	union := 0.0
	for len(rest) > 0 && (budget <= 0 || len(kept) < budget) {
		best := slices.MaxFunc(rest, func(a, b *candidate) int { return cmp.Compare(a.fresh, b.fresh) })
		if len(kept) == 0 {
			best = slices.MaxFunc(rest, func(a, b *candidate) int { return cmp.Compare(a.triples, b.triples) })
		} else if best.share(union) <= threshold {
			break
		}
		kept = append(kept, best.source)
		union += best.fresh
		rest = slices.DeleteFunc(rest, func(c *candidate) bool { return c == best })
		for _, c := range rest {
			c.meet(best, (*overlap).add)
		}
	}
	for _, c := range rest {
		skipped = append(skipped, Skipped{c.source, c.share(union)})
	}
	return kept, skipped
}

// A candidate is a source that is not ranked yet.
type candidate struct {
	source  int
	offers  []offer // in the order of their predicates
	triples int     // of those predicates
	fresh   float64 // the matches that it is estimated to add
}

// An offer is what a candidate has of one predicate.
type offer struct {
	predicate   string
	overlap     *overlap
	blank       int     // triples with a blank node, which no other source can have
	selectivity float64 // the share of the triples that match the pattern
}

func (f *Federation) newCandidate(source int, s, p, o rdf.Term) *candidate {
	c := &candidate{source: source}
	predicates := f.summaries[source].predicates
	if !p.IsZero() {
		i, _ := slices.BinarySearchFunc(predicates, p.Value(), func(p predicate, name string) int { return cmp.Compare(p.iri, name) })
		predicates = predicates[i:min(i+1, len(predicates))]
	}
	anyBlank := rdf.Blank("any")
	for i := range predicates {
		has := &predicates[i]
		name := rdf.IRI(has.iri)
		if name != cmp.Or(p, name) || !f.CanMatch(source, s, name, o) {
			continue
		}
		next := offer{predicate: has.iri, overlap: newOverlap(&has.sketch), selectivity: 1}
		if !s.IsZero() {
			next.selectivity *= has.subjectSelectivity
		}
		if !o.IsZero() {
			next.selectivity *= has.objectSelectivity
		}
		blankSubject := s.Kind() <= rdf.KindBlank && f.CanMatch(source, anyBlank, name, o)
		blankObject := o.Kind() <= rdf.KindBlank && f.CanMatch(source, s, name, anyBlank)
		if blankSubject || blankObject {
			next.blank = has.triples - has.sketch.size()
		}
		c.offers, c.triples = append(c.offers, next), c.triples+has.triples
	}
	return c
}

// meet shows each of c's overlaps the other's sketch of the same predicate,
// and estimates again.
func (c *candidate) meet(other *candidate, show func(*overlap, *sketch)) {
	for _, own := range c.offers {
		i, ok := slices.BinarySearchFunc(other.offers, own.predicate, func(o offer, name string) int { return cmp.Compare(o.predicate, name) })
		if ok {
			show(own.overlap, other.offers[i].overlap.set)
		}
	}
	c.fresh = 0
	for _, o := range c.offers {
		c.fresh += (o.overlap.fresh() + float64(o.blank)) * o.selectivity
	}
}

// share returns the percentage that c would add to a union of the given size.
func (c *candidate) share(union float64) float64 {
	if c.fresh == 0 {
		return 0
	}
	return 100 * c.fresh / (union + c.fresh)
}
