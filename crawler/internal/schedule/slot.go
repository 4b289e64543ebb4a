package schedule

import (
	"context"
	"errors"
	"time"
)

const shortGap = 100 * time.Millisecond

// ErrShut is what Await returns for a domain that was shut.
var ErrShut = errors.New("the domain is shut")

// A Slot is a job's permission to send one request to its domain. A job that
// does not call Await costs the domain no time.
type Slot struct {
	client *Client
	domain *domain

	starting, used bool
}

// Local reports whether the job runs on Local.
func (s *Slot) Local() bool { return s.domain.name == Local }

// Await returns when the request may be sent. It first widens the domain's gap
// to at least the one given.
//
// Call it again when the connection is open. That costs nothing unless another
// request has been sent meanwhile.
func (s *Slot) Await(ctx context.Context, gap time.Duration) error {
	d := s.domain
	for {
		var shut bool
		s.update(func() {
			s.setStarting(true)
			d.gap = max(d.gap, gap)
			gap, shut = d.gap, time.Now().Before(d.shutUntil)
		})
		if shut {
			return ErrShut
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		wait := d.pacer.claim(s, gap)
		if wait == 0 {
			s.update(s.noteSend)
			return nil
		}
		sleep(ctx, wait, gap)
	}
}

// Sent says that the request has been written. The gap counts from now.
func (s *Slot) Sent() {
	s.domain.pacer.sent(s)
}

// Pause makes the whole domain wait.
func (s *Slot) Pause(duration time.Duration) {
	until := time.Now().Add(duration)
	s.domain.pacer.pause(until)
	s.update(func() { s.domain.notBefore(until) })
}

// Shut makes Await fail on the whole domain for a time too long to wait.
func (s *Slot) Shut(duration time.Duration) {
	s.update(func() { s.domain.shutUntil = time.Now().Add(duration) })
}

func (s *Slot) update(change func()) {
	schedule := s.client.schedule
	schedule.mu.Lock()
	defer schedule.mu.Unlock()
	change()
	schedule.dispatch(s.domain)
}

func (s *Slot) noteSend() {
	s.used = true
	s.setStarting(false)
	s.domain.notBefore(time.Now().Add(s.domain.gap))
}

func (s *Slot) setStarting(starting bool) {
	switch {
	case starting && !s.starting:
		s.domain.starting++
	case !starting && s.starting:
		s.domain.starting--
	}
	s.starting = starting
}

// sleep waits for part of a gap. If that is short enough for a timer's overshoot
// to show, it naps instead, and leaves the timer what a fake clock still owes.
func sleep(ctx context.Context, duration, gap time.Duration) {
	end := time.Now().Add(duration)
	if duration <= headStart && gap < shortGap {
		nap(duration)
	}
	timer := time.NewTimer(time.Until(end))
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
}
