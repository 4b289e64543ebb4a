package cluster

import (
	"context"
	"errors"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// timeout is how long Redis may be silent before it counts as away.
const timeout = 2 * time.Second

// parseURL keeps the text out of its error, as it may hold a password.
func parseURL(text string) (*redis.Options, error) {
	u, errURL := url.Parse(text)
	options, errOptions := redis.ParseURL(text)
	// An unescaped '#', '/' or '?' would make part of a password pass for the address.
	if errURL != nil || errOptions != nil || strings.Contains(text, "#") || u.User == nil && strings.Contains(text, "@") {
		return nil, errors.New("the URL must have the form redis[s]://[user:password@]host[:port][/db], with the password percent-encoded")
	}
	options.DialTimeout, options.ReadTimeout, options.WriteTimeout, options.PoolTimeout = timeout, timeout, timeout, timeout
	options.MaxRetries = -1 // The heartbeat does the retrying.
	// These features are not needed, and log when they fail.
	options.Protocol, options.DisableIdentity = 2, true
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return options, nil
}

// newClient returns a client that prints nothing. go-redis logs each failure to
// dial, through a logger that belongs to the whole program, so here dialling
// always succeeds and the first use of the connection fails.
func newClient(options *redis.Options) *redis.Client {
	own, dial := *options, redis.NewDialer(options)
	own.Dialer = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			conn, _ = net.Pipe()
			conn = failedConn{conn, err}
		}
		return conn, nil
	}
	return redis.NewClient(&own)
}

type failedConn struct {
	net.Conn
	err error
}

func (c failedConn) Read([]byte) (int, error)  { return 0, c.err }
func (c failedConn) Write([]byte) (int, error) { return 0, c.err }
