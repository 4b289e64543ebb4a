package crawler

import (
	"iter"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/httpcache"
)

// A CacheEntry describes one entry of the HTTP cache.
type CacheEntry struct {
	URL string
	// Status is 0 for a predicted redirect, which no server has sent.
	Status int
	// Size is the length of the entry's file, in bytes.
	Size int64
	// Stored is when the server last sent or confirmed the response. Expires is
	// when it goes stale, or zero if it has no explicit freshness.
	Stored, Expires time.Time
}

// ListCache yields the entries of the HTTP cache in dir, in no particular order.
// A folder that does not exist has none. A URL that was requested with different
// Accept headers, or through different proxies, has an entry for each.
func ListCache(dir string) iter.Seq2[CacheEntry, error] {
	return func(yield func(CacheEntry, error) bool) {
		for info, err := range httpcache.List(dir) {
			if !yield(CacheEntry(info), err) {
				return
			}
		}
	}
}

// ClearCache empties the HTTP cache in dir, and says how many entries it removed.
// It removes only the cache's own files, and is safe while the cache is in use.
func ClearCache(dir string) (entries int, err error) { return httpcache.Clear(dir) }
