package schedule

import (
	"math"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// A pacer has the last word on when a request may go to one domain. It is all
// that several machines would have to share. Its methods may block.
type pacer interface {
	// claim takes the right to send now and returns zero, or returns how long to
	// wait before asking again. A slot that has not yet sent can renew its claim
	// as long as no other has made one.
	claim(by *Slot, gap time.Duration) time.Duration
	// sent starts the gap afresh, and ends the slot's claim.
	sent(by *Slot)
	// pause refuses all claims until a time.
	pause(until time.Time)
}

// A localPacer paces one process.
type localPacer struct {
	mu          sync.Mutex
	gap         time.Duration
	limiter     *rate.Limiter // nil while there is no gap
	last        time.Time
	holder      *Slot
	pausedUntil time.Time
}

func (p *localPacer) claim(by *Slot, gap time.Duration) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if gap > p.gap {
		p.gap = gap
		p.restart(p.last)
	}
	wait := p.pausedUntil.Sub(now)
	if p.limiter != nil && p.holder != by {
		missing := 1 - p.limiter.TokensAt(now)
		wait = max(wait, time.Duration(math.Ceil(missing*float64(p.gap))))
	}
	if wait > 0 {
		return wait
	}
	p.holder = by
	p.restart(now)
	return 0
}

func (p *localPacer) sent(by *Slot) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.holder == by {
		p.holder = nil
	}
	p.restart(time.Now())
}

func (p *localPacer) pause(until time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until.After(p.pausedUntil) {
		p.pausedUntil = until
	}
}

// restart empties the bucket as of a real send. Left to itself, a limiter spaces
// the times at which requests were allowed, not those at which they left.
func (p *localPacer) restart(at time.Time) {
	p.last = at
	if p.gap > 0 && !at.IsZero() {
		p.limiter = rate.NewLimiter(rate.Every(p.gap), 1)
		p.limiter.AllowN(at, 1)
	}
}
