// Package duplicates repeats the experiment of Saleem, Ngonga Ngomo, Parreira, Deus
// and Hauswirth: skipping the endpoints that add nothing, on overlapping slices.
package duplicates

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/benchmarks/internal/generated"
	"github.com/lidaq/lidaq/internal/algebra"
	"github.com/lidaq/lidaq/internal/bench"
	"github.com/lidaq/lidaq/internal/summary"
	"github.com/lidaq/lidaq/internal/summary/testbed"
	"github.com/lidaq/lidaq/rdf"
)

// The columns that the experiment adds to results.csv.
const (
	columnCapable  = "sources"
	columnSkipped  = "skipped"
	columnExpected = "expected"
	// columnBest is what full knowledge achieves: the sources skipped at threshold 0,
	// or the answers within a budget.
	columnBest = "best"
)

// The set-ups, besides those with a budget.
const (
	baseline   lidaq.Profile = "baseline"
	summarised lidaq.Profile = "summaries"
	skipping   lidaq.Profile = "skip-duplicates"
)

func budget(k int) lidaq.Profile { return lidaq.Profile(fmt.Sprint("max-sources-", k)) }

type settings struct{ perShape, runs int }

// Experiment returns the experiment behind lidaq bench duplicates.
func Experiment() bench.Experiment {
	var s settings
	return bench.Experiment{
		Name:    "duplicates",
		Summary: "Skip duplicate endpoints, on a data set in ten overlapping slices",
		Flags: func(f *flag.FlagSet) {
			f.IntVar(&s.perShape, "per-shape", 5, "queries of each shape")
			f.IntVar(&s.runs, "runs", 1, "timed runs of each query, after one to warm up")
		},
		Columns:  []string{columnCapable, columnSkipped, columnExpected, columnBest},
		Generate: generated.Write,
		Run:      s.run,
	}
}

// An outcome is what was measured on one layout.
type outcome struct {
	layout
	results results
}

func (s *settings) run(ctx context.Context, lab *bench.Lab) error {
	if s.perShape < 1 || s.runs < 1 {
		return bench.UsageError("--per-shape and --runs must be at least 1")
	}
	crawl, err := lab.Corpus()
	if err != nil {
		return err
	}
	triples, err := load(crawl)
	if err != nil {
		return err
	}
	if len(triples) < sliceCount {
		return fmt.Errorf("%s has %d triples without blank nodes, too few for %d slices", crawl.Path(), len(triples), sliceCount)
	}
	g, random := newGraph(triples), rand.New(rand.NewPCG(lab.Seed, 0))
	var queries []query
	for _, shape := range shapes() {
		drawn := g.draw(shape, s.perShape, random)
		if len(drawn) < s.perShape {
			lab.Warn(fmt.Sprintf("%s: the data supplies %d of the %d queries asked for", shape.name, len(drawn), s.perShape))
		}
		queries = append(queries, drawn...)
	}
	var outcomes []outcome
	for _, l := range layouts() {
		f := &federation{graph: g, layout: l, holders: l.place(len(triples), random), runs: s.runs}
		results, err := f.run(ctx, lab, queries)
		if err != nil {
			return err
		}
		outcomes = append(outcomes, outcome{l, results})
	}
	report(lab, len(triples), outcomes)
	return nil
}

// A federation serves the slices of one layout.
type federation struct {
	*graph
	layout  layout
	holders []sliceSet // by triple
	runs    int

	summaries              *summary.Federation
	probing, withSummaries *lidaq.Engine
}

func (f *federation) run(ctx context.Context, lab *bench.Lab, queries []query) (_ []bench.Result, err error) {
	bed, err := testbed.New(lab, f.layout.String())
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, bed.Close()) }()
	if err := f.serve(bed); err != nil {
		return nil, err
	}
	var trials []bench.Trial
	for _, q := range queries {
		trials = append(trials, f.comparison(q)...)
		if len(q.patterns) == 1 {
			trials = append(trials, f.curve(q)...)
		}
	}
	results, err := lab.Run(ctx, trials)
	return results, cmp.Or(err, testbed.Unfinished(results))
}

func (f *federation) serve(bed *testbed.Bed) (err error) {
	for slice := range sliceCount {
		var held []rdf.Quad
		for i, holders := range f.holders {
			if holders>>slice&1 != 0 {
				held = append(held, f.triples[i])
			}
		}
		if err := bed.Add(fmt.Sprint("slice", slice+1), held); err != nil {
			return err
		}
	}
	f.summaries = summary.NewFederation(bed.Summaries)
	if f.probing, err = bed.Engine(lidaq.WithEndpoints(bed.URLs...)); err != nil {
		return err
	}
	f.withSummaries, err = bed.Engine(lidaq.WithSummaries(bed.SummaryFiles...))
	return err
}

// comparison returns the trials of a query for Tables 4 and 5.
func (f *federation) comparison(q query) []bench.Trial {
	return []bench.Trial{
		f.trial(q, baseline, 0, f.runs, f.probing),
		f.trial(q, summarised, 0, f.runs, f.withSummaries),
		f.trial(q, skipping, f.redundant(q), f.runs, f.withSummaries, lidaq.WithSkipDuplicates(0)),
	}
}

// curve returns the trials for Figure 6. They ask for all subjects of a single
// pattern, as one subject's few answers would make no curve.
func (f *federation) curve(q query) (trials []bench.Trial) {
	q.patterns = []algebra.Triple{{S: algebra.Node{Var: "v0"}, P: q.patterns[0].P, O: q.patterns[0].O}}
	holders := f.holdersOf(q.patterns[0])
	q.answers = len(holders)
	most := mostHeld(holders, allSlices)
	for k := 1; k <= sliceCount; k++ {
		trials = append(trials, f.trial(q, budget(k), most[k], 0, f.withSummaries, lidaq.WithMaxSources(k)))
	}
	return trials
}

// holdersOf returns the slices of each triple that has a pattern's predicate.
func (f *federation) holdersOf(t algebra.Triple) (holders []sliceSet) {
	for _, i := range f.byPredicate[t.P.Term] {
		holders = append(holders, f.holders[i])
	}
	return holders
}

// redundant returns the most of a query's pattern-wise sources that can go
// while the rest still hold all their triples of each predicate.
func (f *federation) redundant(q query) (n int) {
	for i, sources := range f.summaries.Analyse(q.patterns).Sources {
		var capable sliceSet
		for _, source := range sources {
			capable |= 1 << source
		}
		most := mostHeld(f.holdersOf(q.patterns[i]), capable)
		n += len(sources) - slices.Index(most[:], most[sliceCount])
	}
	return n
}

func (f *federation) trial(q query, setup lidaq.Profile, best, runs int, engine *lidaq.Engine, options ...lidaq.QueryOption) bench.Trial {
	key := bench.Key{Query: f.layout.String() + " " + q.name, Shape: q.shape, Profile: setup}
	return bench.Trial{Key: key, Text: q.text(), Do: func(ctx context.Context, result *bench.Result) error {
		stats, err := testbed.Measure(ctx, result, bench.Query{Text: q.text(), Engine: engine, Options: options}, runs)
		result.Extra[columnCapable] = fmt.Sprint(stats.SourcesSelected + stats.SourcesSkipped)
		result.Extra[columnSkipped] = fmt.Sprint(stats.SourcesSkipped)
		result.Extra[columnExpected] = fmt.Sprint(q.answers)
		result.Extra[columnBest] = fmt.Sprint(best)
		if err == nil && (stats.Results > q.answers || stats.Results < q.answers && stats.SourcesSkipped == 0) {
			return fmt.Errorf("%d answers, where the whole data has %d", stats.Results, q.answers)
		}
		return err
	}}
}
