// Package cache holds the quads of one query, as integers, and pushes each new
// match to the patterns that have subscribed.
//
// Terms that are declared equal are stored once, under a representative, and
// spelled out when a pattern matches. So a subscriber sees every triple of the
// closure under equality exactly once, while the store stays as small as its
// input.
//
// A Store belongs to one goroutine. Listeners may subscribe and intern terms
// while they are called, but must not add quads or equate terms.
package cache

import (
	"iter"
	"slices"

	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/rdf"
)

// A Store is a default graph and any number of named graphs.
type Store struct {
	terms                    *Dictionary
	merged, named, directory *graph
	listeners                []listener
	// equality is nil unless AllowEquality was called. It covers merged only.
	equality *equality
	// origins has a number for each row of merged, as far as any is not zero.
	origins []uint32
	meter   *memory.Meter
}

// A graph is a table and the subscriptions to it.
type graph struct {
	quads    *table
	patterns *table
	shapes   []shape // of the patterns
	// subscribers lists the subscriptions for each row of patterns.
	subscribers   tuple.Chains
	subscriptions []subscription
}

type subscription struct {
	pattern  Quad // as the subscriber spelled it
	listener Listener
	token    ID
}

// A Listener is a function that is registered with a Store.
type Listener uint32

type listener struct {
	receive func(token ID, match Quad) bool
	folded  bool
}

// New returns an empty Store whose terms are numbered by terms.
func New(terms *Dictionary, meter *memory.Meter) *Store {
	return &Store{
		terms:     terms,
		merged:    newGraph(tripleShape, meter),
		named:     newGraph(quadShape, meter),
		directory: newGraph(1<<S, meter),
		meter:     meter,
	}
}

func newGraph(whole shape, meter *memory.Meter) *graph {
	return &graph{quads: newTable(whole, meter), patterns: newTable(quadShape, meter), subscribers: tuple.NewChains(meter)}
}

// View returns a Store with the same quads, for Match alone, in which new terms
// can be interned. Once s no longer changes, each goroutine may use its own view.
func (s *Store) View(meter *memory.Meter) *Store {
	view := *s
	view.terms = NewDictionary(s.terms, meter)
	return &view
}

// Terms returns the store's dictionary.
func (s *Store) Terms() *Dictionary { return s.terms }

// route returns the graph that q belongs to, and q as that graph holds it.
func (s *Store) route(q Quad) (*graph, Quad) {
	switch q[G] {
	case DefaultGraph:
		return s.merged, q.masked(tripleShape)
	case Directory:
		return s.directory, q.masked(1 << S)
	}
	return s.named, q
}

// Add adds q to the graph q[G], tells the subscribers, and reports whether q is
// new. A new triple of the default graph keeps origin; see Origin.
func (s *Store) Add(q Quad, origin uint32) bool {
	g, q := s.route(q)
	return s.insert(g, s.canonical(g, q), q, origin)
}

// Name lists a named graph in the Directory, whether or not it has any quads.
func (s *Store) Name(graph ID) { s.Add(Quad{S: graph, G: Directory}, 0) }

// Origin returns the number with which a triple of the default graph, or one
// that differs from it by aliases alone, was added.
func (s *Store) Origin(q Quad) uint32 {
	row, found := s.merged.quads.find(s.canonical(s.merged, q.masked(tripleShape)))
	if !found {
		return 0
	}
	return s.originOf(row)
}

func (s *Store) originOf(row int) uint32 {
	if row < len(s.origins) {
		return s.origins[row]
	}
	return 0
}

func (s *Store) insert(g *graph, q, spelled Quad, origin uint32) bool {
	row, added := g.quads.add(q)
	if !added {
		return false
	}
	if origin != 0 && g == s.merged {
		s.origins = memory.Extend(s.meter, s.origins, row+1)
		s.origins[row] = origin
	}
	// Whoever subscribes from here on finds the row in the table.
	earlier := len(g.subscriptions)
	for _, shape := range g.shapes {
		pattern, found := g.patterns.find(q.masked(shape))
		if !found {
			continue
		}
		for n := range g.subscribers.Items(g.subscribers.Span(pattern)) {
			if n < earlier {
				s.deliver(g, g.subscriptions[n], row, spelled)
			}
		}
	}
	return true
}

// Listen registers a function for Subscribe. It is given each match once, with
// the token of the subscription. By returning false it skips the matches at hand.
func (s *Store) Listen(receive func(token ID, match Quad) bool) Listener {
	s.listeners = append(s.listeners, listener{receive: receive})
	return Listener(len(s.listeners) - 1)
}

// ListenFolded is like Listen, for a function that takes aliases as one: of the
// matches that differ by aliases alone it is given at least one.
func (s *Store) ListenFolded(receive func(token ID, match Quad) bool) Listener {
	l := s.Listen(receive)
	s.listeners[l].folded = true
	return l
}

// Subscribe sends the matches of pattern to a listener: those that the store
// has, before it returns, and each later one as it arrives.
func (s *Store) Subscribe(pattern Quad, to Listener, token ID) {
	g, pattern := s.route(pattern)
	if !s.canMatch(pattern) {
		return
	}
	key := s.canonical(g, pattern)
	list, added := g.patterns.add(key)
	if added && !slices.Contains(g.shapes, key.shape()) {
		g.shapes = append(g.shapes, key.shape())
	}
	sub := subscription{pattern, to, token}
	g.subscribers.Append(list)
	g.subscriptions = memory.Append(s.meter, g.subscriptions, sub)
	for row := range g.quads.matches(key) {
		if q := g.quads.at(row); s.current(g, q) && !s.deliver(g, sub, row, q) {
			return
		}
	}
}

func (s *Store) deliver(g *graph, sub subscription, row int, spelled Quad) bool {
	l := s.listeners[sub.listener]
	if !s.hasEquality(g) || l.folded {
		return l.receive(sub.token, spelled)
	}
	s.watch(row, sub.pattern)
	return s.spell(sub.pattern, g.quads.at(row), s.equality.members, func(q Quad) bool { return l.receive(sub.token, q) })
}

// Match yields the matches of pattern that the store has. Their graph position
// is set in named graphs only.
func (s *Store) Match(pattern Quad) iter.Seq[Quad] {
	return func(yield func(Quad) bool) { s.match(pattern, yield) }
}

func (s *Store) match(pattern Quad, yield func(Quad) bool) {
	g, pattern := s.route(pattern)
	if !s.canMatch(pattern) {
		return
	}
	for row := range g.quads.matches(s.canonical(g, pattern)) {
		q := g.quads.at(row)
		if !s.hasEquality(g) {
			if !yield(q) {
				return
			}
		} else if s.current(g, q) && !s.spell(pattern, q, s.equality.members, yield) {
			return
		}
	}
}

// canMatch keeps a blank alias of a predicate from matching as a predicate.
func (s *Store) canMatch(pattern Quad) bool {
	return s.equality == nil || pattern[P] == Any || s.terms.Kind(pattern[P]) == rdf.KindIRI
}
