package crawler

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

// The methods in this file block, so they start unlocked.

const maxCallRedirects = 5

// A call is what Do was asked to send, apart from the URL.
type call struct {
	post   bool
	header http.Header
	body   []byte
}

func (c *call) posts() bool { return c != nil && c.post }

// An outcome is what came of one try of a call: a reply that is a failure or a
// redirect, or else the response to hand over.
type outcome struct {
	reply *reply

	status int
	header http.Header
	body   io.ReadCloser
}

// Do sends a GET or a POST that is no lookup, such as a query to an endpoint. It
// is as polite as a lookup, and is guarded, limited, retried, counted and recorded
// like one, but robots.txt and the HTTP cache play no part. It goes ahead of the
// crawl's lookups and works while nobody reads Events. The context of req is ignored.
//
// Up to five redirects are followed. Only a 303 turns a POST into a GET, and no
// header of req but Accept, Accept-Language and Content-Type reaches another origin.
//
// Any status is a response. Its body is decompressed, and takes up one of the
// domain's connections until it is closed or read to its end, which must be within
// Config.RequestTimeout. Nothing is retried once Do has returned. The errors of Do
// and of the body are *Failure, also when ctx or the crawl ends.
func (c *Crawl) Do(ctx context.Context, req *http.Request) (*http.Response, error) {
	call, errCall := newCall(req)
	u, err := weburl.Parse(req.URL.String())
	if err = errors.Join(err, errCall); err != nil {
		return nil, &Failure{URL: u.Spelled, Reason: ReasonBadURL, Detail: err.Error()}
	}
	iri := u.Spelled
	for range 1 + maxCallRedirects {
		o := c.call(ctx, call, u, iri)
		if o.body != nil {
			return o.response(call, u), nil
		}
		if !o.reply.redirects() {
			return nil, o.reply.failure(u)
		}
		call, u = call.redirected(u, o.reply), o.reply.target
	}
	return nil, &Failure{URL: iri, Reason: ReasonRedirect, Detail: fmt.Sprintf("more than %d redirects", maxCallRedirects)}
}

// newCall reads the whole body, which retries and recordings need.
func newCall(req *http.Request) (*call, error) {
	c := &call{post: req.Method == http.MethodPost, header: req.Header.Clone()}
	delete(c.header, "Accept-Encoding") // Only gzip can be undone.
	if req.Body != nil {
		defer req.Body.Close()
		var err error
		if c.body, err = io.ReadAll(req.Body); err != nil {
			return nil, fmt.Errorf("the request's body cannot be read: %w", err)
		}
	}
	if !c.post && (req.Method != http.MethodGet && req.Method != "" || len(c.body) > 0) {
		return nil, errors.New("a request must be a POST, or a GET without a body")
	}
	return c, nil
}

func (c *call) redirected(from weburl.URL, r *reply) *call {
	next := &call{post: c.post, header: http.Header{}, body: c.body}
	for name, values := range c.header {
		if from.Origin == r.target.Origin || slices.Contains([]string{"Accept", "Accept-Language", "Content-Type"}, name) {
			next.header[name] = values
		}
	}
	if r.status == http.StatusSeeOther {
		next.post, next.body = false, nil
		delete(next.header, "Content-Type")
	}
	return next
}

func (o outcome) response(c *call, u weburl.URL) *http.Response {
	req := newGet(u, c.header)
	if c.post {
		req.Method = http.MethodPost
	}
	return &http.Response{
		Status: fmt.Sprintf("%d %s", o.status, http.StatusText(o.status)), StatusCode: o.status,
		Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1, Header: o.header, Body: o.body, ContentLength: -1, Request: req,
	}
}

// call gets a call's outcome at one URL, retries included.
func (c *Crawl) call(ctx context.Context, call *call, u weburl.URL, iri string) outcome {
	var t *task
	c.locked(func() {
		if !c.closed {
			c.arrivals++
			t = c.newTask(u, asCall, iri, schedule.Rank{Urgent: true, Arrival: c.arrivals})
			t.call = call
		}
	})
	if t == nil {
		return outcome{reply: interrupted(c.ctx)}
	}
	defer c.locked(func() {
		if !c.closed {
			c.retire(t)
		}
	})
	if t.site.refusal != nil {
		return outcome{reply: t.site.refusal}
	}
	for o := c.try(ctx, t, 0); ; o = c.try(ctx, t, t.backoffAfter(o.reply)) {
		if o.body != nil || !t.mayRetry(o.reply) || c.crawler.store.replays() {
			return o
		}
	}
}

// try waits for a while and then for a turn, in which it makes one try.
func (c *Crawl) try(ctx context.Context, t *task, wait time.Duration) outcome {
	outcomes := make(chan outcome, 1)
	ticket, domain := &schedule.Ticket{Rank: t.rank}, t.site.domain
	ticket.Job = func(slot *schedule.Slot) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(c.ctx, cancel)()
		c.serve(ctx, t, slot, outcomes)
	}
	if c.crawler.store.replays() {
		domain = schedule.Local
	}
	defer time.AfterFunc(wait, func() { c.client.Add(ticket, domain) }).Stop()
	select {
	case o := <-outcomes:
		return o
	case <-ctx.Done():
		return outcome{reply: interrupted(ctx)}
	case <-c.ctx.Done():
		return outcome{reply: interrupted(c.ctx)}
	}
}

// serve is a call's job in the schedule. It sends one outcome, and lasts as long
// as that has a body to feed.
func (c *Crawl) serve(ctx context.Context, t *task, slot *schedule.Slot, outcomes chan<- outcome) {
	var refusal *reply
	var gap time.Duration
	c.locked(func() {
		if refusal, gap = t.site.givenUp(), t.site.crawlDelay(); ctx.Err() != nil {
			refusal = interrupted(ctx)
		} else if refusal == nil {
			refusal = c.spendTry(t)
		}
	})
	switch {
	case refusal != nil:
		outcomes <- outcome{reply: refusal}
	case slot.Local():
		outcomes <- c.replayCall(ctx, t)
	case slot.Await(ctx, gap) != nil:
		r := unsent(t)
		c.endTry(ctx, t, r)
		outcomes <- outcome{reply: r}
	default:
		c.sendCall(ctx, t, slot, outcomes)
	}
}

func (c *Crawl) sendCall(ctx context.Context, t *task, slot *schedule.Slot, outcomes chan<- outcome) {
	a := newAttempt(ctx, t, slot)
	defer a.end()
	r, resp := a.send(t.newRequest())
	if resp != nil {
		defer resp.Body.Close()
		r.pauseIfAsked(t, slot)
		if r.interpret(t.url); !r.redirects() && !t.mayRetry(r) {
			a.stream(ctx, resp, r, outcomes)
			return
		}
		a.conclude(r, a.receive(resp, r))
	}
	c.endTry(ctx, t, r)
	outcomes <- outcome{reply: r}
}

// endTry accounts for a try. One that ctx has cut short is not the server's fault.
func (c *Crawl) endTry(ctx context.Context, t *task, r *reply) {
	cut := r.broken && ctx.Err() != nil
	if cut {
		why := interrupted(ctx)
		r.reason, r.detail, r.transient = why.reason, why.detail, false
	}
	c.locked(func() {
		if !r.sent {
			c.refund()
		} else if !cut {
			t.site.noteTry(t, r)
		}
	})
	c.crawler.store.record(t, r)
	c.observe(t, r)
}

func interrupted(ctx context.Context) *reply {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return failed(ReasonTimeout, ctx.Err().Error())
	}
	return failed(ReasonUnreachable, context.Canceled.Error())
}
