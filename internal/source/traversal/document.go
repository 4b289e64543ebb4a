package traversal

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/rules"
)

// A document is one that has been retrieved.
type document struct {
	url     cache.ID
	roles   role
	rules   *rules.Document
	triples int
	*links  // nil if none can count
}

// links are those that count only in some role, or at some depth, which a
// document may be given long after it was read.
type links struct {
	// vocabulary is looked up for a data document, and related for a schema.
	vocabulary, related []cache.ID
	// subjects tells which terms a vocabulary's document describes.
	subjects []cache.ID
	// mentions and distance serve Config.MaxDepth.
	mentions []cache.ID
	distance distance
}

func (s *Source) document(retrieved *crawler.Document) *document {
	d := s.documents[retrieved]
	if d == nil {
		url := s.terms.Intern(rdf.IRI(retrieved.URL))
		d = &document{url: url, rules: s.Reasoner.Document(url, false)}
		if s.Vocabularies || s.depths != nil {
			d.links = &links{}
		}
		s.documents[retrieved] = d
		if s.Graphs {
			s.Store.Name(url)
		}
	}
	return d
}

func (s *Source) read(batch crawler.Batch) {
	d := s.document(batch.Document)
	s.reading = d.url
	var last rdf.Quad
	var q cache.Quad
	for _, quad := range batch.Quads {
		// Documents repeat their subjects and predicates.
		if quad.Subject != last.Subject {
			q[cache.S] = s.terms.InternFrom(quad.Subject, d.url)
		}
		if quad.Predicate != last.Predicate {
			q[cache.P] = s.terms.Intern(quad.Predicate)
		}
		q[cache.O], q[cache.G], last = s.terms.InternFrom(quad.Object, d.url), d.url, quad
		s.note(d, q)
		d.rules.State(q)
		if s.Graphs {
			s.Store.Add(q, 0)
		}
	}
}

// Preload tells the source of a data document that the user named, and that
// therefore need not be looked up.
func (s *Source) Preload(url cache.ID, quads []cache.Quad) {
	s.preloaded[s.terms.Term(url).Value()] = true
	d := &document{url: url, links: &links{}}
	for _, q := range quads {
		s.note(d, q)
	}
	s.depths.lowerDocument(d, distanceOf(0))
	s.cast(d, asData)
}

func (s *Source) note(d *document, q cache.Quad) {
	if s.depths != nil {
		d.mentions = s.remember(d.mentions, q[:cache.G]...)
	}
	if !s.Vocabularies {
		return
	}
	d.subjects = s.remember(d.subjects, q[cache.S])
	var scratch [2]cache.ID
	for _, term := range s.vocabularyOf(scratch[:0], q) {
		if s.lookup(term).roles&asSchema == 0 {
			d.vocabulary = s.remember(d.vocabulary, term)
		}
	}
	switch {
	case !s.Extended:
	case s.Reasoner.IsAxiom(q[cache.P]):
		d.related = s.remember(d.related, q[cache.S], q[cache.O])
	case q[cache.P] == s.imports:
		d.related = s.remember(d.related, q[cache.O])
	}
}

// remember appends the IRIs among terms, but not twice in a row.
func (s *Source) remember(list []cache.ID, terms ...cache.ID) []cache.ID {
	for _, term := range terms {
		if (len(list) == 0 || list[len(list)-1] != term) && s.terms.Kind(term) == rdf.KindIRI {
			list = memory.Append(s.Meter, list, term)
		}
	}
	return list
}

// vocabularyOf appends the predicate of q, and its class if it has one.
func (s *Source) vocabularyOf(terms []cache.ID, q cache.Quad) []cache.ID {
	if q[cache.P] == s.rdfType {
		return append(terms, q[cache.P], q[cache.O])
	}
	return append(terms, q[cache.P])
}

// cast gives a document roles, and looks up what each new one calls for.
func (s *Source) cast(d *document, roles role) {
	added := roles &^ d.roles
	d.roles |= roles
	if added&asData != 0 {
		s.data += int64(d.triples)
	}
	if !s.Vocabularies {
		return
	}
	var terms []cache.ID
	if added&asData != 0 {
		terms, d.vocabulary = d.vocabulary, nil
	}
	if added&asSchema != 0 {
		terms, d.related = append(terms, d.related...), nil
	}
	for _, term := range terms {
		s.request(term, asSchema, schemaPriority, ViaVocabulary)
	}
}
