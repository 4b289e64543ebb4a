package crawler

import (
	"bytes"
	"errors"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

// The methods in this file block, so they start unlocked.

// Get returns the body at a URL, which the caller must not change. It follows
// redirects as a lookup does, and from an HTML page the JSON-LD alternate in its
// Link header. It goes ahead of the lookups and works while nobody reads Events.
// The error is a *Failure.
func (c *Crawl) Get(url string) (body []byte, finalURL, contentType string, err error) {
	r, at, err := c.get(url, url, asData, asRepeat)
	if err == nil && isHTML(r.header) {
		if alternate, ok := jsonLDAlternate(r, at); ok {
			r, at, err = c.get(alternate.Spelled, url, asData, asRepeat)
		}
	}
	if err != nil {
		return nil, "", "", err
	}
	return r.body, at.Spelled, r.header.Get("Content-Type"), nil
}

// loadContext fetches a JSON-LD context for a reading.
func (r *reader) loadContext(url string) (body []byte, finalURL string, err error) {
	c := r.crawl
	c.locked(func() { c.addBacklog(&c.contextLoads, +1) })
	defer c.locked(func() { c.addBacklog(&c.contextLoads, -1) })
	context, at, err := c.getContext(url, r.iri)
	if err != nil {
		if f, ok := errors.AsType[*Failure](err); ok && f.Reason == ReasonMaxLookups {
			r.starved = f
		}
		return nil, "", err
	}
	return context.body, at.Spelled, nil
}

// getContext first asks as for any document, so that one request can serve a
// lookup too, and insists on JSON only if that brings another syntax.
func (c *Crawl) getContext(url, iri string) (*reply, weburl.URL, error) {
	r, at, err := c.get(url, iri, asData, asContext)
	if err != nil || looksLikeJSON(r.body) {
		return r, at, err
	}
	if alternate, ok := jsonLDAlternate(r, at); ok {
		return c.get(alternate.Spelled, iri, asData, asContext)
	}
	return c.get(url, iri, asContext, asContext)
}

// get returns the reply that url leads to. If that has been parsed and let go,
// it asks again as the fallback variant, which no lookup shares.
func (c *Crawl) get(url, iri string, v, fallback variant) (*reply, weburl.URL, error) {
	u, err := weburl.Parse(url)
	if err != nil {
		return nil, u, &Failure{URL: u.Spelled, Reason: ReasonBadURL, Detail: err.Error()}
	}
	var r *reply
	var failure *Failure
	done := make(chan struct{})
	w := &walk{iri: weburl.Redact(iri), at: u, rank: schedule.Rank{Urgent: true}, variant: v, exact: true, raw: true}
	w.vocabulary = fallback == asContext
	w.end = func(w *walk, e ending) {
		if e.node != nil && e.node.scanned && e.node.reply == nil {
			w.variant = fallback
			c.advance(w)
			return
		}
		if failure = e.failure; failure == nil {
			r = e.node.reply
		}
		close(done)
	}
	c.locked(func() {
		if !c.closed {
			c.advance(w)
		}
	})
	select {
	case <-done:
	case <-c.ctx.Done():
		return nil, u, interrupted(c.ctx).failure(u)
	}
	if failure == nil && r.reason != "" {
		failure = r.failure(w.at)
	}
	if failure != nil {
		return nil, w.at, failure
	}
	return r, w.at, nil
}

func looksLikeJSON(body []byte) bool {
	body = bytes.TrimLeft(body, "\ufeff \t\r\n")
	return bytes.HasPrefix(body, []byte("{"))
}

func looksLikeContext(body []byte) bool {
	return looksLikeJSON(body) && bytes.Contains(body, []byte(`"@context"`))
}
