package crawler

import (
	"net/http"
	"sync/atomic"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

const (
	maxTries = 3
	// firstBackoff is the wait before the second try. The third waits four times
	// as long.
	firstBackoff = 200 * time.Millisecond
	// maxWait is the longest Retry-After or Crawl-delay that is waited out.
	maxWait = schedule.MaxPause
	// maxShut bounds how long a longer Retry-After makes lookups fail.
	maxShut = time.Hour
)

// A variant tells apart the purposes for which one URL may be requested. It is
// written as a fragment, which no requested URL has.
type variant string

const (
	asData    variant = ""
	asRobots  variant = "#robots"
	asContext variant = "#context" // JSON-LD alone will do
	asRepeat  variant = "#repeat"  // the body was parsed and let go
	asCall    variant = "#request" // by Do
)

// A task gets one URL's reply, retries included.
type task struct {
	crawl   *Crawl
	site    *site
	url     weburl.URL
	variant variant
	iri     string
	// The reply is for one of these.
	call   *call
	node   *node
	robots *robotsFetch

	ticket     schedule.Ticket
	vocabulary atomic.Bool

	// Guarded by Crawl.mu.
	rank        schedule.Rank
	tries       int
	answersSeen int // site.answers at the first try
	respelled   bool

	// Guarded by flights.mu.
	flight *flight
	parked bool   // until the flight's leader is done
	shared *reply // from another crawl
}

func (c *Crawl) newTask(u weburl.URL, v variant, iri string, rank schedule.Rank) *task {
	t := &task{crawl: c, site: c.site(u), url: u, variant: v, iri: iri, rank: rank}
	t.ticket = schedule.Ticket{Job: t.run, Rank: rank}
	c.tasks[t] = struct{}{}
	c.count(t, +1)
	return t
}

func (c *Crawl) count(t *task, change int) {
	if t.variant == asRobots {
		return
	}
	if c.queued[t.site.domain] += change; c.queued[t.site.domain] == 0 {
		delete(c.queued, t.site.domain)
	}
}

func (c *Crawl) raise(t *task, rank schedule.Rank) {
	if rank = t.rank.Best(rank); rank != t.rank {
		t.rank = rank
		c.client.Raise(&t.ticket, rank)
	}
}

// begin sends a task to the store, if there is one, and else to its domain.
func (c *Crawl) begin(t *task) {
	switch {
	case t.site.refusal != nil:
		c.finish(t, t.site.refusal)
	case c.crawler.store.mayAnswer(t.site.access):
		c.client.Add(&t.ticket, schedule.Local)
	default:
		c.admit(t)
	}
}

// enqueue lets a task wait for its turn, or for another crawl's.
func (c *Crawl) enqueue(t *task) {
	if c.crawler.store.replays() {
		c.finish(t, notRecorded())
		return
	}
	c.crawler.flights.board(t)
}

// finish ends a task with its final reply.
func (c *Crawl) finish(t *task, r *reply) {
	c.retire(t)
	if t.robots != nil {
		c.settleRobots(t, r)
	} else {
		c.settle(t, r)
	}
	c.endProbe(t)
}

func (c *Crawl) retire(t *task) {
	c.crawler.flights.leave(t)
	delete(c.tasks, t)
	c.count(t, -1)
}

// run is the task's job in the schedule. It starts unlocked.
func (t *task) run(slot *schedule.Slot) {
	c := t.crawl
	if !slot.Local() {
		c.takeTurn(t, slot)
	} else if r := c.crawler.flights.sharedWith(t); r != nil {
		c.adopt(t, r)
	} else {
		c.consultStore(t)
	}
}

// takeTurn makes one try, unless that has become needless. It starts unlocked.
func (c *Crawl) takeTurn(t *task, slot *schedule.Slot) {
	c.mu.Lock()
	proceed, gap := c.prepareTry(t), t.site.crawlDelay()
	c.mu.Unlock()
	if !proceed {
		return
	}
	r := c.request(t, slot, gap)
	c.mu.Lock()
	defer c.mu.Unlock()
	if r == nil {
		c.crawler.flights.leave(t) // The crawl is over; another may lead.
		return
	}
	if !r.sent && t.robots == nil {
		c.refund()
		if r.cached {
			c.cached++
		}
	}
	if r.sent {
		t.site.noteTry(t, r)
	}
	if t.mayRetry(r) {
		c.retry(t, r)
		return
	}
	c.crawler.flights.share(t, r)
	c.finish(t, r)
}

// prepareTry reports whether t is to make a request. If not, it has been seen to.
func (c *Crawl) prepareTry(t *task) bool {
	if t.tries == 0 && c.divert(t) {
		return false
	}
	if r := t.site.givenUp(); r != nil {
		c.spawn(func() { c.crawler.store.record(t, r) })
		c.finish(t, r)
		return false
	}
	if !c.crawler.flights.lead(t) {
		return false
	}
	if r := c.spendTry(t); r != nil {
		c.finish(t, r)
		return false
	}
	return true
}

// spendTry is like spend, and counts one of the task's tries too.
func (c *Crawl) spendTry(t *task) *reply {
	if t.tries++; t.tries == 1 {
		t.answersSeen = t.site.answers
	}
	return c.spend(t)
}

func (c *Crawl) retry(t *task, r *reply) {
	c.crawler.flights.leave(t)
	c.raise(t, schedule.Rank{Priority: t.rank.Priority, Onward: true, Arrival: t.rank.Arrival})
	if wait := t.backoffAfter(r); wait > 0 {
		c.after(wait, func() { c.enqueue(t) })
	} else {
		c.enqueue(t)
	}
}

func (t *task) mayRetry(r *reply) bool { return r.transient && t.tries < maxTries }

func (t *task) backoffAfter(r *reply) time.Duration {
	if r.overloaded() || r.reason == ReasonTimeout {
		return 0 // The domain is paused, or the wait has been long enough.
	}
	return backoff(t.tries)
}

func backoff(tries int) time.Duration { return firstBackoff << (2 * (min(tries, maxTries-1) - 1)) }

// consultStore answers a task from the cache or the recording if it can, and
// else sends it on to its domain. It starts unlocked.
func (c *Crawl) consultStore(t *task) {
	store := c.crawler.store
	var r *reply
	if !store.replays() {
		r, _ = store.fromCache(t, t.newRequest())
	}
	if r == nil && t.node != nil && t.variant == asData && c.recallGuess(t) {
		return
	}
	if store.replays() {
		r = store.replay(t)
	}
	if r == nil {
		c.locked(func() { c.admit(t) })
		return
	}
	store.record(t, r)
	c.adopt(t, r)
}

// adopt ends a task with a reply that it did not request. It starts unlocked.
func (c *Crawl) adopt(t *task, r *reply) {
	var refusal *reply
	c.locked(func() {
		if r.sent {
			refusal = c.spend(t)
		} else if r.cached && t.robots == nil {
			c.cached++
		}
	})
	if refusal != nil {
		r = refusal
	} else {
		c.observe(t, r)
	}
	c.locked(func() { c.finish(t, r) })
}

// observe runs unlocked.
func (c *Crawl) observe(t *task, r *reply) {
	if !r.sent && !r.cached {
		return
	}
	request := Request{
		URL: t.url.Request, IRI: t.iri, Domain: t.site.domain, Start: r.start, Duration: r.duration,
		Status: r.status, Cached: r.cached, Robots: t.robots != nil,
	}
	if r.revalidated {
		request.Status = http.StatusNotModified
	}
	if r.broken {
		request.Err = r.failure(t.url)
	}
	c.opts.Observe(request)
}
