// Package lidaq answers SPARQL queries live over the Web of Data. It looks up
// the IRIs of a query, follows the links that partial answers reveal, reasons
// over what arrives, and gives each answer as soon as it is certain.
//
// The package prints nothing, keeps no global state, and writes to disk only
// when an option asks it to.
package lidaq

import (
	"context"
	"errors"
	"slices"

	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/internal/dataset"
	"github.com/lidaq/lidaq/internal/iri"
	"github.com/lidaq/lidaq/internal/parse"
	"github.com/lidaq/lidaq/iterator"
)

// An Engine runs queries, any number at once. They share its politeness
// schedule, its connections and its HTTP cache, so a process should have one.
type Engine struct {
	config
	web *crawler.Crawler
	// library has the data and the schemas.
	library, ontologies *library
}

// New returns an Engine. It makes no request.
func New(options ...Option) (*Engine, error) {
	e := &Engine{config: config{
		defaults: defaultSettings(),
		crawler: crawler.Config{
			Delay: DefaultDelay, Connections: DefaultConnections, RequestTimeout: DefaultRequestTimeout,
			MaxDocumentSize: DefaultMaxDocumentSize, CacheSize: DefaultCacheSize,
		},
	}}
	for _, option := range options {
		option.apply(&e.config)
	}
	if err := e.defaults.check(e.has(dataset.Schema)); err != nil {
		return nil, err
	}
	for _, s := range e.sources {
		if !iri.IsWeb(s.location) {
			if err := dataset.CheckFile(s.location); err != nil {
				return nil, err
			}
		}
	}
	var err error
	if e.web, err = crawler.New(e.crawler); err != nil {
		return nil, err
	}
	e.library = newLibrary(e.sources, dataset.Data, dataset.Named, dataset.Schema)
	e.ontologies = newLibrary(e.sources, dataset.Ontology)
	return e, nil
}

// Close releases idle connections and completes the cache and the recording.
// Call it when no query is running.
func (e *Engine) Close() error { return e.web.Close() }

func (e *Engine) has(roles ...dataset.Role) bool {
	return slices.ContainsFunc(e.sources, func(s source) bool { return slices.Contains(roles, s.role) })
}

// Query parses and plans a query, which runs when its results are read.
// An error in the text is a *sparql.SyntaxError. The first query reads the
// documents of WithOntology here.
func (e *Engine) Query(ctx context.Context, text string, options ...QueryOption) (*Results, error) {
	r := &Results{engine: e, ctx: ctx, settings: e.defaults}
	for _, option := range options {
		option.set(&r.settings)
	}
	s := &r.settings
	err := s.check(e.has(dataset.Schema))
	if err != nil {
		return nil, err
	}
	if r.query, err = parse.Query(text, parse.Options{Base: s.base, Strict: s.strict}); err != nil {
		return nil, err
	}
	if len(s.from)+len(s.fromNamed) > 0 {
		r.query.From, r.query.FromNamed = s.from, s.fromNamed
	}
	if s.follow, err = expand(s.follow, r.query); err != nil {
		return nil, err
	}
	if err := r.rewrite(); err != nil {
		return nil, err
	}
	r.plan, r.stop = iterator.NewPlan(r.query, s.writtenOrder), make(chan struct{})
	if len(r.plan.Services()) > 0 {
		return nil, errors.New("SERVICE is not supported")
	}
	return r, nil
}
