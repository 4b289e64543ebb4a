package crawler

import (
	"slices"
	"sync"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
)

// flights merges the tasks of different crawls for one URL. Each keeps its own
// ticket. The first whose turn comes leads, and hands its reply to the others;
// if it has none to hand over, they carry on as if it had never been there.
type flights struct {
	mu    sync.Mutex
	byKey map[flightKey]*flight
}

type flightKey struct {
	url     string
	variant variant
	access  access
}

type flight struct {
	key    flightKey
	tasks  []*task
	leader *task
}

// board adds a task to its flight, and its ticket to its domain.
func (fs *flights) board(t *task) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	key := flightKey{t.url.Request, t.variant, t.site.access}
	f := fs.byKey[key]
	if f == nil {
		if fs.byKey == nil {
			fs.byKey = map[flightKey]*flight{}
		}
		f = &flight{key: key}
		fs.byKey[key] = f
	}
	f.tasks, t.flight = append(f.tasks, t), f
	t.crawl.client.Add(&t.ticket, t.site.domain)
}

// lead reports whether a task whose turn has come is to make the request. If it
// is not, it will get another turn.
func (fs *flights) lead(t *task) bool {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	switch {
	case t.shared != nil:
		t.crawl.client.Add(&t.ticket, schedule.Local)
		return false
	case t.flight.leader != nil:
		t.parked = true
		return false
	}
	t.flight.leader = t
	return true
}

// share hands the leader's reply to the other tasks. A stalled crawl gets none,
// as bodies would pile up in it.
func (fs *flights) share(leader *task, r *reply) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	for _, t := range leader.flight.tasks {
		client := t.crawl.client
		if t == leader || t.shared != nil || client.Stalled() {
			continue
		}
		t.shared = r
		if t.parked {
			t.parked = false
			client.Add(&t.ticket, schedule.Local)
		} else {
			client.Move(&t.ticket, schedule.Local)
		}
	}
}

func (fs *flights) sharedWith(t *task) *reply {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	return t.shared
}

// leave takes a task out of its flight, if it is in one.
func (fs *flights) leave(t *task) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	f := t.flight
	if f == nil {
		return
	}
	t.flight, t.shared, t.parked = nil, nil, false
	f.tasks = slices.DeleteFunc(f.tasks, func(other *task) bool { return other == t })
	if len(f.tasks) == 0 {
		delete(fs.byKey, f.key)
	}
	if f.leader != t {
		return
	}
	f.leader = nil
	for _, other := range f.tasks {
		if other.parked {
			other.parked = false
			other.crawl.client.Add(&other.ticket, other.site.domain)
		}
	}
}
