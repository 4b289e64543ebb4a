package crawler

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/guard"
	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
	"github.com/lidaq/lidaq/internal/document"
)

// Everything in this file runs unlocked.

// request makes one try for a task, through the cache. It returns nil if the
// crawl has ended.
func (c *Crawl) request(t *task, slot *schedule.Slot, gap time.Duration) *reply {
	store, req := c.crawler.store, t.newRequest()
	r, stale := store.fromCache(t, req) // Another crawl may have filled it by now.
	if r == nil {
		conditional := req
		if stale != nil {
			conditional = req.Clone(c.ctx)
			stale.Condition(conditional)
		}
		r = c.exchange(t, conditional, slot, gap)
		if c.ctx.Err() != nil {
			return nil
		}
		store.toCache(t, req, r, stale)
		r.interpret(t.url)
	}
	if wait := r.retryAfter(); r.overloaded() && wait > maxWait {
		slot.Shut(min(wait, maxShut))
	} else if r.overloaded() {
		slot.Pause(cmp.Or(wait, backoff(t.tries)))
	}
	store.record(t, r)
	c.observe(t, r)
	return r
}

func (t *task) newRequest() *http.Request {
	req := newGet(t.url)
	req.Header = t.publicHeader()
	if t.site.access.authorization != "" {
		req.Header.Set("Authorization", t.site.access.authorization)
	}
	if t.site.access.headers {
		maps.Copy(req.Header, t.crawl.crawler.headers[t.url.Origin])
	}
	return req
}

// publicHeader returns the request's header without credentials.
func (t *task) publicHeader() http.Header {
	return http.Header{"User-Agent": {t.crawl.crawler.agent}, "Accept": {t.variant.accept()}, "Accept-Encoding": {"gzip"}}
}

func newGet(u weburl.URL) *http.Request {
	parsed, _ := url.Parse(u.Request) // weburl escapes all that it could refuse.
	return &http.Request{Method: http.MethodGet, URL: parsed, Host: parsed.Host, Header: http.Header{}}
}

func (v variant) accept() string {
	switch v {
	case asRobots:
		return "text/plain, */*;q=0.1"
	case asContext:
		return "application/ld+json, application/json;q=0.9, */*;q=0.1"
	}
	return document.Accept
}

// exchange sends a request when the slot allows, and reads the response.
func (c *Crawl) exchange(t *task, req *http.Request, slot *schedule.Slot, gap time.Duration) *reply {
	transport, direct := c.crawler.network.transport(req.URL, t.site.access.private)
	if err := slot.Await(c.ctx, gap); err != nil {
		return unsent(t)
	}
	ctx, cancel := context.WithCancelCause(c.ctx)
	defer cancel(nil)
	a := &attempt{ctx: ctx, cancel: cancel, slot: slot, gap: gap, start: time.Now(), timeout: c.crawler.timeout}
	a.timer = time.AfterFunc(a.timeout, func() { cancel(errTimeout) })
	defer a.timer.Stop()
	trace := &httptrace.ClientTrace{GotConn: a.gotConn, WroteRequest: a.wroteRequest}
	resp, err := transport.RoundTrip(req.WithContext(httptrace.WithClientTrace(ctx, trace)))
	r := &reply{sent: true, start: a.start}
	if err == nil {
		r.private = direct && t.site.access.private && guard.PrivateHost(a.conn.RemoteAddr().String())
		r.status, r.header = resp.StatusCode, withoutSecrets(resp.Header)
		err = c.receive(t, resp, r, func() { cancel(nil) })
		resp.Body.Close()
	}
	r.duration = time.Since(r.start)
	switch cause := context.Cause(ctx); {
	case err == nil:
	case errors.Is(cause, schedule.ErrShut):
		return unsent(t)
	case errors.Is(cause, errDropped):
		r.failWith(cause)
	case errors.Is(cause, errTimeout) || isTimeout(err):
		r.fail(ReasonTimeout, fmt.Sprintf("no complete answer in %v", c.crawler.timeout))
	default:
		r.failWith(err)
	}
	return r
}

func unsent(t *task) *reply {
	return failed(ReasonServerError, fmt.Sprintf("%s asked by Retry-After to be left alone for over %v", t.site.domain, maxWait))
}

func isTimeout(err error) bool {
	timeout, ok := errors.AsType[net.Error](err)
	return ok && timeout.Timeout()
}

func (r *reply) failWith(err error) {
	dns, isDNS := errors.AsType[*net.DNSError](err)
	_, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case errors.Is(err, guard.ErrPrivate):
		r.fail(ReasonPrivate, "the host has no public address")
	case r.status != 0:
		r.fail(ReasonTruncated, "the body was cut short: "+err.Error())
	default:
		r.fail(ReasonUnreachable, err.Error())
		r.transient = !isCertificate && (!isDNS || !dns.IsNotFound)
	}
}
