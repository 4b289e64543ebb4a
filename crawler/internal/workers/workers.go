// Package workers runs functions in goroutines that it uses again, as growing a
// new stack for each request and each document is a large part of their cost.
package workers

import (
	"sync"
	"sync/atomic"
)

// maxIdle bounds the goroutines that wait for more work.
const maxIdle = 256

// A Group is like a [sync.WaitGroup] that is waited for once.
type Group struct {
	running sync.WaitGroup
	handoff chan func()
	idle    atomic.Int32
}

// New returns a Group, which must be closed.
func New() *Group { return &Group{handoff: make(chan func())} }

// Go starts work at once. It must not be called once Close has been.
func (g *Group) Go(work func()) {
	select {
	case g.handoff <- work:
	default:
		g.running.Go(func() { g.run(work) })
	}
}

func (g *Group) run(work func()) {
	for ; work != nil; work = g.next() {
		work()
	}
}

// next returns nil if the goroutine is to end.
func (g *Group) next() func() {
	defer g.idle.Add(-1)
	if g.idle.Add(1) > maxIdle {
		return nil
	}
	return <-g.handoff
}

// Close waits until all work is done and all goroutines have ended.
func (g *Group) Close() {
	close(g.handoff)
	g.running.Wait()
}
