package workers

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// The bubble fails the test if a goroutine is left.
func TestWorkStartsAtOnceAndFewGoroutinesStay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const jobs = 3 * maxIdle
		g := New()
		var done atomic.Int32
		burst := func() {
			for range jobs {
				g.Go(func() {
					time.Sleep(time.Second)
					done.Add(1)
				})
			}
		}
		burst()
		time.Sleep(time.Second)
		synctest.Wait()
		if done.Load() != jobs || g.idle.Load() != maxIdle {
			t.Errorf("%d jobs are done and %d goroutines idle", done.Load(), g.idle.Load())
		}
		burst()
		if g.Close(); done.Load() != 2*jobs {
			t.Errorf("Close returned after %d jobs", done.Load())
		}
	})
}
