package crawler

import (
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/robots"
	"github.com/lidaq/lidaq/crawler/internal/schedule"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

const (
	maxRobotsRedirects = 5
	robotsLifetime     = 24 * time.Hour
	// robotsFailureLifetime is how long new crawls inherit a failure to get
	// robots.txt. The crawl that met it keeps it.
	robotsFailureLifetime = time.Minute
	// maxPolicies bounds how many origins a Crawler remembers.
	maxPolicies = 20_000
)

// A policy is what an origin's robots.txt comes to.
type policy struct {
	rules   *robots.Rules
	failure *reply // set if nothing may be requested
	expires time.Time
}

// A robotsFetch follows the redirects of one site's robots.txt.
type robotsFetch struct {
	site *site
	hops int
	// personal is set if the outcome depends on this crawl's options.
	personal bool
}

// admit queues a task for its domain as soon as robots.txt allows it.
func (c *Crawl) admit(t *task) {
	s := t.site
	switch {
	case t.robots != nil:
		c.enqueue(t)
	case s.policy != nil && (s.policy.failure != nil || time.Now().Before(s.policy.expires)):
		c.enforce(t)
	case len(s.waiting) > 0:
		s.waiting = append(s.waiting, t)
	case c.allowance.exhausted():
		c.finish(t, c.allowance.refusal())
	default:
		s.waiting = append(s.waiting, t)
		c.fetchRobots(s, t.iri)
	}
}

func (c *Crawl) enforce(t *task) {
	p := t.site.policy
	if p.failure != nil {
		c.finish(t, p.failure)
		return
	}
	allowed, rule := p.rules.Allows(t.url.Path())
	if allowed {
		c.enqueue(t)
	} else if target, ok := rewritten(c.crawler.rewrites, t.url, p.rules); ok {
		c.finish(t, &reply{target: target})
	} else {
		c.finish(t, failed(ReasonRobots, fmt.Sprintf("forbidden by %q in robots.txt", rule)))
	}
}

func (c *Crawl) fetchRobots(s *site, iri string) {
	if p := c.crawler.policies.get(s); p != nil {
		c.setPolicy(s, p)
		return
	}
	u, _ := weburl.Parse(s.origin + "/robots.txt") // The origin came from a valid URL.
	t := c.newTask(u, asRobots, iri, schedule.Rank{Urgent: true})
	t.robots = &robotsFetch{site: s}
	c.begin(t)
}

func (c *Crawl) settleRobots(t *task, r *reply) {
	fetch := t.robots
	if r.redirects() && fetch.hops < maxRobotsRedirects {
		next := c.successor(t, r.target)
		fetch.hops++
		fetch.personal = fetch.personal || next.site.access != fetch.site.access
		c.begin(next)
		return
	}
	p := newPolicy(r, c.crawler.agent, fetch.hops > 0)
	if !fetch.personal && t.site.refusal == nil {
		c.crawler.policies.put(fetch.site, p)
	}
	c.setPolicy(fetch.site, p)
}

// newPolicy follows RFC 9309, section 2.3.1.
func newPolicy(r *reply, agent string, redirected bool) *policy {
	p := &policy{expires: time.Now().Add(robotsLifetime - r.age)}
	switch silent := r.status == 0 && !redirected; {
	case r.redirects(), r.reason == ReasonRedirect, r.reason == ReasonNotFound, r.reason == ReasonClientError:
	case r.reason == "":
		p.rules = robots.Parse(r.body, agent)
		if delay := p.rules.CrawlDelay(); delay > maxWait {
			p.failure = failed(ReasonRobots, fmt.Sprintf("robots.txt has a Crawl-delay of %v, over the limit of %v", delay, maxWait))
		}
	case r.reason == ReasonNotRecorded, silent && r.reason == ReasonPrivate:
		p.failure, p.expires = r, time.Now().Add(robotsFailureLifetime)
	case silent && r.reason != ReasonServerError:
		p.failure, p.expires = failed(ReasonUnreachable, r.detail), time.Now().Add(robotsFailureLifetime)
	default:
		p.failure = failed(ReasonRobots, "robots.txt cannot be read, which forbids everything: "+r.detail)
		p.expires = time.Now().Add(robotsFailureLifetime)
	}
	return p
}

func (c *Crawl) setPolicy(s *site, p *policy) {
	waiting := s.waiting
	s.policy, s.waiting = p, nil
	if delay := s.crawlDelay(); delay > c.crawler.delay {
		c.post(message{warning: fmt.Sprintf("%s asks for %v between requests (Crawl-delay in robots.txt)", s.origin, delay)})
	}
	for _, t := range waiting {
		c.enforce(t)
	}
}

func (s *site) crawlDelay() time.Duration {
	if s.policy == nil || s.policy.failure != nil {
		return 0
	}
	return s.policy.rules.CrawlDelay()
}

// policies remembers robots.txt from one crawl to the next.
type policies struct {
	mu    sync.Mutex
	known map[policyKey]*policy
}

type policyKey struct {
	origin string
	access access
}

func (ps *policies) get(s *site) *policy {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if p := ps.known[policyKey{s.origin, s.access}]; p != nil && time.Now().Before(p.expires) {
		return p
	}
	return nil
}

func (ps *policies) put(s *site, p *policy) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if ps.known == nil {
		ps.known = map[policyKey]*policy{}
	}
	if len(ps.known) >= maxPolicies {
		now := time.Now()
		maps.DeleteFunc(ps.known, func(_ policyKey, p *policy) bool {
			return len(ps.known) > maxPolicies/2 || now.After(p.expires)
		})
	}
	ps.known[policyKey{s.origin, s.access}] = p
}
