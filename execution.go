package lidaq

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/internal/memory"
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

	sources
	federating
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
	for _, warning := range slices.Concat(x.warnings, x.plan.Warnings()) {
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
	if err != nil {
		return err
	}
	run := iterator.Config{
		Store: x.store, Emit: x.emit, Proceed: x.proceed, Meter: &x.meter,
		ReportBound: x.settings.selection == SelectAll, Explain: x.settings.why, MergeAliases: x.settings.mergeAliases,
	}
	x.connect(config, &run)
	defer x.leaveEndpoints()
	if x.operators = x.plan.NewRun(run); x.operators.Done() {
		return nil
	}
	x.add(documents)
	if x.fetches() {
		x.fetch()
		x.checkReached()
	}
	x.finish()
	return x.failure
}

func (x *execution) infer() {
	if err := x.reasoner.Infer(func() bool { return !x.operators.Done() && x.proceed() }); err != nil {
		x.halt(LimitAliases, fmt.Sprintf("%v, and %d are allowed", err, x.settings.maxAliases))
		x.noteStop()
	}
}

// finish gives the answers that waited.
func (x *execution) finish() {
	if x.operators.Done() {
		x.endLookups(nil)
		x.stopped = nil // whatever was cut off, the answers did not need it
	} else if !x.proceed() {
		x.grace = graceChecks
	}
	if x.ctx.Err() != nil && !x.operators.Done() {
		x.noteStop()
	} else if x.failure == nil {
		x.operators.Finish()
	}
	if err := x.operators.Err(); err != nil {
		x.stopBy(LimitExpression, err.Error())
	}
}

func (x *execution) measure() {
	progress := x.crawl.Load().Progress()
	x.stats.Lookups += progress.Lookups
	x.stats.Cached += progress.Cached
	x.stats.Results, x.stats.Time = int(x.results.Load()), time.Since(x.started)
	if x.web != nil {
		x.stats.Documents += x.web.Documents()
		x.stats.Data += x.web.Data()
	}
	if x.index != nil {
		x.stats.IndexAccesses = x.index.Search.Accesses()
	}
	if x.reasoner != nil {
		x.stats.Inferred = x.reasoner.Inferred()
	}
	// The results may outlive the query for the sake of its measures.
	x.store, x.reasoner, x.operators, x.seen, x.sources = nil, nil, nil, nil, sources{}
}
