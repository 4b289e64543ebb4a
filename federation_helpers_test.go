package lidaq_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/demo/storedweb"
	"github.com/lidaq/lidaq/internal/index/summary"
	"github.com/lidaq/lidaq/internal/read/document"
	"github.com/lidaq/lidaq/internal/testkit/shared"
	"github.com/lidaq/lidaq/server"
)

// A network has endpoints by host, and notes the queries that they are sent.
type network struct {
	t        testing.TB
	handlers map[string]http.Handler
	// web serves all other hosts.
	web  http.Handler
	urls []string
	// files has the data of each endpoint.
	files []string

	mu   sync.Mutex
	sent []string
}

// newNetwork serves Turtle documents at http://e0.example/sparql and so on.
func newNetwork(t testing.TB, documents ...string) *network {
	n := &network{t: t, handlers: map[string]http.Handler{}, web: storedweb.New()}
	for i, text := range documents {
		n.serve(fmt.Sprintf("e%d.example", i), writeFile(t, "data.ttl", withPrefixes(text)))
	}
	return n
}

func (n *network) serve(host, file string) {
	n.handlers[host] = server.New(newEngine(n.t, lidaq.WithData(file), lidaq.WithTransport(storedweb.Transport(n))), server.Config{Hosts: []string{host}})
	n.urls, n.files = append(n.urls, "http://"+host+"/sparql"), append(n.files, file)
}

func (n *network) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	handler := n.handlers[r.URL.Host]
	if handler == nil {
		n.web.ServeHTTP(w, r)
		return
	}
	text := r.FormValue("query")
	n.mu.Lock()
	n.sent = append(n.sent, strings.TrimSuffix(r.URL.Host, ".example")+" "+text)
	n.mu.Unlock()
	r = r.Clone(r.Context())
	r.Method, r.URL.RawQuery = http.MethodGet, r.Form.Encode() // the body has been read
	handler.ServeHTTP(w, r)
}

// count returns how many requests, each spelled "e0 ASK …", had all of some parts.
func (n *network) count(parts ...string) (count int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, request := range n.sent {
		has := true
		for _, part := range parts {
			has = has && strings.Contains(request, part)
		}
		if has {
			count++
		}
	}
	return count
}

func (n *network) expectCount(want int, parts ...string) {
	n.t.Helper()
	if got := n.count(parts...); got != want {
		n.t.Errorf("%d requests have %q, want %d:\n%.3000s", got, parts, want, strings.Join(n.sent, "\n"))
	}
}

func (n *network) endpoints() lidaq.Option { return lidaq.WithEndpoints(n.urls...) }

// summary writes the summary of an endpoint to a file.
func (n *network) summary(i int, options summary.Options) string {
	builder, err := summary.NewBuilder(n.urls[i], options)
	if err != nil {
		n.t.Fatal(err)
	}
	for q, err := range document.Read(strings.NewReader(shared.Text(n.t, n.files[i])), document.Source{Base: "file:///data.ttl"}) {
		if err != nil {
			n.t.Fatal(err)
		}
		builder.Add(q)
	}
	var text strings.Builder
	if err := builder.Summary().Write(&text); err != nil {
		n.t.Fatal(err)
	}
	return writeFile(n.t, "summary.ttl", text.String())
}

func (n *network) summaries() lidaq.Option {
	var files []string
	for i := range n.urls {
		files = append(files, n.summary(i, summary.Options{}))
	}
	return lidaq.WithSummaries(files...)
}

func (n *network) engine(options ...lidaq.Option) *lidaq.Engine {
	return newEngine(n.t, append(options, lidaq.WithTransport(storedweb.Transport(n)))...)
}

func (n *network) query(text string, options ...lidaq.Option) *lidaq.Results {
	n.t.Helper()
	return query(n.t, n.engine(options...), withPrefixes(text))
}

// repeat formats each number below n, as %[1]d.
func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func failWith(status int) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "out of order", status) })
}
