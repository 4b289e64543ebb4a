package schedule

import "container/heap"

// agingPeriod is how many turns pass before the oldest ticket gets one.
const agingPeriod = 8

// A Rank orders one client's tickets for a domain, field by field.
type Rank struct {
	// Urgent marks a request that other work is blocked on.
	Urgent   bool
	Priority int
	// Onward marks a request that continues a lookup.
	Onward bool
	// Arrival is lower for what was asked for earlier.
	Arrival int
}

// Best returns the better of each field.
func (r Rank) Best(o Rank) Rank {
	return Rank{r.Urgent || o.Urgent, max(r.Priority, o.Priority), r.Onward || o.Onward, min(r.Arrival, o.Arrival)}
}

func (r Rank) before(o Rank) bool {
	switch {
	case r.Urgent != o.Urgent:
		return r.Urgent
	case r.Priority != o.Priority:
		return r.Priority > o.Priority
	case r.Onward != o.Onward:
		return r.Onward
	}
	return r.Arrival < o.Arrival
}

// A Ticket is a place in a queue. It can be added again once its job has started.
type Ticket struct {
	Job func(*Slot)
	// Rank belongs to the schedule once the ticket has been added.
	Rank Rank

	queue  *queue
	places [2]int // in each of the queue's heaps
}

// A queue holds one client's tickets for one domain. It exists while it has any.
type queue struct {
	client        *Client
	domain        *domain
	byRank, byAge ticketHeap
	turns         int // since the oldest ticket had one
}

func newQueue(c *Client, d *domain) *queue {
	return &queue{client: c, domain: d, byRank: ticketHeap{order: rankOrder}, byAge: ticketHeap{order: ageOrder}}
}

func (q *queue) ready() bool { return !q.client.stalled || q.byRank.tickets[0].Rank.Urgent }

func (q *queue) push(t *Ticket) {
	t.queue = q
	heap.Push(&q.byRank, t)
	heap.Push(&q.byAge, t)
}

// pop takes the best ticket, or the oldest when that is due. The oldest lets
// lookups that are under way go first, for one more period at most.
func (q *queue) pop() *Ticket {
	t := q.byRank.tickets[0]
	q.turns++
	if !t.Rank.Urgent && (q.turns >= agingPeriod && !t.Rank.Onward || q.turns >= 2*agingPeriod) {
		t, q.turns = q.byAge.tickets[0], 0
	}
	q.remove(t)
	return t
}

func (q *queue) remove(t *Ticket) {
	t.queue = nil
	heap.Remove(&q.byRank, t.places[rankOrder])
	heap.Remove(&q.byAge, t.places[ageOrder])
	if q.byRank.Len() == 0 {
		delete(q.client.queues, q.domain)
		q.domain.unlist(q)
	}
}

type order int

const (
	rankOrder order = iota
	ageOrder
)

// A ticketHeap is a heap.Interface that tells each ticket its place.
type ticketHeap struct {
	order   order
	tickets []*Ticket
}

func (h *ticketHeap) Len() int { return len(h.tickets) }

func (h *ticketHeap) Less(i, j int) bool {
	a, b := h.tickets[i].Rank, h.tickets[j].Rank
	if h.order == ageOrder {
		return a.Arrival < b.Arrival
	}
	return a.before(b)
}

func (h *ticketHeap) Swap(i, j int) {
	h.tickets[i], h.tickets[j] = h.tickets[j], h.tickets[i]
	h.tickets[i].places[h.order], h.tickets[j].places[h.order] = i, j
}

func (h *ticketHeap) Push(x any) {
	t := x.(*Ticket)
	t.places[h.order] = len(h.tickets)
	h.tickets = append(h.tickets, t)
}

func (h *ticketHeap) Pop() any {
	last := len(h.tickets) - 1
	t := h.tickets[last]
	h.tickets[last], h.tickets = nil, h.tickets[:last]
	return t
}
