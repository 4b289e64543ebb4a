package crawler

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
)

var (
	errTimeout = errors.New("the request timed out")
	errDropped = errors.New("the connection was closed without an answer")
)

// An attempt follows one request through net/http, because the gap must hold
// from the moment of writing, which may be long after the slot began.
type attempt struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	slot   *schedule.Slot
	gap    time.Duration

	start   time.Time
	timeout time.Duration // what is left of it at start
	timer   *time.Timer
	conn    net.Conn
	written atomic.Bool
}

func (a *attempt) gotConn(info httptrace.GotConnInfo) {
	a.conn = info.Conn
	// net/http repeats a request once for every kept-alive connection that drops
	// it, which would get round the backoff and the count of tries.
	if a.written.Load() && !a.multiplexed() {
		a.abort(errDropped)
		return
	}
	// Waiting for the gap is not the server's time.
	a.timer.Stop()
	a.timeout -= time.Since(a.start)
	if err := a.slot.Await(a.ctx, a.gap); err != nil {
		a.abort(err)
		return
	}
	a.start = time.Now()
	a.timer.Reset(a.timeout)
}

func (a *attempt) wroteRequest(httptrace.WroteRequestInfo) {
	a.written.Store(true)
	a.slot.Sent()
}

// abort keeps the request from being written, which over HTTP/1 takes more than
// cancelling it.
func (a *attempt) abort(cause error) {
	a.cancel(cause)
	if !a.multiplexed() {
		a.conn.Close()
	}
}

func (a *attempt) multiplexed() bool {
	secure, ok := a.conn.(*tls.Conn)
	return ok && secure.ConnectionState().NegotiatedProtocol == "h2"
}
