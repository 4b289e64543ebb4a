package schedule

import (
	"container/heap"

	"github.com/lidaq/lidaq/crawler/internal/workers"
)

// A Client is one crawl. The clients that wait for a domain take turns.
type Client struct {
	schedule *Schedule
	jobs     *workers.Group

	queues          map[*domain]*queue
	stalled, closed bool
}

// Join returns a new client, which must be closed.
func (s *Schedule) Join() *Client {
	return &Client{schedule: s, jobs: workers.New(), queues: map[*domain]*queue{}}
}

// Add queues a ticket that is in no queue. After Close it does nothing.
func (c *Client) Add(t *Ticket, domain string) {
	c.schedule.mu.Lock()
	defer c.schedule.mu.Unlock()
	c.add(t, domain)
}

func (c *Client) add(t *Ticket, domain string) {
	if c.closed {
		return
	}
	d := c.schedule.domain(domain)
	q := c.queues[d]
	if q == nil {
		q = newQueue(c, d)
		c.queues[d] = q
		d.queues = append(d.queues, q)
	}
	q.push(t)
	c.schedule.dispatch(d)
}

// Move takes a ticket to another domain, if it is in a queue.
func (c *Client) Move(t *Ticket, domain string) {
	c.schedule.mu.Lock()
	defer c.schedule.mu.Unlock()
	if q := t.queue; q != nil {
		q.remove(t)
		c.schedule.dispatch(q.domain)
		c.add(t, domain)
	}
}

// Raise gives a ticket, queued or not, the better of its rank and another.
func (c *Client) Raise(t *Ticket, rank Rank) {
	c.schedule.mu.Lock()
	defer c.schedule.mu.Unlock()
	t.Rank = t.Rank.Best(rank)
	if q := t.queue; q != nil {
		heap.Fix(&q.byRank, t.places[rankOrder])
		heap.Fix(&q.byAge, t.places[ageOrder])
		c.schedule.dispatch(q.domain)
	}
}

// Stall says whether to pass over the client's tickets, urgent ones aside.
func (c *Client) Stall(stalled bool) {
	c.schedule.mu.Lock()
	defer c.schedule.mu.Unlock()
	resumed := c.stalled && !stalled
	c.stalled = stalled
	if resumed {
		for d := range c.queues {
			c.schedule.dispatch(d)
		}
	}
}

// Stalled reports what Stall was last told.
func (c *Client) Stalled() bool {
	c.schedule.mu.Lock()
	defer c.schedule.mu.Unlock()
	return c.stalled
}

// Close drops the client's tickets and waits for its running jobs.
func (c *Client) Close() {
	c.schedule.mu.Lock()
	c.closed = true
	for d, q := range c.queues {
		for _, t := range q.byRank.tickets {
			t.queue = nil
		}
		d.unlist(q)
		c.schedule.dispatch(d)
	}
	clear(c.queues)
	c.schedule.mu.Unlock()
	c.jobs.Close()
}
