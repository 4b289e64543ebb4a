package crawler_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq/crawler"
)

// send makes a request, which is a POST if it has a body.
func (r *run) send(ctx context.Context, url, body string) (*http.Response, error) {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	req, _ := http.NewRequest(method, url, strings.NewReader(body))
	req.Header.Set("Accept", "text/csv")
	req.Header.Set("X-Own", "own")
	return r.Do(ctx, req)
}

// do sums up what came of a request: its status, its body, its failure's reason.
func (r *run) do(url, body string) string {
	resp, err := r.send(context.Background(), url, body)
	if err != nil {
		return reason(err)
	}
	defer resp.Body.Close()
	text, err := io.ReadAll(resp.Body)
	return strings.TrimSpace(fmt.Sprintf("%d %.40s %s", resp.StatusCode, text, reason(err)))
}

func reason(err error) string {
	if f, ok := errors.AsType[*crawler.Failure](err); ok {
		return string(f.Reason)
	} else if err != nil {
		return "no Failure: " + err.Error()
	}
	return ""
}

func echo(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	fmt.Fprintf(w, "%s,%s,%s,%s,%s", r.Method, body, r.Header.Get("Accept"), r.Header.Get("X-Own"), r.Header.Get("X-Key"))
}

func withStatus(code int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(code)
		_, _ = io.WriteString(w, body)
	}
}

func TestDoLiveAndReplayed(t *testing.T) {
	t.Parallel()
	const limit = 100_000
	p := pages{
		"*":                       fresh(echo),
		"http://x.org/robots.txt": page("text/plain", "User-agent: *\nDisallow: /"),
		"http://x.org/bad":        withStatus(400, "no such query"),
		"http://x.org/broken":     withStatus(500, "out of order"),
		"http://x.org/flaky":      inTurn(reset, status(502), echo),
		"http://y.org/busy":       inTurn(status(429), echo),
		"http://z.org/reset":      reset,
		"http://x.org/cut":        cut("part"),
		"http://x.org/gzip":       gzipped(echo),
		"http://x.org/full":       page("image/png", strings.Repeat("a", limit)),
		"http://x.org/bomb":       gzipped(page("text/plain", strings.Repeat("a", limit+1))),
		"http://x.org/moved":      with("Location", "http://y.org/echo", status(301)),
		"http://x.org/other":      redirect("/echo"),
		"http://x.org/loop":       redirect("/loop"),
		"http://x.org/inward":     redirect("http://localhost/"),
		"http://x.org/blank":      status(302),
	}
	tests := []struct{ url, body, want string }{
		{"http://x.org/echo", "", "200 GET,,text/csv,own,key"},
		{"http://x.org/echo", "one", "200 POST,one,text/csv,own,key"},
		{"http://x.org/echo", "two", "200 POST,two,text/csv,own,key"},
		{"http://x.org/bad", "q", "400 no such query"},
		{"http://x.org/broken", "q", "500 out of order"},
		{"http://x.org/flaky", "q", "200 POST,q,text/csv,own,key"},
		{"http://y.org/busy", "q", "200 POST,q,text/csv,own,"},
		{"http://z.org/reset", "q", "unreachable"},
		{"http://x.org/cut", "", "200 part truncated"},
		{"http://x.org/gzip", "", "200 GET,,text/csv,own,key"},
		{"http://x.org/full", "", "200 " + strings.Repeat("a", 40)},
		{"http://x.org/bomb", "", "200 " + strings.Repeat("a", 40) + " too_large"},
		{"http://x.org/moved", "q", "200 POST,q,text/csv,,"},
		{"http://x.org/other", "q", "200 GET,,text/csv,own,key"},
		{"http://x.org/loop", "", "bad_redirect"},
		{"http://x.org/inward", "", "private_address"},
		{"http://x.org/blank", "", "302"},
		{"http://denied.org/", "", "denied_domain"},
		{"urn:x", "", "bad_url"},
	}
	var observed, charged atomic.Int64
	visit := func(c *crawler.Crawler) *run {
		r := start(t, c, crawler.Options{
			Permit:  func(host string) bool { return host != "denied.org" },
			Observe: func(crawler.Request) { observed.Add(1) },
			Charge:  func(n int64) { charged.Add(n) },
		})
		var calls sync.WaitGroup
		for _, test := range tests {
			calls.Go(func() { equal(t, test.url+" "+test.body, r.do(test.url, test.body), test.want) })
		}
		calls.Wait()
		return r
	}
	config := crawler.Config{
		MaxDocumentSize: limit, CacheDir: t.TempDir(), Record: filepath.Join(t.TempDir(), "run.warc"),
		Headers: map[string]http.Header{"http://x.org": {"X-Key": {"key"}}},
	}
	c, w := overLoopback(t, config, p)
	r := visit(c)
	equal(t, "progress", r.Progress(), crawler.Progress{Lookups: len(w.log(""))})
	equal(t, "observed", int(observed.Load()), len(w.log("")))
	equal(t, "still charged", charged.Load(), 0)
	for name, tries := range map[string]int{"robots.txt": 0, "bad": 1, "broken": 3, "reset": 3, "cut": 1, "loop": 6} {
		equal(t, "tries of "+name, len(w.log(name)), tries)
	}
	for entry, err := range crawler.ListCache(config.CacheDir) {
		t.Errorf("cached: %v, %v", entry, err)
	}
	r.Close()
	equal(t, "Close", c.Close(), nil)

	c, w = inMemory(t, crawler.Config{Replay: config.Record, MaxDocumentSize: limit, Delay: time.Hour}, nil)
	equal(t, "another body", visit(c).do("http://x.org/echo", "three"), "not_recorded")
	equal(t, "requests of the replay", len(w.log("")), 0)
}

func TestDoSharesTheSchedule(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://a.x.org/busy": inTurn(with("Retry-After", "30", status(429)), status(204))})
		lookups := start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 10)...)
		r := start(t, c, crawler.Options{MaxLookups: 5})
		equal(t, "after the pause", r.do("http://a.x.org/busy", "q"), "204")
		checkGaps(t, w.log("busy"), 30*time.Second)
		var calls sync.WaitGroup
		var refused atomic.Int64
		for range 5 {
			calls.Go(func() {
				if r.do("http://a.x.org/", "q") == "max_lookups" {
					refused.Add(1)
				}
			})
		}
		calls.Wait()
		lookups.wait()
		equal(t, "refused", refused.Load(), 2)
		checkGaps(t, w.log(""), delay)
	})
}

func TestDoHoldsItsConnectionUntilTheBodyEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{Connections: 1}, pages{"*": page("text/csv", "rows")})
		r := start(t, c, crawler.Options{})
		for want, end := range map[string]func(*http.Response, context.CancelFunc){
			"truncated":   func(resp *http.Response, _ context.CancelFunc) { resp.Body.Close() },
			"unreachable": func(_ *http.Response, cancel context.CancelFunc) { cancel() },
			"timeout":     func(*http.Response, context.CancelFunc) { time.Sleep(time.Minute) },
		} {
			ctx, cancel := context.WithCancel(t.Context())
			resp, err := r.send(ctx, "http://x.org/first", "")
			if err != nil {
				t.Fatal(err)
			}
			before := len(w.log(""))
			go r.do("http://x.org/second", "")
			synctest.Wait()
			equal(t, "requests while the body is open", len(w.log("")), before)
			equal(t, "waiting", r.Progress().Queued, 1)
			end(resp, cancel)
			synctest.Wait()
			equal(t, "requests after "+want, len(w.log("")), before+1)
			_, err = io.ReadAll(resp.Body)
			equal(t, "reading on", reason(err), want)
			resp.Body.Close()
			cancel()
		}
	})
}

func TestDoStreams(t *testing.T) {
	c, _ := overLoopback(t, crawler.Config{}, pages{"*": func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, "first")
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	}})
	resp, err := start(t, c, crawler.Options{}).send(t.Context(), "http://x.org/", "")
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	first, err := io.ReadAll(io.LimitReader(resp.Body, 5))
	equal(t, "before the end", string(first)+reason(err), "first")
}

// The bubble fails the test if a goroutine is left.
func TestDoEndsWithItsContextOrCrawl(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{Delay: time.Minute}, pages{"*": page("text/csv", "rows")})
		r := start(t, c, crawler.Options{})
		open, _ := r.send(t.Context(), "http://x.org/open", "")
		defer open.Body.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := r.send(ctx, "http://x.org/late", "") //nolint:bodyclose // There is none.
		equal(t, "past its deadline", reason(err), "timeout")
		time.AfterFunc(time.Second, r.Close)
		equal(t, "while closing", r.do("http://x.org/waiting", ""), "unreachable")
		r.Close()
		equal(t, "once closed", r.do("http://x.org/closed", ""), "unreachable")
		_, err = io.ReadAll(open.Body)
		equal(t, "the open body", reason(err), "unreachable")
		equal(t, "requests", len(w.log("")), 1)
	})
}
