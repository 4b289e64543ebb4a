package crawler

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/httpcache"
)

func TestListAndClearCache(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "cache")
	list := func() map[string]CacheEntry {
		entries := map[string]CacheEntry{}
		for entry, err := range ListCache(dir) {
			if err != nil {
				t.Fatal(err)
			}
			entries[entry.URL] = entry
		}
		return entries
	}
	if n, err := ClearCache(dir); n != 0 || err != nil || len(list()) != 0 {
		t.Fatalf("a missing folder has %d entries, error %v", n, err)
	}

	cache, err := httpcache.Open(httpcache.Config{Dir: dir, MaxBytes: 1 << 20})
	if err != nil {
		t.Fatal(err)
	}
	defer cache.Close()
	const timed, plain = "http://example.org/timed", "http://example.org/plain"
	now := time.Now()
	for url, r := range map[string]httpcache.Response{
		timed: {Status: 200, Header: http.Header{"Cache-Control": {"max-age=60"}}, Body: make([]byte, 1000)},
		plain: {Status: 404},
	} {
		cache.Put(httptest.NewRequest(http.MethodGet, url, nil), r, now, now)
	}
	entries := list()
	if e := entries[timed]; e.Status != 200 || e.Size <= 1000 || !e.Stored.Equal(now) || !e.Expires.Equal(now.Add(time.Minute)) {
		t.Errorf("with max-age: %+v", e)
	}
	if e := entries[plain]; e.Status != 404 || !e.Expires.IsZero() {
		t.Errorf("without freshness: %+v", e)
	}

	if n, err := ClearCache(dir); n != 2 || err != nil {
		t.Errorf("ClearCache = %d, %v", n, err)
	}
	if left, err := os.ReadDir(dir); len(left) != 0 || err != nil {
		t.Errorf("left behind: %v, error %v", left, err)
	}
}
