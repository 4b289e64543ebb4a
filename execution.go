package lidaq

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/internal/dataset"
	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/internal/source/traversal"
	"github.com/lidaq/lidaq/iterator"
	"github.com/lidaq/lidaq/rules"
)

// An execution is the run of one query. One goroutine owns its store, rules and
// operators; the crawl fetches and parses beside it.
type execution struct {
	*Results
	yield    func(Row) bool
	audience audience
	meter    memory.Meter
	started  time.Time

	// lookups ends when a stop calls for no more of them.
	lookups    context.Context
	endLookups context.CancelCauseFunc
	// stopped is the first limit that the query ran into.
	stopped   *StoppedError
	abandoned bool // the caller has left the loop
	// grace is how many more checks a stopped query's final pass may take.
	grace int

	store     *cache.Store
	reasoner  *rules.Reasoner
	operators *iterator.Run
	crawl     atomic.Pointer[crawler.Crawl]
	source    *traversal.Source // nil unless links are followed

	answers
	outcomes
	stats Stats
}

func newExecution(r *Results, yield func(Row) bool) *execution {
	return &execution{
		Results: r, yield: yield, started: time.Now(),
		audience: audience{observers: r.settings.observers},
		answers:  answers{variables: r.Variables()},
		stats:    Stats{Failures: map[crawler.Reason]int{}},
	}
}

func (x *execution) run() error {
	release := x.watchForStops()
	defer release()
	for _, warning := range x.plan.Warnings() {
		x.audience.warn(warning)
	}
	err := x.evaluate()
	if x.lookups.Err() != nil && x.operators == nil {
		x.noteStop() // which is why the loading failed
		err = nil
	}
	x.measure()
	switch {
	case err != nil:
		return err
	case x.abandoned:
		x.stats.StoppedBy = LimitInterrupt
	case x.stopped != nil && x.ctx.Err() != nil:
		x.stats.StoppedBy = LimitInterrupt
		return x.ctx.Err()
	case x.stopped != nil:
		x.stats.StoppedBy = x.stopped.By
		return x.stopped
	default:
		err = x.unreachable()
		x.stats.Complete = err == nil
	}
	return err
}

func (x *execution) evaluate() error {
	config := x.traversalConfig()
	crawl := x.engine.web.Start(x.lookups, x.crawlOptions(&config))
	x.crawl.Store(crawl)
	defer crawl.Close()

	documents, err := x.load()
	if errors.Is(err, dataset.ErrInterrupted) && x.stopped != nil {
		return nil
	} else if err != nil {
		return err
	}
	x.operators = x.plan.NewRun(iterator.Config{
		Store: x.store, Emit: x.emit, Proceed: x.proceed, Meter: &x.meter,
		ReportBound: x.settings.selection == SelectAll, Explain: x.settings.why, MergeAliases: x.settings.mergeAliases,
	})
	if x.operators.Done() {
		return nil
	}
	if x.traverses() {
		config.Store, config.Reasoner, config.Crawl = x.store, x.reasoner, crawl
		x.source = traversal.New(config)
	}
	x.add(documents)
	if x.source != nil {
		x.traverse(crawl)
	}
	crawl.Close()
	x.finish()
	return nil
}

// traverse runs until nothing is in flight, the answers suffice, or a stop.
func (x *execution) traverse(crawl *crawler.Crawl) {
	x.source.Written(x.plan.IRIs())
	x.operators.Start(x.source)
	if !x.operators.Done() {
		x.source.Start(x.chosen(), x.settings.seeds, x.plan.Patterns())
	}
	for !x.source.Idle() && !x.operators.Done() && x.proceed() {
		if event, open := <-crawl.Events(); open {
			x.source.Handle(event)
			x.infer()
		}
	}
	if n := x.source.TooDeep(); n > 0 && x.source.Idle() {
		x.stopBy(LimitDepth, fmt.Sprintf("%d IRIs lie more than %d links from the query", n, x.settings.maxDepth))
	}
}

func (x *execution) infer() {
	if err := x.reasoner.Infer(func() bool { return !x.operators.Done() && x.proceed() }); err != nil {
		x.halt(LimitAliases, fmt.Sprintf("%v, and %d are allowed", err, x.settings.maxAliases))
	}
}

// finish gives the answers that waited.
func (x *execution) finish() {
	if x.operators.Done() {
		x.stopped = nil // whatever was cut off, the answers did not need it
	} else if x.ctx.Err() == nil {
		if x.lookups.Err() != nil {
			x.grace = graceChecks
		}
		x.operators.Finish()
	}
	if err := x.operators.Err(); err != nil {
		x.stopBy(LimitExpression, err.Error())
	}
}

func (x *execution) traversalConfig() traversal.Config {
	s := &x.settings
	return traversal.Config{
		Meter: &x.meter, SelectAll: s.selection == SelectAll, SeeAlso: s.seeAlso, SameAs: s.sameAs,
		Vocabularies: s.rdfs == SchemaDirect || s.rdfs == SchemaExtended, Extended: s.rdfs == SchemaExtended,
		Follow: s.follow, MaxDepth: max(s.maxDepth, traversal.NoMaxDepth), Graphs: x.plan.UsesGraphs(), Report: x.report,
	}
}

func (x *execution) crawlOptions(config *traversal.Config) crawler.Options {
	s := &x.settings
	options := crawler.Options{
		MaxLookups: s.maxLookups, Shortcuts: s.shortcuts, AllowPrivate: s.allowPrivate, Anonymous: s.untrusted,
		Permit: s.permits, Keep: config.Keep(x.plan.Patterns(), s.reasons()),
		Charge: x.chargeBody, Observe: x.audience.request, Warn: x.audience.warn,
	}
	if !s.untrusted {
		options.Named = slices.Concat(s.seeds, x.query.From, x.query.FromNamed, x.engine.library.urls())
		for _, iri := range x.plan.IRIs() {
			options.Named = append(options.Named, iri.Value())
		}
	}
	return options
}

func (x *execution) measure() {
	progress := x.crawl.Load().Progress()
	x.stats.Lookups += progress.Lookups
	x.stats.Cached += progress.Cached
	x.stats.Results, x.stats.Time = int(x.results.Load()), time.Since(x.started)
	if x.source != nil {
		x.stats.Documents += x.source.Documents()
		x.stats.Data += x.source.Data()
	}
	if x.reasoner != nil {
		x.stats.Inferred = x.reasoner.Inferred()
	}
	// The results may outlive the query for the sake of its measures.
	x.store, x.reasoner, x.operators, x.source, x.seen = nil, nil, nil, nil, nil
}
