// Package httpcache is a persistent cache of responses to GET requests, which
// follows the rules of RFC 9111 for a shared cache. Several processes may use one
// folder at once. Whatever goes wrong with the folder costs a refetch and no more.
package httpcache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"net/http"
	"time"
)

// A Response is a complete response.
type Response struct {
	Status int
	Header http.Header
	Body   []byte // decompressed
}

// A store keeps bytes by key, and may lose or damage them at any time. Its
// methods are safe for concurrent use.
type store interface {
	get(key string) ([]byte, error)
	// put stores the concatenation of parts.
	put(key string, parts ...[]byte) error
	delete(key string)
	close() error
}

// A Cache is safe for concurrent use.
type Cache struct{ store store }

// Open returns the cache in dir, which it keeps within maxBytes. It neither reads
// nor writes the folder, which is made when there is something to store.
func Open(dir string, maxBytes int64) (*Cache, error) {
	disk, err := openDisk(dir, maxBytes)
	if err != nil {
		return nil, fmt.Errorf("open the HTTP cache: %w", err)
	}
	return &Cache{store: disk}, nil
}

// Close tidies up after processes that died while writing.
func (c *Cache) Close() error { return c.store.close() }

// Get returns the entry that suits req, fresh or not, or nil. The entry is the
// caller's own.
func (c *Cache) Get(req *http.Request) *Entry {
	if !shareable(req) {
		return nil
	}
	data, err := c.store.get(key(req))
	if err != nil {
		return nil
	}
	e, err := decode(data)
	if err != nil || e.url != req.URL.String() || e.variant != variant(req, e.Response.Header) {
		return nil
	}
	return e
}

// Put stores the response to a request that was sent at requested and answered at
// received, if a shared cache may. Otherwise it drops the entry that the response
// supersedes. It neither keeps nor changes r.
func (c *Cache) Put(req *http.Request, r Response, requested, received time.Time) {
	if !shareable(req) || !supersedes(r.Status) {
		return
	}
	e := &Entry{
		Response:  Response{r.Status, storedHeader(r.Header), r.Body},
		Received:  received,
		requested: requested,
		url:       req.URL.String(),
	}
	e.variant = variant(req, e.Response.Header)
	if k := key(req); !storable(r) || c.store.put(k, e.encodeHead(), r.Body) != nil {
		c.store.delete(k)
	}
}

// Revalidated renews e with the header of a 304 response, and returns the
// response to use in its place.
func (c *Cache) Revalidated(req *http.Request, e *Entry, header http.Header, requested, received time.Time) Response {
	r := e.Response
	r.Header = storedHeader(r.Header)
	// These tell the age of the old response, even if the new one lacks them.
	r.Header.Del("Age")
	r.Header.Del("Date")
	// These describe the stored body, and servers get them wrong in a 304.
	update := storedHeader(header)
	update.Del("Content-Type")
	update.Del("Etag")
	maps.Copy(r.Header, update)
	c.Put(req, r, requested, received)
	return r
}

// key includes Accept, as many servers negotiate without saying so in Vary, and
// one URL may be wanted both as a vocabulary and as a JSON-LD context.
func key(req *http.Request) string {
	sum := sha256.Sum256([]byte(req.URL.String() + "\n" + fieldValue(req.Header, "Accept")))
	return hex.EncodeToString(sum[:])
}
