package cache

import (
	"cmp"
	"slices"

	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/rdf"
)

// equality is a union-find over terms. The smaller class is relabelled in each
// union, so finding a representative is one load.
type equality struct {
	// representatives is indexed by term; Any means the term itself.
	representatives []ID
	// classes has the members of each class of more than one, by representative.
	classes map[ID][]ID

	// watched lists for each representative the rows in which a subscriber has
	// seen its class spelled out. Only those can give more when the class grows,
	// so a union costs no more than what it delivers.
	watched tuple.Multimap
	// watchedAt has for each row the positions under which it is listed.
	watchedAt []shape
}

func (e *equality) members(representative ID) []ID { return e.classes[representative] }

// AllowEquality prepares an empty store for Equate.
func (s *Store) AllowEquality() {
	s.equality = &equality{classes: map[ID][]ID{}, watched: tuple.NewMultimap(1, 1, s.meter)}
}

func (s *Store) hasEquality(g *graph) bool { return s.equality != nil && g == s.merged }

// Representative returns the member of id's class under which it is stored.
func (s *Store) Representative(id ID) ID {
	if e := s.equality; e != nil && int(id) < len(e.representatives) && e.representatives[id] != Any {
		return e.representatives[id]
	}
	return id
}

// ClassSize returns the number of terms that equal id, itself included.
func (s *Store) ClassSize(id ID) int {
	if s.equality == nil {
		return 1
	}
	return max(1, len(s.equality.members(s.Representative(id))))
}

// canonical returns q in terms of representatives.
func (s *Store) canonical(g *graph, q Quad) Quad {
	if s.hasEquality(g) {
		for i := range G {
			q[i] = s.Representative(q[i])
		}
	}
	return q
}

// current reports whether a row still counts: a union leaves behind the rows
// that name the losing representative.
func (s *Store) current(g *graph, row Quad) bool { return s.canonical(g, row) == row }

// watch notes that a subscriber to pattern has been given a row.
func (s *Store) watch(row int, pattern Quad) {
	e, q := s.equality, s.merged.quads.at(row)
	e.watchedAt = memory.Extend(s.meter, e.watchedAt, row+1)
	for i := range G {
		if pattern[i] != Any || e.watchedAt[row]&(1<<i) != 0 || s.terms.Kind(q[i]) == rdf.KindLiteral {
			continue
		}
		e.watched.Add([]ID{q[i]}, []ID{ID(row)})
		e.watchedAt[row] |= q.positionsOf(q[i])
	}
}

func (q Quad) positionsOf(id ID) shape {
	var s shape
	for i := range G {
		if q[i] == id {
			s |= 1 << i
		}
	}
	return s
}

func (q Quad) with(positions shape, id ID) Quad {
	for i := range G {
		if positions&(1<<i) != 0 {
			q[i] = id
		}
	}
	return q
}

// spell yields the triples that a row stands for and that match pattern.
func (s *Store) spell(pattern, row Quad, members func(ID) []ID, yield func(Quad) bool) bool {
	var choices [G][]ID
	for i := range G {
		if pattern[i] == Any {
			choices[i] = members(row[i])
		} else {
			row[i] = pattern[i]
		}
	}
	return s.spellFrom(S, &choices, row, yield)
}

func (s *Store) spellFrom(i int, choices *[G][]ID, q Quad, yield func(Quad) bool) bool {
	for i < G && choices[i] == nil {
		i++
	}
	if i == G {
		return s.terms.Kind(q[P]) != rdf.KindIRI || yield(q)
	}
	for _, q[i] = range choices[i] {
		if !s.spellFrom(i+1, choices, q, yield) {
			return false
		}
	}
	return true
}

// Size returns the number of triples in the default graph, aliases spelled out.
func (s *Store) Size() int64 {
	quads := s.merged.quads
	if s.equality == nil {
		return int64(quads.rows.Len())
	}
	nonIRIs := map[ID]int{}
	for representative, members := range s.equality.classes {
		for _, id := range members {
			if s.terms.Kind(id) != rdf.KindIRI {
				nonIRIs[representative]++
			}
		}
	}
	var size int64
	for row := range quads.rows.Len() {
		if q := quads.at(row); s.current(s.merged, q) {
			size += int64(s.ClassSize(q[S])) * int64(s.ClassSize(q[P])-nonIRIs[q[P]]) * int64(s.ClassSize(q[O]))
		}
	}
	return size
}

// Collapse returns a copy of the store in which each class has only one name,
// and the function that gives a term that name. The name is the first of
// preferred that is in the class, or else its least IRI.
func (s *Store) Collapse(preferred []ID) (collapsed *Store, name func(ID) ID) {
	if s.equality == nil {
		return s, s.Representative
	}
	names := map[ID]ID{}
	for representative, members := range s.equality.classes {
		names[representative] = slices.MinFunc(members, s.compareNames)
	}
	for _, id := range slices.Backward(preferred) {
		names[s.Representative(id)] = id
	}
	name = func(id ID) ID {
		if chosen, ok := names[s.Representative(id)]; ok {
			return chosen
		}
		return id
	}
	collapsed = New(s.terms, s.meter)
	collapsed.directory = s.directory
	for from, to := range map[*graph]*graph{s.merged: collapsed.merged, s.named: collapsed.named} {
		for row := range from.quads.rows.Len() {
			q := from.quads.at(row)
			to.quads.add(Quad{name(q[S]), name(q[P]), name(q[O]), q[G]})
		}
	}
	return collapsed, name
}

// compareNames puts IRIs in order, and before blank nodes.
func (s *Store) compareNames(a, b ID) int {
	x, y := s.terms.Term(a), s.terms.Term(b)
	return cmp.Or(cmp.Compare(y.Kind(), x.Kind()), cmp.Compare(x.Value(), y.Value()))
}
