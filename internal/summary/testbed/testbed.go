// Package testbed serves graphs as summarised SPARQL endpoints on loopback, for
// the experiments on federation.
package testbed

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/atomicfile"
	"github.com/lidaq/lidaq/internal/bench"
	"github.com/lidaq/lidaq/internal/publish"
	"github.com/lidaq/lidaq/internal/storedweb"
	"github.com/lidaq/lidaq/internal/summary"
	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/rdf/turtle"
	"github.com/lidaq/lidaq/server"
)

// A Bed has endpoints, each on a pay-level domain of its own.
type Bed struct {
	// These have an element for each endpoint.
	URLs, SummaryFiles []string
	Summaries          []*summary.Summary

	lab       *bench.Lab
	dir       string
	routes    *http.ServeMux
	transport *publish.Transport
	closers   []func() error
}

// New returns a Bed without endpoints, whose files go in a folder of the lab's.
func New(lab *bench.Lab, folder string) (*Bed, error) {
	if setting[bool](lab, "live") {
		return nil, bench.UsageError("this experiment serves its own endpoints, so --live does not apply")
	}
	b := &Bed{lab: lab, dir: filepath.Join(lab.Dir, folder), routes: http.NewServeMux()}
	if err := os.MkdirAll(b.dir, 0o777); err != nil {
		return nil, err
	}
	conditions := publish.Conditions{Latency: setting[time.Duration](lab, "latency"), Faults: setting[float64](lab, "faults")}
	url, stop, err := storedweb.Listen("127.0.0.1:0", conditions.Apply(b.routes, lab.Seed))
	if err != nil {
		return nil, err
	}
	b.transport = publish.NewTransport(url)
	b.closers = append(b.closers, func() error { b.transport.Close(); stop(); return nil })
	return b, nil
}

// setting returns the value of one of the flags that every experiment has.
func setting[T any](lab *bench.Lab, name string) T {
	return lab.Flags.Lookup(name).Value.(flag.Getter).Get().(T)
}

// Add writes a graph's dump and summary, and serves it at name.example.
func (b *Bed) Add(name string, graph []rdf.Quad) error {
	host, path := name+".example", filepath.Join(b.dir, name)
	url, dump, summaryFile := "http://"+host+"/sparql", path+".nt", path+".summary.ttl"
	builder, err := summary.NewBuilder(url, summary.Options{})
	if err != nil {
		return err
	}
	err = atomicfile.Write(dump, func(w io.Writer) error {
		out := turtle.NewNTriplesWriter(w)
		for _, q := range graph {
			builder.Add(q)
			if err := out.Write(q); err != nil {
				return err
			}
		}
		return out.Close()
	})
	if err != nil {
		return err
	}
	s := builder.Summary()
	if err := atomicfile.Write(summaryFile, s.Write); err != nil {
		return err
	}
	engine, err := lidaq.New(lidaq.WithData(dump))
	if err != nil {
		return err
	}
	b.closers = append(b.closers, engine.Close)
	b.routes.Handle(host+"/", server.New(engine, server.Config{Hosts: []string{host}}))
	b.URLs, b.SummaryFiles, b.Summaries = append(b.URLs, url), append(b.SummaryFiles, summaryFile), append(b.Summaries, s)
	return nil
}

// Engine returns an engine that reaches the endpoints, under the lab's conditions.
func (b *Bed) Engine(options ...lidaq.Option) (*lidaq.Engine, error) {
	engine, err := lidaq.New(append(options,
		lidaq.WithTransport(b.transport), lidaq.WithDelay(setting[time.Duration](b.lab, "delay")),
		lidaq.WithTimeout(setting[time.Duration](b.lab, "timeout")), lidaq.WithMaxLookups(setting[int](b.lab, "max-lookups")),
	)...)
	if err != nil {
		return nil, err
	}
	b.closers = append(b.closers, engine.Close)
	return engine, nil
}

// Close stops the engines and the endpoints.
func (b *Bed) Close() (err error) {
	for _, closer := range slices.Backward(b.closers) {
		err = errors.Join(err, closer())
	}
	return err
}

// Measure runs a query once to warm it up and fill the cache of probes, and then
// some more times. It puts the run with the median time in result, and shows
// q.Row the answers of the first.
func Measure(ctx context.Context, result *bench.Result, q bench.Query, runs int) (lidaq.Stats, error) {
	s, err := run(ctx, q)
	if err != nil {
		return s, err
	}
	q.Row = nil
	timed := make([]lidaq.Stats, runs)
	for i := range timed {
		if timed[i], err = run(ctx, q); err != nil {
			return s, err
		} else if timed[i].Results != s.Results {
			return s, fmt.Errorf("one run gave %d answers and another %d", s.Results, timed[i].Results)
		}
	}
	if runs > 0 {
		slices.SortFunc(timed, func(a, b lidaq.Stats) int { return cmp.Compare(a.Time, b.Time) })
		s = timed[runs/2]
	}
	result.Results, result.Terms, result.Time, result.First = s.Results, s.Terms, s.Time, s.First
	result.Lookups, result.Data = s.Lookups, s.Data
	return s, nil
}

// run returns a query's measures, with the time to parse and rewrite it included.
func run(ctx context.Context, q bench.Query) (lidaq.Stats, error) {
	start := time.Now()
	answers, err := q.Engine.Query(ctx, q.Text, q.Options...)
	if err != nil {
		return lidaq.Stats{}, err
	}
	for row, err := range answers.Rows() {
		if err != nil {
			return lidaq.Stats{}, err
		}
		if q.Row != nil {
			q.Row(row)
		}
	}
	s := answers.Stats()
	s.Time = time.Since(start)
	return s, nil
}

// Extra returns one of a result's own columns as a number, or 0 if it is none.
func Extra(result bench.Result, column string) float64 {
	x, _ := strconv.ParseFloat(result.Extra[column], 64)
	return x
}

// Unfinished returns an error if a run did not end by itself, as the tables of
// these experiments compare whole sets of queries.
func Unfinished(results []bench.Result) error {
	for _, r := range results {
		if r.Status != bench.Complete {
			return fmt.Errorf("%s: %s: %s; try again with --restart", r.Key, r.Status.Words(), r.Detail)
		}
	}
	return nil
}
