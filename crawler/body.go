package crawler

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/robots"
	"github.com/lidaq/lidaq/internal/document"
)

// Everything in this file runs unlocked.

const (
	firstChunk = 4 << 10
	maxChunk   = 1 << 20
	// An unwanted body is read this far and this long, to keep its connection.
	maxDrain     = 64 << 10
	maxDrainTime = 100 * time.Millisecond
)

// receive reads as much of a response's body into r as is wanted.
func (a *attempt) receive(resp *http.Response, r *reply) error {
	t, c := a.task, a.task.crawl
	if !r.succeeded() {
		if resp.ContentLength != 0 {
			defer time.AfterFunc(maxDrainTime, func() { a.cancel(nil) }).Stop()
			_, _ = io.CopyN(io.Discard, resp.Body, maxDrain) // The status is all that counts.
		}
		return nil
	}
	if r.screen(t, resp.ContentLength); r.broken {
		return nil
	}
	limit := c.crawler.maxSize
	if t.variant == asRobots {
		limit = robots.MaxSize
	}
	body := decoded(resp)
	var err error
	r.body, err = c.readBody(body, resp.ContentLength, limit, t.variant == asRobots)
	if errors.Is(err, gzip.ErrChecksum) {
		r.body = nil // Any of it may be wrong.
	}
	return err
}

// screen fails a reply whose type or length shows that its body is of no use.
func (r *reply) screen(t *task, length int64) {
	switch contentType, limit := r.header.Get("Content-Type"), t.crawl.crawler.maxSize; {
	case !r.succeeded() || t.variant == asRobots:
	case t.variant != asCall && document.SkipContentType(contentType):
		r.fail(ReasonNotRDF, fmt.Sprintf("the Content-Type %q is not that of RDF", contentType))
	case length > limit:
		r.failTooLarge(limit)
	}
}

func (r *reply) failTooLarge(limit int64) {
	r.fail(ReasonTooLarge, fmt.Sprintf("larger than the limit of %d bytes", limit))
}

// decoded returns a response's body without its coding, and makes the header agree.
func decoded(resp *http.Response) io.Reader {
	switch strings.ToLower(resp.Header.Get("Content-Encoding")) {
	case "gzip", "x-gzip":
		resp.Header.Del("Content-Encoding")
		resp.Header.Del("Content-Length")
		resp.ContentLength = -1
		return &gunzipper{from: resp.Body}
	}
	return resp.Body
}

// A gunzipper reads nothing before it is read, and takes no bytes for an empty body.
type gunzipper struct {
	from io.Reader
	gzip *gzip.Reader
}

func (g *gunzipper) Read(p []byte) (_ int, err error) {
	if g.gzip == nil {
		if g.gzip, err = gzip.NewReader(g.from); err != nil {
			return 0, err
		}
	}
	return g.gzip.Read(p)
}

// readBody reads up to limit bytes. More is an error, unless clip is set. It
// reads in chunks, so that a body that turns out too large is never copied.
func (c *Crawl) readBody(body io.Reader, expected, limit int64, clip bool) ([]byte, error) {
	var chunks [][]byte
	var total, charged int64
	defer func() { c.opts.Charge(-charged) }()
	size := int64(firstChunk)
	if expected > 0 {
		size = min(expected, maxChunk) + 1 // One more, to meet the end.
	}
	var err error
	for ; err == nil && total <= limit; size = min(2*size, maxChunk) {
		chunk := make([]byte, min(size-1, limit-total)+1)
		c.opts.Charge(int64(len(chunk)))
		charged += int64(len(chunk))
		filled := 0
		for filled < len(chunk) && err == nil { // io.ReadFull would hide a body cut short.
			var n int
			n, err = body.Read(chunk[filled:])
			filled += n
		}
		chunks, total = append(chunks, chunk[:filled]), total+int64(filled)
	}
	switch {
	case total > limit && !clip:
		return nil, document.ErrTooLarge
	case total > limit || errors.Is(err, io.EOF):
		err = nil
	}
	if len(chunks) == 1 {
		return chunks[0], err
	}
	return bytes.Join(chunks, nil), err
}
