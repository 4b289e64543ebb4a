package cache

import (
	"iter"
	"slices"

	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/tuple"
)

// Equate makes a and b, and all their aliases, names of one thing in the
// default graph. Subscribers are sent the matches that this adds, and no other.
// Neither term may be a literal, and AllowEquality must have been called.
func (s *Store) Equate(a, b ID) {
	u := union{Store: s, keep: s.Representative(a), lose: s.Representative(b)}
	if u.keep == u.lose {
		return
	}
	if s.ClassSize(u.keep) < s.ClassSize(u.lose) {
		u.keep, u.lose = u.lose, u.keep
	}
	u.copyRows()
	u.findGains()
	before := u.join()
	u.deliverGains(before)
}

// A union merges the class of lose into that of keep.
type union struct {
	*Store
	keep, lose ID
	gains      []gain
}

// A gain is a row that names lose, is true after the union and was not stored
// before it, with subscribers that it matches.
type gain struct {
	row         Quad
	subscribers tuple.Span
}

// copyRows says of keep whatever is said of lose, by ordinary insertion.
// What then remains is to say of lose what is said of keep.
func (u *union) copyRows() {
	for _, row := range u.naming(u.merged.quads) {
		q := u.renamed(u.merged.quads.at(row))
		u.insert(u.merged, q, q, u.originOf(row))
	}
}

// findGains starts from the subscriptions and not from the rows of keep, which
// may be many and of no interest to anyone.
func (u *union) findGains() {
	g := u.merged
	// Patterns that do not name lose gain only where they spelled keep out.
	for row := range u.equality.watched.Rows([]ID{u.keep}) {
		for variant := range u.missingVariants(int(row[0])) {
			for _, shape := range g.shapes {
				key := variant.masked(shape)
				if pattern, found := g.patterns.find(key); found && key.positionsOf(u.lose) == 0 {
					u.gains = append(u.gains, gain{variant, g.subscribers.Span(pattern)})
				}
			}
		}
	}
	for _, pattern := range u.naming(g.patterns) {
		key := g.patterns.at(pattern)
		for row := range g.quads.matches(u.renamed(key)) {
			for variant := range u.missingVariants(row) {
				if variant.masked(key.shape()) == key {
					u.gains = append(u.gains, gain{variant, g.subscribers.Span(pattern)})
				}
			}
			u.watch(row, key)
		}
	}
}

// missingVariants yields the ways to put lose for keep in a row that are not
// stored. A row that will not outlive the union has none.
func (u *union) missingVariants(row int) iter.Seq[Quad] {
	return func(yield func(Quad) bool) {
		q := u.merged.quads.at(row)
		if !u.current(u.merged, q) || q.positionsOf(u.lose) != 0 {
			return
		}
		all := q.positionsOf(u.keep)
		for some := all; some != 0; some = (some - 1) & all {
			variant := q.with(some, u.lose)
			if _, stored := u.merged.quads.find(variant); !stored && !yield(variant) {
				return
			}
		}
	}
}

// join merges the classes and their subscriptions. It returns the members that
// a class had before.
func (u *union) join() (before func(ID) []ID) {
	e, g := u.equality, u.merged
	for _, pattern := range u.naming(g.patterns) {
		renamed, _ := g.patterns.add(u.renamed(g.patterns.at(pattern)))
		g.subscribers.Move(pattern, renamed)
	}
	kept, lost := u.class(u.keep), u.class(u.lose)
	for _, id := range lost {
		e.representatives = memory.Extend(u.meter, e.representatives, int(id)+1)
		e.representatives[id] = u.keep
	}
	e.classes[u.keep] = memory.Append(u.meter, kept, lost...)
	delete(e.classes, u.lose)
	return func(representative ID) []ID {
		switch representative {
		case u.keep:
			return kept
		case u.lose:
			return lost
		}
		return e.members(representative)
	}
}

// deliverGains comes last, so that a listener that subscribes finds the store
// in its final state and is owed nothing.
func (u *union) deliverGains(members func(ID) []ID) {
	for _, gain := range u.gains {
		for n := range u.merged.subscribers.Items(gain.subscribers) {
			sub := u.merged.subscriptions[n]
			l := u.listeners[sub.listener]
			if l.folded {
				l.receive(sub.token, gain.row)
			} else {
				u.spell(sub.pattern, gain.row, members, func(q Quad) bool { return l.receive(sub.token, q) })
			}
		}
	}
}

func (u *union) class(representative ID) []ID {
	if members := u.equality.members(representative); members != nil {
		return members
	}
	return []ID{representative}
}

func (u *union) renamed(q Quad) Quad { return q.with(q.positionsOf(u.lose), u.keep) }

// naming returns the current rows of t that name lose, each once.
func (u *union) naming(t *table) []int {
	var rows []int
	for i := range G {
		var pattern Quad
		pattern[i] = u.lose
		for row := range t.matches(pattern) {
			if q := t.at(row); u.current(u.merged, q) && slices.Index(q[:], u.lose) == i {
				rows = append(rows, row)
			}
		}
	}
	return rows
}
