package crawler

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync/atomic"
	"testing"
)

// A public name may resolve to a private address. The dialers here resolve
// every name to the test's own server.
func TestGuardChecksTheAddressDialled(t *testing.T) {
	var requests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Cache-Control", "max-age=3600")
		_, _ = io.WriteString(w, "<http://a.test/> <http://a.test/> 1 .")
	}))
	defer server.Close()
	c, err := New(Config{CacheDir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	c.network.proxy = func(*url.URL) (*url.URL, error) { return nil, nil }
	for _, transport := range []*http.Transport{c.network.trusted, c.network.guarded} {
		dial := transport.DialContext
		transport.DialContext = func(ctx context.Context, network, _ string) (net.Conn, error) {
			return dial(ctx, network, server.Listener.Addr().String())
		}
	}
	get := func(opts Options) error {
		crawl := c.Start(t.Context(), opts)
		defer crawl.Close()
		_, _, _, err := crawl.Get("http://intranet.example.org/")
		return err
	}
	if err := get(Options{AllowPrivate: true}); err != nil {
		t.Fatal(err)
	}
	// By now there is an idle connection, a cached body and a known robots.txt.
	const want = "http://intranet.example.org/: the host has no public address"
	if err := get(Options{}); err == nil || err.Error() != want || requests.Load() != 2 {
		t.Errorf("got %v after %d requests, want %q after 2", err, requests.Load(), want)
	}
}
