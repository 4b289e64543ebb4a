package crawler_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/lidaq/lidaq/crawler"
	"github.com/lidaq/lidaq/rdf"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A web serves pages by their whole URLs, as a proxy or as a transport, and
// logs the requests. A URL that ends in * stands for all with that prefix.
type web struct {
	pages pages

	mu   sync.Mutex
	hits []hit
}

type pages map[string]http.HandlerFunc

type hit struct {
	url    string
	at     time.Time
	header http.Header
}

func (w *web) ServeHTTP(rw http.ResponseWriter, r *http.Request) {
	url := r.URL.String()
	w.mu.Lock()
	w.hits = append(w.hits, hit{url, time.Now(), r.Header})
	w.mu.Unlock()
	page := w.pages[url]
	for end := min(len(url), 100); page == nil && end >= 0 && !strings.HasSuffix(url, "/robots.txt"); end-- {
		page = w.pages[url[:end]+"*"]
	}
	if page == nil {
		page = http.NotFound
	}
	page(rw, r)
}

func (w *web) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	w.ServeHTTP(recorder, r)
	return recorder.Result(), r.Context().Err()
}

// log returns the requests whose URL holds part.
func (w *web) log(part string) []hit {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(w.hits), func(h hit) bool { return !strings.Contains(h.url, part) })
}

// lookups returns the URLs requested, robots.txt aside.
func (w *web) lookups() (urls []string) {
	for _, h := range w.log("") {
		if !strings.HasSuffix(h.url, "/robots.txt") {
			urls = append(urls, h.url)
		}
	}
	return urls
}

// inMemory returns a crawler whose transport serves the pages.
func inMemory(t testing.TB, config crawler.Config, p pages) (*crawler.Crawler, *web) {
	w := &web{pages: p}
	config.Transport = w
	return newCrawler(t, config), w
}

// overLoopback returns a crawler whose proxy serves the pages.
func overLoopback(t testing.TB, config crawler.Config, p pages) (*crawler.Crawler, *web) {
	w := &web{pages: p}
	config.Proxy = listen(t, w)
	return newCrawler(t, config), w
}

func listen(t testing.TB, h http.Handler) string {
	server := httptest.NewServer(h)
	t.Cleanup(server.Close)
	return server.URL
}

func newCrawler(t testing.TB, config crawler.Config) *crawler.Crawler {
	t.Helper()
	c, err := crawler.New(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

// A run is a crawl and what it has delivered.
type run struct {
	*crawler.Crawl
	t       testing.TB
	pending int
	results map[string]crawler.Result
	quads   map[string][]rdf.Quad // by document
	ended   map[*crawler.Document]bool

	mu       sync.Mutex
	warnings []string
}

func start(t testing.TB, c *crawler.Crawler, opts crawler.Options) *run {
	r := &run{t: t, results: map[string]crawler.Result{}, quads: map[string][]rdf.Quad{}, ended: map[*crawler.Document]bool{}}
	opts.Warn = func(message string) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.warnings = append(r.warnings, message)
	}
	r.Crawl = c.Start(context.Background(), opts)
	t.Cleanup(r.Close)
	return r
}

func (r *run) ask(lookup crawler.Lookup) *run {
	r.pending++
	r.Look(lookup)
	return r
}

func (r *run) look(iris ...string) *run {
	for _, iri := range iris {
		r.ask(crawler.Lookup{IRI: iri})
	}
	return r
}

// wait reads events until every lookup has its result.
func (r *run) wait() *run {
	for r.pending > 0 {
		switch e := (<-r.Events()).(type) {
		case crawler.Batch:
			if r.ended[e.Document] || len(e.Quads) > 1000 {
				r.t.Errorf("%s: a batch of %d quads; after its result: %t", e.Document.URL, len(e.Quads), r.ended[e.Document])
			}
			r.quads[e.Document.URL] = append(r.quads[e.Document.URL], e.Quads...)
		case crawler.Result:
			r.pending--
			r.results[e.Lookup.IRI] = e
			for _, d := range e.Documents {
				r.ended[d] = true
			}
		}
	}
	return r
}

// outcome sums a result up: its documents' URLs, then its failure's reason.
func (r *run) outcome(iri string) string {
	var parts []string
	for _, d := range r.results[iri].Documents {
		parts = append(parts, d.URL)
	}
	if f := r.results[iri].Failure; f != nil {
		parts = append(parts, string(f.Reason))
	}
	return strings.Join(parts, " ")
}

// expect looks up the IRIs and checks their outcomes.
func (r *run) expect(outcomes map[string]string) *run {
	r.t.Helper()
	for iri := range outcomes {
		r.look(iri)
	}
	r.wait()
	for iri, want := range outcomes {
		if got := r.outcome(iri); got != want {
			r.t.Errorf("%s gave %q (%v), want %q", iri, got, r.results[iri].Failure, want)
		}
	}
	return r
}

func (r *run) detail(iri string) string {
	if f := r.results[iri].Failure; f != nil {
		return f.Detail
	}
	return ""
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func contains(t testing.TB, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%q lacks %q", text, part)
	}
}

func numbered(format string, count int) (iris []string) {
	for i := range count {
		iris = append(iris, fmt.Sprintf(format, i))
	}
	return iris
}

func page(contentType, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header()["Content-Type"] = []string{contentType}
		_, _ = io.WriteString(w, body)
	}
}

func turtle(body string) http.HandlerFunc { return page("text/turtle", body) }
func about(iri string) http.HandlerFunc   { return turtle("<" + iri + "> <http://p.org/p> 1 .") }

// itself serves a document about its own URL.
var itself = about("")

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func redirect(location string) http.HandlerFunc {
	return with("Location", location, status(http.StatusSeeOther))
}

func with(name, value string, h http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Add(name, value)
		h(w, r)
	}
}

func slow(latency time.Duration, h http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-time.After(latency):
			h(w, r)
		case <-r.Context().Done():
		}
	}
}

// inTurn answers each URL by one handler after another, and stays with the last.
func inTurn(handlers ...http.HandlerFunc) http.HandlerFunc {
	var mu sync.Mutex
	seen := map[string]int{}
	return func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		turn := min(seen[r.URL.String()], len(handlers)-1)
		seen[r.URL.String()]++
		mu.Unlock()
		handlers[turn](w, r)
	}
}

func reset(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

// cut promises more than it sends.
func cut(body string) http.HandlerFunc { return with("Content-Length", "9999", turtle(body)) }

type transportFunc func(*http.Request) (*http.Response, error)

func (f transportFunc) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }
