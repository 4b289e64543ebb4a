package cache_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/rdf"
)

func TestDictionary(t *testing.T) {
	terms := []rdf.Term{
		rdf.IRI("a"), rdf.String("a"), rdf.String(""), rdf.LangString("a", "a"), rdf.Literal("a", "a"),
		rdf.String(strings.Repeat("long", 100_000)),
	}
	for i := range 1000 {
		terms = append(terms, rdf.IRI(fmt.Sprint("http://a/", i)))
	}
	base := cache.NewDictionary(nil, nil)
	ids := map[rdf.Term]cache.ID{}
	for _, term := range terms[:500] {
		ids[term] = base.Intern(term)
	}
	d := cache.NewDictionary(base, nil)
	for _, term := range terms {
		id := d.Intern(term)
		if old, known := ids[term]; d.Term(id) != term || d.Kind(id) != term.Kind() || known && old != id {
			t.Errorf("%.40s has the ID %d, which stands for %.40s", term, id, d.Term(id))
		}
	}
	one, other := d.InternFrom(rdf.Blank("x"), ids[terms[0]]), d.InternFrom(rdf.Blank("x"), ids[terms[6]])
	if one == other || d.Intern(d.Term(one)) != one {
		t.Error("blank nodes do not keep their identity")
	}
}

// Whatever the order of triples, unions and subscriptions, also from within a
// listener, each subscriber is sent each match of the closure once.
func TestSubscribersSeeTheClosureOnce(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		store := cache.New(cache.NewDictionary(nil, nil), nil)
		store.AllowEquality()
		terms := []cache.ID{store.Terms().Intern(rdf.Blank("x"))}
		for i := range 6 {
			terms = append(terms, store.Terms().Intern(rdf.IRI(fmt.Sprint(i))))
		}
		pick := func(from []cache.ID) cache.ID { return from[random.IntN(len(from))] }

		var patterns, stated []cache.Quad
		var received []map[cache.Quad]int
		var listener cache.Listener
		subscribe := func() {
			pattern := cache.Quad{cache.G: cache.DefaultGraph}
			for i := range cache.G {
				pattern[i] = pick([]cache.ID{cache.Any, pick(terms)})
			}
			patterns, received = append(patterns, pattern), append(received, map[cache.Quad]int{})
			store.Subscribe(pattern, listener, cache.ID(len(patterns)-1))
		}
		listener = store.Listen(func(token cache.ID, q cache.Quad) bool {
			if received[token][q]++; len(patterns) < 30 && random.IntN(10) == 0 {
				subscribe()
			}
			return true
		})
		for range 25 {
			switch random.IntN(6) {
			case 0:
				store.Equate(pick(terms), pick(terms))
			case 1, 2:
				subscribe()
			default:
				stated = append(stated, cache.Quad{pick(terms), pick(terms[1:]), pick(terms), cache.DefaultGraph})
				store.Add(stated[len(stated)-1], 0)
			}
		}
		closure := spellOut(store, stated, terms)
		if store.Size() != int64(len(closure)) {
			t.Fatalf("seed %d: the size is %d, want %d", seed, store.Size(), len(closure))
		}
		for i, pattern := range patterns {
			want, matched := matching(closure, pattern), map[cache.Quad]int{}
			for q := range store.Match(pattern) {
				matched[q]++
			}
			if !maps.Equal(received[i], want) || !maps.Equal(matched, want) {
				t.Fatalf("seed %d, pattern %v:\n   sent %v\nmatched %v\n   want %v", seed, pattern, received[i], matched, want)
			}
		}
	}
}

func spellOut(store *cache.Store, stated []cache.Quad, terms []cache.ID) map[cache.Quad]int {
	closure, same := map[cache.Quad]int{}, store.Representative
	for _, q := range stated {
		for _, s := range terms {
			for _, p := range terms[1:] {
				for _, o := range terms {
					if same(s) == same(q[cache.S]) && same(p) == same(q[cache.P]) && same(o) == same(q[cache.O]) {
						closure[cache.Quad{s, p, o}] = 1
					}
				}
			}
		}
	}
	return closure
}

func matching(quads map[cache.Quad]int, pattern cache.Quad) map[cache.Quad]int {
	matches := maps.Clone(quads)
	for i := range cache.G {
		maps.DeleteFunc(matches, func(q cache.Quad, _ int) bool { return pattern[i] != cache.Any && pattern[i] != q[i] })
	}
	return matches
}

// BenchmarkAdd interns and adds generated triples, with a subscriber for each subject.
func BenchmarkAdd(b *testing.B) {
	const size = 100_000
	quads := make([]rdf.Quad, size)
	for i := range quads {
		quads[i] = rdf.Quad{
			Subject:   rdf.IRI(fmt.Sprint("http://example.org/thing/", i/10)),
			Predicate: rdf.IRI(fmt.Sprint("http://example.org/terms#p", i%10)),
			Object:    rdf.String(fmt.Sprint("value ", i)),
		}
	}
	for b.Loop() {
		store, matches := cache.New(cache.NewDictionary(nil, nil), nil), 0
		listener := store.Listen(func(cache.ID, cache.Quad) bool { matches++; return true })
		for i, quad := range quads {
			q := store.Terms().InternQuad(quad, cache.Any)
			if q[cache.G] = cache.DefaultGraph; i%10 == 5 {
				store.Subscribe(cache.Quad{cache.S: q[cache.S], cache.G: cache.DefaultGraph}, listener, 0)
			}
			store.Add(q, 0)
		}
		if matches != size {
			b.Fatalf("%d matches", matches)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/triple")
}
