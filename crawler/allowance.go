package crawler

import (
	"fmt"
	"sync/atomic"
)

// An allowance is the lookups that a crawl and its branches may make between them.
type allowance struct {
	limit int64 // zero for none
	spent atomic.Int64
}

// take spends one lookup, and reports whether there was one left.
func (a *allowance) take() bool {
	for {
		spent := a.spent.Load()
		if a.limit > 0 && spent >= a.limit {
			return false
		}
		if a.spent.CompareAndSwap(spent, spent+1) {
			return true
		}
	}
}

func (a *allowance) exhausted() bool { return a.limit > 0 && a.spent.Load() >= a.limit }

func (a *allowance) refusal() *reply {
	return failed(ReasonMaxLookups, fmt.Sprintf("the limit of %d lookups is reached", a.limit))
}

// spend counts a request, or returns the failure if the crawl has none left.
func (c *Crawl) spend(t *task) *reply {
	if t.robots != nil {
		return nil
	}
	if !c.allowance.take() {
		return c.allowance.refusal()
	}
	c.lookups++
	return nil
}

// refund undoes spend for a request that was not sent after all.
func (c *Crawl) refund() {
	c.allowance.spent.Add(-1)
	c.lookups--
}
