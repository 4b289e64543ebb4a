package crawler_test

import (
	"context"
	"net/http"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/rdf"
)

func TestNewRefusesBadConfig(t *testing.T) {
	for want, config := range map[string]crawler.Config{
		"delay cannot be negative": {Delay: -1},
		"the proxy must be":        {Proxy: "ftp://user:secret@proxy"},
		"control characters":       {Contact: "a\nb"},
		"an origin has the form":   {Headers: map[string]http.Header{"http://user:secret@x.org/path": nil}},
		"HTTP forbids":             {Headers: map[string]http.Header{"http://x.org": {"A": {"secret\n"}}}},
		"rewrite pattern":          {Rewrites: []crawler.Rewrite{{Pattern: "a)(b"}}},
		"absent.warc":              {Replay: t.TempDir() + "/absent.warc"},
	} {
		if _, err := crawler.New(config); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBatchesKeepAndCharge(t *testing.T) {
	c, _ := inMemory(t, crawler.Config{}, pages{"*": turtle(strings.Repeat("<a> <p> 1, 2 .\n", 2500))})
	var charged, most atomic.Int64
	r := start(t, c, crawler.Options{
		Keep:   func(q rdf.Quad) bool { return q.Object.Value() == "1" },
		Charge: func(n int64) { most.Store(max(most.Load(), charged.Add(n))) },
	}).look("http://x.org/doc#a", "http://x.org/doc#b").wait()
	equal(t, "kept", len(r.quads["http://x.org/doc"]), 2500)
	equal(t, "read", r.results["http://x.org/doc#a"].Documents[0].Triples, 5000)
	equal(t, "one document", r.results["http://x.org/doc#a"].Documents[0], r.results["http://x.org/doc#b"].Documents[0])
	equal(t, "the body was charged", most.Load() >= 2500*15, true)
	equal(t, "still charged", charged.Load(), 0)
}

func TestPanicWhileReadingIsAFailure(t *testing.T) {
	c, _ := inMemory(t, crawler.Config{}, pages{"*": itself})
	r := start(t, c, crawler.Options{Keep: func(rdf.Quad) bool { panic("boom") }}).look("http://x.org/").wait()
	contains(t, r.detail("http://x.org/"), "boom")
}

func TestMaxLookups(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself})
		begin := time.Now()
		r := start(t, c, crawler.Options{MaxLookups: 3}).look(numbered("http://x.org/%d", 100)...).wait()
		r.expect(map[string]string{"http://x.org/2": "http://x.org/2", "http://x.org/3": "max_lookups", "http://y.org/": "max_lookups"})
		equal(t, "requests", len(w.log("")), 4)
		equal(t, "prompt", time.Since(begin) <= 4*delay, true)
	})
}

func TestSlowReaderStallsOnlyItsOwnCrawl(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{}, pages{"*": itself})
		iris := numbered("http://x.org/%d", 1000)
		before := runtime.NumGoroutine()
		stalled := start(t, c, crawler.Options{}).look(iris...)
		synctest.Wait()
		if requests, goroutines := len(w.lookups()), runtime.NumGoroutine()-before; requests > 60 || goroutines > 80 {
			t.Errorf("%d requests and %d goroutines while nobody reads", requests, goroutines)
		}
		if _, _, _, err := stalled.Get(iris[900]); err != nil {
			t.Error(err)
		}
		equal(t, "documents of the other crawl", len(start(t, c, crawler.Options{}).look(iris...).wait().quads), 1000)
		equal(t, "the stalled crawl still waits", stalled.Progress().Queued > 900, true)
		equal(t, "documents in the end", len(stalled.wait().quads), 1000)
	})
}

func TestCrawlsShareRequests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, latency := range []time.Duration{0, 3 * time.Second} {
			// robots.txt takes a moment, so that all the crawls have begun by its end.
			c, w := inMemory(t, polite, pages{"*": slow(latency, itself), "http://x.org/robots.txt": slow(time.Millisecond, status(404))})
			var runs []*run
			for range 3 {
				runs = append(runs, start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 10)...))
			}
			for _, r := range runs {
				equal(t, "documents", len(r.wait().quads), 10)
				equal(t, "lookups", r.Progress().Lookups, 10)
			}
			equal(t, "requests", len(w.log("")), 11)
		}
	})
}

func TestCancellingOneCrawlSparesTheOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := inMemory(t, polite, pages{"*": slow(5*time.Second, itself), "http://y.org/robots.txt": slow(5*time.Second, status(404))})
		ctx, cancel := context.WithCancel(t.Context())
		first := c.Start(ctx, crawler.Options{})
		first.Look(crawler.Lookup{IRI: "http://x.org/"})
		first.Look(crawler.Lookup{IRI: "http://y.org/"})
		time.Sleep(time.Second)
		time.AfterFunc(time.Second, cancel)
		start(t, c, crawler.Options{}).expect(map[string]string{"http://x.org/": "http://x.org/", "http://y.org/": "http://y.org/"})
		if e, open := <-first.Events(); open {
			t.Errorf("the cancelled crawl delivered %v", e)
		}
	})
}

// The bubble fails the test if a goroutine is left.
func TestCloseInMidFlight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://slow*": slow(time.Hour, itself), "http://bad*": status(500)})
		var charged atomic.Int64
		r := start(t, c, crawler.Options{Charge: func(n int64) { charged.Add(n) }})
		for _, format := range []string{"http://x%d.org/", "http://slow.org/%d", "http://bad.org/%d"} {
			r.look(numbered(format, 30)...)
		}
		time.AfterFunc(3*delay+time.Millisecond, r.Close)
		_, _, _, err := r.Get("http://slow.org/get")
		equal(t, "Get fails", err != nil, true)
		r.Close()
		requests := len(w.log(""))
		r.look("http://late.org/").Promote("http://slow.org/9", 1)
		time.Sleep(time.Hour)
		equal(t, "requests after Close", len(w.log("")), requests)
		equal(t, "still charged", charged.Load(), 0)
	})
}
