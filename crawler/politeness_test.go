package crawler_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptrace"
	"path"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq/crawler"
)

const delay = 500 * time.Millisecond

var polite = crawler.Config{Delay: delay}

func checkGaps(t *testing.T, hits []hit, gap time.Duration) {
	t.Helper()
	for i := 1; i < len(hits); i++ {
		if got := hits[i].at.Sub(hits[i-1].at); got < gap {
			t.Errorf("%s came %v after %s, want %v", hits[i].url, got, hits[i-1].url, gap)
		}
	}
}

// names returns the last segments of the URLs looked up, in order.
func names(w *web) string {
	var names []string
	for _, url := range w.lookups() {
		names = append(names, path.Base(url))
	}
	return strings.Join(names, " ")
}

func TestGapHoldsAcrossCrawlsAndSubdomains(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": slow(1200*time.Millisecond, itself), "http://a.x.org/3": slow(9*time.Second, itself)})
		first := start(t, c, crawler.Options{}).look(numbered("http://a.x.org/%d", 50)...)
		start(t, c, crawler.Options{}).look(numbered("https://b.x.org:8443/%d", 10)...).wait()
		first.wait()
		hits := w.log("")
		checkGaps(t, hits, delay)
		equal(t, "requests", len(hits), 62)
		equal(t, "time from first to last", hits[61].at.Sub(hits[0].at).Round(time.Millisecond), 61*delay)
	})
}

func TestNoBurstAfterSlowReply(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{Delay: delay, Connections: 1}, pages{"*": itself, "http://x.org/1": slow(9*time.Second, itself)})
		start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 6)...).wait()
		checkGaps(t, w.log(""), delay)
	})
}

func TestGapHoldsWhenConnectingOrWritingIsSlow(t *testing.T) {
	for _, step := range []struct{ connect, write time.Duration }{{connect: 330 * time.Millisecond}, {write: 330 * time.Millisecond}} {
		synctest.Test(t, func(t *testing.T) {
			w := &web{pages: pages{"*": itself}}
			var count atomic.Int64
			c := newCrawler(t, crawler.Config{Delay: delay, Transport: transportFunc(func(r *http.Request) (*http.Response, error) {
				trace, steps := httptrace.ContextClientTrace(r.Context()), time.Duration(count.Add(1)*7%5)
				time.Sleep(steps * step.connect)
				trace.GotConn(httptrace.GotConnInfo{})
				time.Sleep(steps * step.write)
				trace.WroteRequest(httptrace.WroteRequestInfo{})
				return w.RoundTrip(r)
			})})
			start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 30)...).wait()
			checkGaps(t, w.log(""), delay)
		})
	}
}

func TestOtherDomainsDoNotWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://slow*": slow(20*time.Second, itself)})
		for i := range 100 {
			start(t, c, crawler.Options{}).look(numbered(fmt.Sprint("http://slow", i, ".org/%d"), 10)...)
		}
		time.Sleep(5 * time.Second)
		begin := time.Now()
		start(t, c, crawler.Options{}).look("http://a.github.io/", "http://b.github.io/").wait()
		equal(t, "time taken", time.Since(begin).Round(time.Millisecond), delay)
		equal(t, "requests", len(w.log("github.io")), 4)
	})
}

func TestConnectionsAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{Connections: 3}, pages{"*": slow(time.Second, itself)})
		r := start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 10)...)
		synctest.Wait()
		equal(t, "in flight", len(w.lookups()), 3)
		equal(t, "progress", r.Progress(), crawler.Progress{Lookups: 3, Queued: 10, WaitingFor: "x.org"})
		r.wait().look(numbered("http://x%d.org/", 700)...)
		synctest.Wait()
		equal(t, "in flight on all domains", len(w.lookups())-10, 512)
		equal(t, "progress", r.wait().Progress(), crawler.Progress{Lookups: 710})
	})
}

func TestCrawlsTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself})
		start(t, c, crawler.Options{}).look(numbered("http://x.org/a%d", 100)...)
		time.Sleep(2*delay + delay/2)
		start(t, c, crawler.Options{}).look(numbered("http://x.org/b%d", 3)...).wait()
		equal(t, "order", names(w), "a0 a1 a2 b0 a3 b1 a4 b2")
	})
}

func TestOrderWithinDomain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://x.org/a": redirect("/a2")})
		r := start(t, c, crawler.Options{}).look("http://x.org/old", "http://x.org/promoted", "http://x.org/last")
		for name := range strings.FieldsSeq("a b c d e f g") {
			r.ask(crawler.Lookup{IRI: "http://x.org/" + name, Priority: 1})
		}
		r.Promote("http://x.org/promoted#it", 2)
		r.wait()
		equal(t, "order", names(w), "promoted a a2 b c d e old f g last")
	})
}

func TestPromoteFollowsRedirects(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://y.org/id": redirect("http://x.org/doc")})
		r := start(t, c, crawler.Options{}).look("http://y.org/id")
		for _, iri := range numbered("http://x.org/%d", 4) {
			r.ask(crawler.Lookup{IRI: iri, Priority: 1})
		}
		time.Sleep(2*delay + delay/2)
		r.Promote("http://y.org/id", 5)
		r.wait()
		contains(t, names(w), "1 doc 2 3")
	})
}

func TestRetryAfterPausesTheDomain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		date := time.Now().Add(40 * time.Second).UTC().Format(http.TimeFormat)
		c, w := inMemory(t, polite, pages{
			"*":              itself,
			"http://x.org/0": inTurn(with("Retry-After", "30", status(429)), itself),
			"http://y.org/0": inTurn(with("Retry-After", date, status(503)), itself),
			"http://z.org/0": with("Retry-After", "99999999999999999999", status(429)),
		})
		r := start(t, c, crawler.Options{})
		for _, host := range []string{"x", "y", "z"} {
			r.look(numbered("http://"+host+".org/%d", 3)...)
		}
		r.wait()
		checkGaps(t, w.log("x.org")[1:3], 30*time.Second)
		checkGaps(t, w.log("y.org")[1:3], 39*time.Second)
		equal(t, "after the pause", r.outcome("http://x.org/0"), "http://x.org/0")
		equal(t, "requests beyond the cap", len(w.log("z.org")), 2)
		contains(t, r.detail("http://z.org/0"), "over the limit of 2m")
		contains(t, r.detail("http://z.org/2"), "Retry-After")
		equal(t, "lookups", r.Progress().Lookups, len(w.lookups()))
	})
}

func TestCrawlDelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{
			"*":                       itself,
			"http://x.org/robots.txt": page("text/plain", "User-agent: lidaq\nCrawl-delay: 3"),
			"http://y.org/robots.txt": page("text/plain", "User-agent: *\nCrawl-delay: 86400"),
		})
		r := start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 3)...).expect(map[string]string{"http://y.org/": "robots"})
		checkGaps(t, w.log("x.org"), 3*time.Second)
		equal(t, "warnings", len(r.warnings), 1)
		contains(t, r.warnings[0], "3s")
	})
}

func TestRobotsIsRememberedForADayAndItsFailureBriefly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": itself, "http://x.org/robots.txt": inTurn(status(500), status(500), status(500), status(404))})
		for _, step := range []struct {
			after    time.Duration
			outcome  string
			requests int
		}{{0, "robots", 3}, {time.Second, "robots", 3}, {time.Minute, "http://x.org/", 4}, {23 * time.Hour, "http://x.org/", 4}, {time.Hour, "http://x.org/", 5}} {
			time.Sleep(step.after)
			start(t, c, crawler.Options{}).expect(map[string]string{"http://x.org/": step.outcome})
			equal(t, "requests for robots.txt", len(w.log("robots")), step.requests)
		}
	})
}

func TestDeadHostIsGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, polite, pages{"*": slow(time.Hour, itself)})
		begin := time.Now()
		r := start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 500)...).wait()
		if took, requests := time.Since(begin), len(w.lookups()); took > 100*time.Second || requests > 18 {
			t.Errorf("took %v and %d requests", took, requests)
		}
		equal(t, "outcome", r.outcome("http://x.org/499"), "timeout")
		contains(t, r.detail("http://x.org/499"), "gave up on http://x.org")
	})
}

func TestHostWhoseEveryReplyFailsOnceLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := inMemory(t, crawler.Config{}, pages{"*": inTurn(slow(time.Hour, itself), itself)})
		equal(t, "documents", len(start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 50)...).wait().quads), 50)
	})
}

func TestSilentHostIsUnreachable(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var times []time.Time
		c := newCrawler(t, crawler.Config{Transport: transportFunc(func(*http.Request) (*http.Response, error) {
			times = append(times, time.Now())
			return nil, errors.New("no route")
		})})
		start(t, c, crawler.Options{}).expect(map[string]string{"http://x.org/a": "unreachable", "http://x.org/b": "unreachable"})
		waits := []time.Duration{times[1].Sub(times[0]), times[len(times)-1].Sub(times[1])}
		if !slices.Equal(waits, []time.Duration{200 * time.Millisecond, 800 * time.Millisecond}) {
			t.Errorf("waits between tries: %v", waits)
		}
	})
}
