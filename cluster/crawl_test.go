package cluster_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lidaq/lidaq/crawler"
)

const gap = 20 * time.Millisecond

// A web is a transport that notes when each request is written, which it does a
// varying while after the connection is ready.
type web struct {
	robots string

	mu     sync.Mutex
	paths  []string
	writes []time.Time
}

func (w *web) RoundTrip(r *http.Request) (*http.Response, error) {
	trace := httptrace.ContextClientTrace(r.Context())
	trace.GotConn(httptrace.GotConnInfo{})
	time.Sleep(time.Duration(r.URL.Path[len(r.URL.Path)-1]%3) * gap * 2 / 3)
	w.mu.Lock()
	w.paths, w.writes = append(w.paths, r.URL.Path), append(w.writes, time.Now())
	w.mu.Unlock()
	trace.WroteRequest(httptrace.WroteRequestInfo{})

	reply := httptest.NewRecorder()
	reply.Header().Set("Cache-Control", "max-age=600")
	switch seconds, busy := strings.CutPrefix(r.URL.Path, "/busy/"); {
	case busy:
		reply.Header().Set("Retry-After", seconds)
		reply.WriteHeader(http.StatusTooManyRequests)
	case r.URL.Path == "/robots.txt":
		fmt.Fprint(reply, w.robots)
	default:
		fmt.Fprintf(reply, "<> <http://x.org/key> %q .", r.Header.Get("X-Key"))
	}
	return reply.Result(), nil
}

// take returns what has been written, and forgets it.
func (w *web) take() (paths []string, writes []time.Time) {
	w.mu.Lock()
	defer w.mu.Unlock()
	paths, writes, w.paths, w.writes = w.paths, w.writes, nil, nil
	return paths, writes
}

func (w *web) checkGaps(t *testing.T, atLeast int, gap time.Duration) {
	t.Helper()
	paths, writes := w.take()
	if len(paths) < atLeast {
		t.Errorf("only %v were requested", paths)
	}
	for i := 1; i < len(writes); i++ {
		if got := writes[i].Sub(writes[i-1]); got < gap {
			t.Errorf("%s came %v after %s, want %v", paths[i], got, paths[i-1], gap)
		}
	}
}

func (w *web) crawler(t *testing.T, m *member, config crawler.Config) *crawler.Crawler {
	config.Transport, config.Cluster = w, m
	c, err := crawler.New(config)
	must(t, err)
	t.Cleanup(func() { c.Close() })
	return c
}

// look crawls some paths of x.org, and returns the failures.
func look(t *testing.T, c *crawler.Crawler, paths ...string) (failures []crawler.Reason) {
	crawl := c.Start(t.Context(), crawler.Options{})
	defer crawl.Close()
	for _, path := range paths {
		crawl.Look(crawler.Lookup{IRI: "http://x.org" + path})
	}
	for left := len(paths); left > 0; {
		if result, ok := (<-crawl.Events()).(crawler.Result); ok {
			if left--; result.Failure != nil {
				failures = append(failures, result.Failure.Reason)
			}
		}
	}
	return failures
}

func lookAtMany(t *testing.T, c *crawler.Crawler, prefix string, count int) {
	var paths []string
	for i := range count {
		paths = append(paths, fmt.Sprint("/", prefix, "/", i))
	}
	if failures := look(t, c, paths...); failures != nil {
		t.Errorf("lookups failed: %v", failures)
	}
}

func TestGapHoldsBetweenCrawlers(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		delay  time.Duration
		robots string
	}{{gap, ""}, {0, "User-agent: *\nCrawl-delay: 0.02"}} {
		s, w := startServer(t), &web{robots: test.robots}
		look(t, w.crawler(t, join(t, s.url()), crawler.Config{}), "/")
		w.take()
		var crawls sync.WaitGroup
		for _, name := range []string{"a", "b", "c"} {
			c := w.crawler(t, join(t, s.url()), crawler.Config{Delay: test.delay})
			crawls.Go(func() { lookAtMany(t, c, name, 10) })
		}
		crawls.Wait()
		w.checkGaps(t, 30, gap)
	}
}

func TestRetryAfterReachesOtherCrawlers(t *testing.T) {
	t.Parallel()
	s, w := startServer(t), new(web)
	first, second := w.crawler(t, join(t, s.url()), crawler.Config{}), w.crawler(t, join(t, s.url()), crawler.Config{})
	look(t, first, "/")
	w.take()
	crawl := first.Start(t.Context(), crawler.Options{MaxLookups: 1})
	defer crawl.Close()
	crawl.Look(crawler.Lookup{IRI: "http://x.org/busy/1"})
	<-crawl.Events()
	look(t, second, "/after")
	w.checkGaps(t, 2, time.Second)

	look(t, first, "/busy/3600")
	failures := look(t, second, "/shut")
	if paths, _ := w.take(); len(paths) != 1 || !slices.Equal(failures, []crawler.Reason{crawler.ReasonServerError}) {
		t.Errorf("after a long Retry-After: requests %v, failures %v", paths, failures)
	}
}

func TestCacheAndRobotsAreSharedButNotCredentials(t *testing.T) {
	t.Parallel()
	s, w := startServer(t), &web{robots: "User-agent: *\nDisallow: /closed"}
	look(t, w.crawler(t, join(t, s.url()), crawler.Config{CacheDir: t.TempDir()}), "/doc")
	look(t, w.crawler(t, join(t, s.url()), crawler.Config{Headers: map[string]http.Header{"http://x.org": {"X-Key": {"secret"}}}}), "/own")
	w.take()
	failures := look(t, w.crawler(t, join(t, s.url()), crawler.Config{}), "/doc", "/closed", "/own")
	if paths, _ := w.take(); fmt.Sprint(paths, failures) != "[/own] [robots]" {
		t.Errorf("requests %v, failures %v", paths, failures)
	}
	client := s.client()
	keys, err := client.Keys(t.Context(), "*").Result()
	must(t, err)
	if len(keys) != 5 { // members, a turn and three entries
		t.Errorf("keys: %v", keys)
	}
	for _, key := range keys {
		lifetime, value := client.PTTL(t.Context(), key).Val(), client.Get(t.Context(), key).Val()
		if !strings.HasPrefix(key, "lidaq:1:") || lifetime <= 0 || strings.Contains(value, "secret") {
			t.Errorf("%s lasts %v and holds %q", key, lifetime, value)
		}
	}
}

func TestCrawlsGoOnWhileRedisIsAway(t *testing.T) {
	t.Parallel()
	s, w := startServer(t), new(web)
	m := join(t, s.url())
	c := w.crawler(t, m, crawler.Config{Delay: gap})
	lookAtMany(t, c, "before", 2)
	w.take()

	s.kill()
	lookAtMany(t, c, "away", 6)
	w.checkGaps(t, 6, 4*gap)
	if log := m.log(); len(log) != 1 || !strings.Contains(log[0], "4 times as long") {
		t.Fatalf("while away, the log has %q", log)
	}

	s.start()
	eventually(t, "the log says that Redis is back", func() bool { return len(m.log()) > 1 })
	lookAtMany(t, c, "back", 2)
	w.take()
	lookAtMany(t, w.crawler(t, join(t, s.url()), crawler.Config{}), "back", 2)
	if paths, _ := w.take(); len(paths) > 1 || len(m.log()) != 2 || !strings.Contains(m.log()[1], "is back") {
		t.Errorf("once back, another crawler requested %v, and the log has %q", paths, m.log())
	}
}
