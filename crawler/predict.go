package crawler

import (
	"slices"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/shortcut"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

// maxHold is the longest that lookups wait for a pattern to be confirmed.
const maxHold = time.Second

// A guess is a redirect that a walk has taken on trust.
type guess struct {
	from    weburl.URL
	pattern *shortcut.Pattern // nil unless this walk was the first to try it
}

// mayPredict holds in a replay even without shortcuts, as the recording lacks
// the redirects that were predicted while it was made.
func (c *Crawl) mayPredict(w *walk) bool {
	return (c.opts.Shortcuts || c.crawler.store.replays()) && !w.exact && !w.misled && w.guess == nil
}

func (c *Crawl) allMayPredict(n *node) bool {
	return !slices.ContainsFunc(n.waiters, func(w *walk) bool { return !c.mayPredict(w) })
}

// divert spares a task whose turn has come its request, if it can: because its
// redirect can be predicted, or soon may be, or because it serves only
// predictions that are no longer believed.
func (c *Crawl) divert(t *task) bool {
	n, s := t.node, t.site
	if n == nil || !c.opts.Shortcuts {
		return false
	}
	if !slices.ContainsFunc(n.waiters, (*walk).hopeful) {
		for _, w := range c.withdraw(t) {
			c.retract(w)
		}
		return true
	}
	if !c.allMayPredict(n) {
		return false
	}
	if target, pattern := s.shortcuts.Predict(t.url.Request); pattern != nil {
		n.guess = target
		for _, w := range c.withdraw(t) {
			c.predict(w, n, pattern)
			pattern = nil
		}
		return true
	}
	if s.probe == t || !s.shortcuts.WorthWaiting(t.url.Request) {
		return false
	}
	if s.probe == nil {
		s.probe = t
		return false
	}
	c.crawler.flights.leave(t)
	if s.held = append(s.held, t); len(s.held) == 1 {
		probe := s.probe
		c.after(maxHold, func() { c.endProbe(probe) })
	}
	return true
}

func (w *walk) hopeful() bool {
	return w.guess == nil || w.guess.pattern == nil || !w.guess.pattern.Dropped()
}

// endProbe lets the tasks go on that were held for t, if any were.
func (c *Crawl) endProbe(t *task) {
	s := t.site
	if s.probe != t {
		return
	}
	held := s.held
	s.probe, s.held = nil, nil
	s.shortcuts.Waited()
	for _, t := range held {
		c.enqueue(t)
	}
}

// withdraw ends a task that has made no request, and returns its walks.
func (c *Crawl) withdraw(t *task) []*walk {
	n := t.node
	waiters := n.waiters
	n.state, n.task, n.waiters = unasked, nil, nil
	for _, w := range waiters {
		w.rank.Priority = t.rank.Priority
	}
	c.retire(t)
	c.endProbe(t)
	return waiters
}

// recallGuess sends a task's walks where an earlier crawl's prediction led, and
// reports whether that leaves the task nothing to do. It starts unlocked.
func (c *Crawl) recallGuess(t *task) bool {
	if !c.opts.Shortcuts && !c.crawler.store.replays() {
		return false
	}
	target := c.crawler.store.guess(t.url, t.site.access)
	if target == "" {
		return false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	t.node.guess = target
	if !c.allMayPredict(t.node) {
		return false
	}
	for _, w := range c.withdraw(t) {
		c.advance(w)
	}
	return true
}

func (c *Crawl) predict(w *walk, from *node, pattern *shortcut.Pattern) {
	target, err := weburl.Parse(from.guess)
	if err != nil || len(w.trail) == maxRedirects {
		w.misled = true
	} else {
		w.guess = &guess{from: w.at, pattern: pattern}
		w.at, w.rank.Onward = target, true
	}
	c.advance(w)
}

// mayConfirm reports whether nothing known of a fetched node rules out that it
// is the document of a walk's IRI.
func (c *Crawl) mayConfirm(n *node, w *walk) bool {
	return n.whole && n.failure == nil && (!n.scanned || n.mentions.Has(c.seed, w.iri))
}

func (c *Crawl) confirm(w *walk) {
	g, target := w.guess, w.at.Spelled
	if g.pattern != nil {
		g.pattern.Score(true)
	}
	if store, rights := c.crawler.store, c.site(g.from).access; store.writes() {
		c.spawn(func() { store.noteGuess(g.from, rights, target, g.pattern != nil) })
	}
}

// retract takes a walk back to ask for the real redirect.
func (c *Crawl) retract(w *walk) {
	if w.guess.pattern != nil {
		w.guess.pattern.Score(false)
	}
	w.at, w.guess, w.misled = w.guess.from, nil, true
	c.advance(w)
}
