package crawler

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
	"github.com/lidaq/lidaq/internal/version"
)

const (
	defaultConnections     = 6
	defaultRequestTimeout  = 30 * time.Second
	defaultMaxDocumentSize = 128e6
	defaultCacheSize       = 1e9
)

// A Crawler is safe for concurrent use.
type Crawler struct {
	delay    time.Duration
	timeout  time.Duration
	maxSize  int64
	agent    string
	headers  map[string]http.Header // by origin
	rewrites []rewrite

	network  *network
	store    *store
	schedule *schedule.Schedule
	flights  flights
	policies policies
	buffers  sync.Pool // of *firstChunk
}

// ErrConfig is wrapped by the errors for a setting that makes no sense.
var ErrConfig = errors.New("bad option")

// New checks config and returns a Crawler, which must be closed.
func New(config Config) (*Crawler, error) {
	c, err := configured(config)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrConfig, err)
	}
	if c.store, err = openStore(config, c.network.proxyHost); err != nil {
		return nil, err
	}
	return c, nil
}

func configured(config Config) (*Crawler, error) {
	if err := config.checkNumbers(); err != nil {
		return nil, err
	}
	c := &Crawler{
		delay:    config.Delay,
		timeout:  cmp.Or(config.RequestTimeout, defaultRequestTimeout),
		maxSize:  cmp.Or(config.MaxDocumentSize, defaultMaxDocumentSize),
		schedule: schedule.New(config.Delay, cmp.Or(config.Connections, defaultConnections), config.Cluster),
	}
	c.buffers.New = func() any { return new(firstChunk) }
	var err error
	if c.agent, err = userAgent(config.UserAgent, config.Contact); err != nil {
		return nil, err
	}
	if c.headers, err = headersByOrigin(config.Headers); err != nil {
		return nil, err
	}
	if c.rewrites, err = compileRewrites(config.Rewrites); err != nil {
		return nil, err
	}
	c.network, err = newNetwork(config.Transport, config.Proxy, c.timeout)
	return c, err
}

// Close closes the idle connections, the cache and the recording, and reports a
// failure to write the recording. Close the crawls first.
func (c *Crawler) Close() error {
	c.schedule.Close()
	c.network.close()
	return c.store.close()
}

func (c *Config) checkNumbers() error {
	for _, field := range []struct {
		name  string
		value int64
	}{
		{"delay", int64(c.Delay)},
		{"number of connections", int64(c.Connections)},
		{"request timeout", int64(c.RequestTimeout)},
		{"maximum document size", c.MaxDocumentSize},
		{"cache size", c.CacheSize},
	} {
		if field.value < 0 {
			return fmt.Errorf("the %s cannot be negative", field.name)
		}
	}
	return nil
}

func userAgent(name, contact string) (string, error) {
	agent := cmp.Or(name, software())
	if contact != "" {
		agent += " (+" + contact + ")"
	}
	if !httpguts.ValidHeaderFieldValue(agent) {
		return "", errors.New("the user agent and the contact cannot hold control characters")
	}
	return agent, nil
}

func software() string { return "lidaq/" + version.String() }

// headersByOrigin checks the headers and merges those of one origin. Its errors
// quote no value, which may be a secret.
func headersByOrigin(given map[string]http.Header) (map[string]http.Header, error) {
	headers := map[string]http.Header{}
	for origin, header := range given {
		u, err := weburl.Parse(origin)
		if err != nil || u.Path() != "/" {
			return nil, fmt.Errorf("headers for %q: an origin has the form http[s]://host[:port]", u.Spelled)
		}
		for name, values := range header {
			for _, value := range values {
				if !httpguts.ValidHeaderFieldName(name) || !httpguts.ValidHeaderFieldValue(value) {
					return nil, fmt.Errorf("headers for %s: a name or value has a character that HTTP forbids", u.Origin)
				}
				if headers[u.Origin] == nil {
					headers[u.Origin] = http.Header{}
				}
				headers[u.Origin].Add(name, value)
			}
		}
	}
	return headers, nil
}
