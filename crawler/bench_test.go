package crawler_test

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"runtime"
	"sync"
	"testing"

	"github.com/lidaq/lidaq/crawler"
)

// drain looks up the IRIs and keeps nothing of what comes back.
func drain(b *testing.B, crawl *crawler.Crawl, count int, iri func(int) string) {
	for i := range count {
		crawl.Look(crawler.Lookup{IRI: iri(i)})
	}
	for count > 0 {
		if result, ok := (<-crawl.Events()).(crawler.Result); ok {
			equal(b, "failure", result.Failure, nil)
			count--
		}
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkScale crawls a generated Web with 100 one-triple documents a domain.
func BenchmarkScale(b *testing.B) {
	for _, documents := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(documents), func(b *testing.B) {
			c := newCrawler(b, crawler.Config{Transport: transportFunc(func(r *http.Request) (*http.Response, error) {
				return (&web{pages: pages{r.URL.String(): itself}}).RoundTrip(r)
			})})
			for b.Loop() {
				before := liveHeap()
				crawl := c.Start(b.Context(), crawler.Options{Shortcuts: true})
				drain(b, crawl, documents, func(i int) string { return fmt.Sprintf("http://site%d.org/documents/%d", i/100, i) })
				b.ReportMetric((liveHeap()-before)/float64(documents), "B-kept/URL")
				crawl.Close()
			}
		})
	}
}

// BenchmarkLoopback makes 1,000 requests to a proxy, with and without the crawler.
func BenchmarkLoopback(b *testing.B) {
	const requests, connections = 1000, 5
	proxy, iris := listen(b, itself), numbered("http://x.org/%d", requests)
	b.Run("crawler", func(b *testing.B) {
		c := newCrawler(b, crawler.Config{Proxy: proxy, Connections: connections})
		for b.Loop() {
			crawl := c.Start(b.Context(), crawler.Options{})
			drain(b, crawl, requests, func(i int) string { return iris[i] })
			crawl.Close()
		}
	})
	b.Run("http", func(b *testing.B) {
		proxyURL, _ := url.Parse(proxy)
		client := http.Client{Transport: &http.Transport{Proxy: http.ProxyURL(proxyURL), MaxIdleConnsPerHost: connections}}
		for b.Loop() {
			var workers sync.WaitGroup
			for first := range connections {
				workers.Go(func() {
					for i := first; i < requests; i += connections {
						resp, err := client.Get(iris[i])
						if err != nil {
							b.Error(err)
							return
						}
						_, _ = io.ReadAll(resp.Body)
						resp.Body.Close()
					}
				})
			}
			workers.Wait()
		}
	})
}
