package crawler

import (
	"context"
	"hash/maphash"
	"sync"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
	"github.com/lidaq/lidaq/crawler/internal/workers"
	"github.com/lidaq/lidaq/rdf/jsonld"
)

// How a crawl works:
//
//   - A walk (walk.go) takes one lookup from URL to URL. It is plain data.
//   - A node (node.go) is what the crawl knows of one URL. Walks wait at it.
//   - A task (task.go) gets the reply for a node: from the store, from another
//     crawl's flight, or from the server once its site's robots.txt allows it
//     and the schedule gives it a turn.
//   - A reading (read.go) parses a reply and delivers its quads.
//
// Only requests and readings have goroutines. The locks are taken in the order
// Crawl.mu, flights.mu, the schedule's; none is held during I/O or a send on a
// channel. A method needs Crawl.mu held unless it locks it, or says otherwise.

// eventBuffer is how many events can wait for the reader.
const eventBuffer = 16

// A Crawl is safe for concurrent use.
type Crawl struct {
	crawler   *Crawler
	opts      Options
	allowance *allowance
	ctx       context.Context
	cancel    context.CancelFunc
	client    *schedule.Client
	named     map[string]string // origin to the Authorization that its URL held, if any
	seed      maphash.Seed
	contexts  jsonld.Contexts

	events  chan Event
	posted  chan struct{} // tells deliver to look at outbox
	ended   chan struct{}
	workers *workers.Group

	mu       sync.Mutex
	closed   bool
	nodes    map[string]*node // by key and variant
	sites    map[string]*site // by origin
	tasks    map[*task]struct{}
	queued   map[string]int // tasks by domain
	failures map[Failure]*Failure
	outbox   []message
	arrivals int
	lookups  int
	cached   int
	kept     int // bytes of bodies, for twins

	backlog      int // readings under way
	contextLoads int
	stalled      bool
}

// A message is a warning, or else a result.
type message struct {
	warning string
	result  Event
}

// Start begins a crawl, which lasts until it is closed or ctx is done.
func (c *Crawler) Start(ctx context.Context, opts Options) *Crawl {
	return c.start(ctx, opts, &allowance{limit: int64(opts.MaxLookups)})
}

// Branch begins a crawl with other options, which ends with c at the latest. The
// lookups of both count towards c's MaxLookups, and that of opts is ignored.
func (c *Crawl) Branch(opts Options) *Crawl { return c.crawler.start(c.ctx, opts, c.allowance) }

func (c *Crawler) start(ctx context.Context, opts Options, allowance *allowance) *Crawl {
	crawl := &Crawl{
		allowance: allowance,
		crawler:   c,
		opts:      opts.withDefaults(),
		client:    c.schedule.Join(),
		named:     namedOrigins(opts.Named),
		seed:      maphash.MakeSeed(),
		events:    make(chan Event, eventBuffer),
		posted:    make(chan struct{}, 1),
		ended:     make(chan struct{}),
		workers:   workers.New(),
		nodes:     map[string]*node{},
		sites:     map[string]*site{},
		tasks:     map[*task]struct{}{},
		queued:    map[string]int{},
		failures:  map[Failure]*Failure{},
	}
	crawl.ctx, crawl.cancel = context.WithCancel(ctx)
	go func() {
		crawl.deliver()
		crawl.shutDown()
	}()
	return crawl
}

func (o Options) withDefaults() Options {
	if o.Charge == nil {
		o.Charge = func(int64) {}
	}
	if o.Observe == nil {
		o.Observe = func(Request) {}
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	return o
}

// Look asks for a document. It never blocks, even while nobody reads Events.
func (c *Crawl) Look(lookup Lookup) {
	u, err := weburl.Parse(lookup.IRI)
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.closed:
	case err != nil:
		c.post(message{result: Result{Lookup: lookup, Failure: c.failure(u.Spelled, ReasonBadURL, err.Error())}})
	default:
		c.look(lookup, u)
	}
}

// Promote raises the priority of a lookup that still waits.
func (c *Crawl) Promote(iri string, priority int) {
	u, err := weburl.Parse(iri)
	if err != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.promote(u, priority, maxRedirects)
}

// Events returns the crawl's batches and results. While they are not read, the
// crawl soon stops fetching. The channel is closed when the crawl has ended.
func (c *Crawl) Events() <-chan Event { return c.events }

// Progress returns the crawl's state, in time linear in the domains it waits for.
func (c *Crawl) Progress() Progress {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := Progress{Lookups: c.lookups, Cached: c.cached}
	most := 0
	for domain, count := range c.queued {
		p.Queued += count
		if count > most || count == most && domain < p.WaitingFor {
			most, p.WaitingFor = count, domain
		}
	}
	return p
}

// Close cancels the crawl's work and waits for its goroutines. The lookups that
// were under way get no Result.
func (c *Crawl) Close() {
	c.cancel()
	<-c.ended
}

func (c *Crawl) post(m message) {
	c.outbox = append(c.outbox, m)
	select {
	case c.posted <- struct{}{}:
	default:
	}
}

// deliver empties the outbox until the crawl ends, so that post need not block.
func (c *Crawl) deliver() {
	for {
		select {
		case <-c.posted:
		case <-c.ctx.Done():
			return
		}
		c.mu.Lock()
		messages := c.outbox
		c.outbox = nil
		c.mu.Unlock()
		for _, m := range messages {
			if m.result == nil {
				c.opts.Warn(m.warning)
			} else if !c.emit(m.result) {
				return
			}
		}
	}
}

// emit blocks, so it runs unlocked. It sends nothing once the crawl is
// cancelled, lest a result pass off a document that was cut short as whole.
func (c *Crawl) emit(e Event) bool {
	if c.ctx.Err() != nil {
		return false
	}
	select {
	case c.events <- e:
		return true
	case <-c.ctx.Done():
		return false
	}
}

func (c *Crawl) shutDown() {
	c.locked(func() { c.closed = true })
	c.client.Close()
	c.workers.Close()
	c.locked(func() {
		for t := range c.tasks {
			c.crawler.flights.leave(t)
		}
		for _, n := range c.nodes {
			c.dropReply(n)
			for _, twin := range n.twins {
				c.dropReply(twin)
			}
		}
		c.nodes, c.sites, c.tasks, c.queued, c.outbox = nil, nil, nil, nil, nil
	})
	close(c.events)
	close(c.ended)
}

func (c *Crawl) locked(do func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	do()
}

// spawn runs work unlocked, in a goroutine that Close waits for.
func (c *Crawl) spawn(work func()) {
	if !c.closed {
		c.workers.Go(work)
	}
}

// after runs do, locked, after a while unless the crawl ends first.
func (c *Crawl) after(wait time.Duration, do func()) {
	c.spawn(func() {
		select {
		case <-time.After(wait):
			c.locked(do)
		case <-c.ctx.Done():
		}
	})
}

// failure returns the crawl's one *Failure with these fields.
func (c *Crawl) failure(url string, reason Reason, detail string) *Failure {
	f := Failure{URL: url, Reason: reason, Detail: detail}
	if c.failures[f] == nil {
		c.failures[f] = &f
	}
	return c.failures[f]
}
