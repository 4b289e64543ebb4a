package server

import (
	"encoding/json"
	"io"
	"sync"
	"time"
)

const (
	// batchDelay is how long an event waits for others to share a write with, and
	// batchSize the bytes at which a batch goes out sooner.
	batchDelay = 20 * time.Millisecond
	batchSize  = 64 << 10
	// keepAlive is the longest silence, well under what proxies put up with.
	keepAlive = 15 * time.Second
)

// An eventStream writes server-sent events in batches.
type eventStream struct {
	// mu is never held while writing, so that add waits for no client.
	mu      sync.Mutex
	pending []byte
	due     *time.Timer

	sending sync.Mutex
	out     io.Writer // nil once closed
	spare   []byte
	err     error
}

func newEventStream(out io.Writer) *eventStream {
	s := &eventStream{out: out}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.due = time.AfterFunc(keepAlive, func() { _ = s.flush() }) // close reports the error
	return s
}

// add queues an event, and reports whether a full batch is waiting. Any goroutine
// may call it. Observers must not block, as their request holds one of a domain's
// connections, which all queries share.
func (s *eventStream) add(name string, event any) (full bool) {
	data, _ := json.Marshal(event) // events hold nothing that can fail
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) == 0 {
		s.due.Reset(batchDelay)
	}
	s.pending = append(append(s.pending, "event: "...), name...)
	s.pending = append(append(append(s.pending, "\ndata: "...), data...), "\n\n"...)
	return len(s.pending) >= batchSize
}

// send is like add, but keeps to the client's pace.
func (s *eventStream) send(name string, event any) error {
	if s.add(name, event) {
		return s.flush()
	}
	return nil
}

// flush writes what is pending, or else a comment.
func (s *eventStream) flush() error {
	s.sending.Lock()
	defer s.sending.Unlock()
	if s.out != nil && s.err == nil {
		s.write(": keep-alive\n\n")
	}
	return s.err
}

// close writes what is pending, after which nothing is written.
func (s *eventStream) close() error {
	s.sending.Lock()
	defer s.sending.Unlock()
	if s.out != nil && s.err == nil {
		s.write("")
	}
	s.out = nil
	s.due.Stop()
	return s.err
}

func (s *eventStream) write(filler string) {
	s.mu.Lock()
	batch := s.pending
	s.pending = s.spare[:0]
	s.due.Reset(keepAlive)
	s.mu.Unlock()
	if len(batch) == 0 {
		batch = append(batch, filler...)
	}
	_, s.err = s.out.Write(batch)
	s.spare = batch
}
