// Package mention remembers which IRIs a document mentions, in eight bytes each.
package mention

import (
	"hash/maphash"
	"slices"

	"github.com/lidaq/lidaq/rdf"
)

// A Set holds the sorted hashes of a document's subjects and objects.
type Set []uint64

// Has reports whether the document mentions iri. The seed is its Builder's.
func (s Set) Has(seed maphash.Seed, iri string) bool {
	_, found := slices.BinarySearch(s, maphash.String(seed, iri))
	return found
}

// A Builder collects a Set.
type Builder struct {
	Seed maphash.Seed

	hashes          []uint64
	subject, object string // the last ones, which tend to come again
}

// Add notes the subject and object of q.
func (b *Builder) Add(q *rdf.Quad) {
	b.add(&q.Subject, &b.subject)
	b.add(&q.Object, &b.object)
}

func (b *Builder) add(term *rdf.Term, last *string) {
	if term.Kind() == rdf.KindIRI && term.Value() != *last {
		*last = term.Value()
		b.hashes = append(b.hashes, maphash.String(b.Seed, *last))
	}
}

// Set returns what has been added.
func (b *Builder) Set() Set {
	slices.Sort(b.hashes)
	b.hashes = slices.Compact(b.hashes)
	return slices.Clone(b.hashes)
}
