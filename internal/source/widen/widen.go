// Package widen runs the rules backwards, for the sources that find exactly what
// they are asked for: an index or an endpoint. It turns the need for a pattern
// into needs for all that could entail a match: aliases, sub-properties,
// sub-classes, domains and ranges.
package widen

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/internal/vocab"
	"github.com/lidaq/lidaq/iterator"
	"github.com/lidaq/lidaq/rdf"
)

// A Widener passes each distinct need on, with those that follow from it.
type Widener struct {
	store        *cache.Store
	sameAs, rdfs bool
	find         func(iterator.Need)
	meter        *memory.Meter
	iri          struct{ rdfType, sameAs, subProperty, subClass, domain, rangeOf cache.ID }

	widened, asked tuple.Set
	explored       map[cache.ID]bool
	// reactions are indexed by the tokens of the subscriptions.
	reactions      []func(match cache.Quad)
	each, anyAlias cache.Listener
	// agenda keeps long chains of aliases off the stack.
	agenda  []cache.Quad
	working bool
}

// New returns a Widener that gives needs to find.
func New(store *cache.Store, sameAs, rdfs bool, meter *memory.Meter, find func(iterator.Need)) *Widener {
	w := &Widener{
		store: store, sameAs: sameAs, rdfs: rdfs, find: find, meter: meter, explored: map[cache.ID]bool{},
		widened: tuple.NewSet(cache.G, meter), asked: tuple.NewSet(cache.G, meter),
	}
	id := func(iri string) cache.ID { return store.Terms().Intern(rdf.IRI(iri)) }
	w.iri.rdfType, w.iri.sameAs = id(vocab.RDFType), id(vocab.OWLSameAs)
	w.iri.subProperty, w.iri.subClass = id(vocab.RDFSSubPropertyOf), id(vocab.RDFSSubClassOf)
	w.iri.domain, w.iri.rangeOf = id(vocab.RDFSDomain), id(vocab.RDFSRange)
	w.each = store.Listen(func(token cache.ID, match cache.Quad) bool {
		w.reactions[token](match)
		return true
	})
	w.anyAlias = store.ListenFolded(func(_ cache.ID, match cache.Quad) bool {
		w.explore(match)
		return true
	})
	return w
}

// Want takes a need of the query. Named graphs hold no inferences, so the needs
// for them pass unchanged.
func (w *Widener) Want(need iterator.Need) {
	if !w.sameAs && !w.rdfs || need.Pattern[cache.G] != cache.DefaultGraph {
		w.find(need)
	} else {
		w.want(need.Pattern[cache.S], need.Pattern[cache.P], need.Pattern[cache.O])
	}
}

func triple(s, p, o cache.ID) cache.Quad { return cache.Quad{s, p, o, cache.DefaultGraph} }

func (w *Widener) want(s, p, o cache.ID) {
	pattern := triple(s, p, o)
	if _, added := w.widened.Add(pattern[:cache.G]); !added {
		return
	}
	if w.agenda = append(w.agenda, pattern); w.working {
		return
	}
	for w.working = true; len(w.agenda) > 0; {
		pattern, w.agenda = w.agenda[0], w.agenda[1:]
		if w.sameAs {
			w.explore(pattern)
			w.store.Subscribe(pattern, w.anyAlias, 0)
		}
		w.respell(pattern, cache.S)
	}
	w.working = false
}

func (w *Widener) watch(pattern cache.Quad, react func(match cache.Quad)) {
	const closureSize = 64
	w.meter.Charge(closureSize)
	w.reactions = memory.Append(w.meter, w.reactions, react)
	w.store.Subscribe(pattern, w.each, cache.ID(len(w.reactions)-1))
}

// explore asks for the owl:sameAs links of the terms in q, in both directions.
func (w *Widener) explore(q cache.Quad) {
	for _, term := range q[:cache.G] {
		if kind := w.store.Terms().Kind(term); (kind == rdf.KindIRI || kind == rdf.KindBlank) && !w.explored[term] {
			w.explored[term] = true
			w.want(term, w.iri.sameAs, cache.Any)
			w.want(cache.Any, w.iri.sameAs, term)
		}
	}
}

// respell asks for a pattern under every alias, now and later, of its terms
// from a position on.
func (w *Widener) respell(pattern cache.Quad, position int) {
	if position == cache.G || !w.sameAs {
		w.ask(pattern)
		return
	}
	w.respell(pattern, position+1)
	term := pattern[position]
	// The links of an alias are asked for when it is explored. Asking again for
	// each other alias would take the square of their number.
	if term == cache.Any || position != cache.P && w.isOwnLink(pattern) {
		return
	}
	w.watch(triple(term, w.iri.sameAs, cache.Any), func(link cache.Quad) {
		if alias := link[cache.O]; alias != term && w.store.Terms().Kind(alias) != rdf.KindLiteral {
			respelled := pattern
			respelled[position] = alias
			w.respell(respelled, position+1)
		}
	})
}

func (w *Widener) isOwnLink(pattern cache.Quad) bool {
	return pattern[cache.P] == w.iri.sameAs && (pattern[cache.S] == cache.Any || pattern[cache.O] == cache.Any)
}

func (w *Widener) ask(pattern cache.Quad) {
	s, p, o := pattern[cache.S], pattern[cache.P], pattern[cache.O]
	if _, added := w.asked.Add(pattern[:cache.G]); !added || w.store.Terms().Kind(s) == rdf.KindLiteral {
		return
	}
	w.find(iterator.Need{Pattern: pattern, Step: iterator.NoStep})
	if !w.rdfs {
		return
	}
	if p != cache.Any {
		w.below(w.iri.subProperty, p, func(q cache.ID) { w.want(s, q, o) })
	}
	switch {
	case p != cache.Any && p != w.iri.rdfType:
	case o == cache.Any:
		w.want(s, cache.Any, cache.Any)
		w.want(cache.Any, cache.Any, s)
	default:
		w.below(w.iri.subClass, o, func(c cache.ID) { w.want(s, w.iri.rdfType, c) })
		w.below(w.iri.domain, o, func(q cache.ID) { w.want(s, q, cache.Any) })
		w.below(w.iri.rangeOf, o, func(q cache.ID) { w.want(cache.Any, q, s) })
	}
}

// below reacts to the subject of each axiom with some predicate and object.
// It takes any such triple for an axiom: its authority may be learned later.
func (w *Widener) below(predicate, object cache.ID, react func(subject cache.ID)) {
	axioms := triple(cache.Any, predicate, object)
	// Axioms are stated, never inferred, so this need is not widened in turn.
	w.find(iterator.Need{Pattern: axioms, Step: iterator.NoStep})
	w.watch(axioms, func(axiom cache.Quad) { react(axiom[cache.S]) })
}
