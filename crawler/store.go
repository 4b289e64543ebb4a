package crawler

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"sync"
	"time"

	"github.com/lidaq/lidaq/crawler/internal/httpcache"
	"github.com/lidaq/lidaq/crawler/internal/warc"
	"github.com/lidaq/lidaq/crawler/internal/weburl"
)

const (
	vocabularyLifetime = 24 * time.Hour
	// privateMark is a header that marks a cached response from a private address.
	privateMark = "Lidaq-Private"
	// predictedField holds the target in the cache's note of a predicted redirect.
	predictedField = "Lidaq-Predicted-Location"
)

// A store is the HTTP cache and the recordings, any of which may be nil. Its
// methods do I/O, so they run unlocked, except those that only report a bool.
type store struct {
	cache    *httpcache.Cache
	refresh  bool
	archive  *warc.Archive
	recorder *warc.Writer

	mu       sync.Mutex
	writeErr error // the recorder's first
}

func openStore(config Config, proxyHost string) (*store, error) {
	if sameFile(config.Record, config.Replay) {
		return nil, fmt.Errorf("cannot record to %s while replaying it", config.Record)
	}
	s := &store{refresh: config.Refresh}
	var err error
	if config.Replay != "" {
		s.archive, err = warc.Open(config.Replay)
	} else if config.CacheDir != "" || config.Cluster != nil {
		s.cache, err = httpcache.Open(httpcache.Config{
			Dir: config.CacheDir, MaxBytes: cmp.Or(config.CacheSize, defaultCacheSize), Shared: config.Cluster, Proxy: proxyHost,
		})
	}
	if err == nil && config.Record != "" {
		s.recorder, err = warc.Create(config.Record, software())
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func (s *store) close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.writeErr
	if s.recorder != nil {
		err = cmp.Or(err, s.recorder.Close())
	}
	if s.archive != nil {
		err = errors.Join(err, s.archive.Close())
	}
	if s.cache != nil {
		err = errors.Join(err, s.cache.Close())
	}
	return err
}

func (s *store) replays() bool           { return s.archive != nil }
func (s *store) records() bool           { return s.recorder != nil }
func (s *store) writes() bool            { return s.cache != nil || s.records() }
func (s *store) caches(a access) bool    { return s.cache != nil && a.anonymous() }
func (s *store) mayAnswer(a access) bool { return s.replays() || s.caches(a) && !s.refresh }

// fromCache returns a fresh reply, or else an entry to revalidate, or neither.
func (s *store) fromCache(t *task, req *http.Request) (fresh *reply, stale *httpcache.Entry) {
	if !s.caches(t.site.access) {
		return nil, nil
	}
	now := time.Now()
	e := s.cache.Get(req)
	if e == nil || e.Response.Header.Get(privateMark) != "" && !t.site.access.private {
		return nil, nil
	}
	var fallback time.Duration
	if t.variant == asRobots {
		fallback = robotsLifetime
	} else if t.vocabulary.Load() {
		fallback = vocabularyLifetime
	}
	if s.refresh || !e.Fresh(now, fallback) || t.variant == asRobots && now.Sub(e.Received) >= robotsLifetime {
		return nil, e
	}
	r := &reply{cached: true, start: now, duration: time.Since(now), age: now.Sub(e.Received)}
	r.restore(t, e.Response)
	r.interpret(t.url)
	return r, nil
}

// toCache stores a response, or completes a 304 from the entry that it renews.
func (s *store) toCache(t *task, req *http.Request, r *reply, stale *httpcache.Entry) {
	if !s.caches(t.site.access) || r.broken && r.reason != ReasonNotRDF { // That one needs no body.
		return
	}
	header := r.header
	if r.private {
		header = header.Clone()
		header.Set(privateMark, "true")
	}
	if received := r.start.Add(r.duration); r.status == http.StatusNotModified && stale != nil {
		r.revalidated = true
		r.restore(t, s.cache.Revalidated(req, stale, header, r.start, received))
	} else {
		s.cache.Put(req, httpcache.Response{Status: r.status, Header: header, Body: r.body}, r.start, received)
	}
}

// restore fills in a stored response, under the limits that now apply.
func (r *reply) restore(t *task, stored httpcache.Response) {
	r.status, r.header, r.body = stored.Status, stored.Header, stored.Body
	delete(r.header, privateMark)
	r.screen(t, int64(len(r.body)))
}

// recordedAs returns the name of a task's exchanges in a recording.
func (t *task) recordedAs() string {
	if t.variant == asRobots && t.url.Path() == "/robots.txt" || t.call.posts() {
		return t.url.Key
	}
	return t.url.Key + string(t.variant)
}

func (s *store) record(t *task, r *reply) {
	if !s.records() {
		return
	}
	e := warc.Exchange{
		URL: t.recordedAs(), Time: cmp.Or(r.start, time.Now()), RequestHeader: t.publicHeader(),
		Status: r.status, Header: r.header, Body: r.body,
	}
	if r.broken {
		e.Failure, e.Detail = string(r.reason), r.detail
	}
	if t.call.posts() {
		e.Post, e.RequestBody = true, t.call.body
	}
	s.noteWrite(s.recorder.Write(e))
}

func (s *store) noteWrite(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.writeErr = cmp.Or(s.writeErr, err)
}

// replay returns a task's recorded reply, or nil.
func (s *store) replay(t *task) *reply {
	for _, name := range [...]string{t.recordedAs(), t.url.Key, t.url.Request} {
		e, found, err := s.recorded(t, name)
		if err != nil {
			return failed(ReasonNotRecorded, err.Error())
		}
		if !found {
			continue
		}
		r := &reply{sent: true, start: time.Now()}
		r.restore(t, httpcache.Response{Status: e.Status, Header: withoutSecrets(e.Header), Body: e.Body})
		if e.Failure != "" {
			r.fail(Reason(e.Failure), e.Detail)
		}
		if t.call != nil { // Its reader gets all that came before a failure.
			r.body = e.Body[:min(int64(len(e.Body)), t.crawl.crawler.maxSize)]
		}
		r.interpret(t.url)
		return r
	}
	return nil
}

func (s *store) recorded(t *task, name string) (warc.Exchange, bool, error) {
	if t.call.posts() {
		return s.archive.GetPost(name, t.call.body)
	}
	return s.archive.Get(name)
}

// noteGuess keeps a prediction that proved right, so that a later crawl that
// finds the document stored need not ask for the redirect. Only a new one is
// cached, or it would never expire.
func (s *store) noteGuess(from weburl.URL, a access, target string, isNew bool) {
	if s.records() {
		s.noteWrite(s.recorder.WritePrediction(from.Key, target, time.Now()))
	}
	if isNew && s.caches(a) {
		s.cache.PutNote(guessRequest(from, a), http.Header{predictedField: {target}}, time.Now())
	}
}

// guess returns what noteGuess kept, or "". A cached one lasts no longer than
// the robots.txt that allowed it.
func (s *store) guess(from weburl.URL, a access) string {
	if s.replays() {
		return s.archive.Prediction(from.Key)
	}
	if e := s.cache.Get(guessRequest(from, a)); e != nil && e.Fresh(time.Now(), robotsLifetime) {
		return e.Response.Header.Get(predictedField)
	}
	return ""
}

// guessRequest has an Accept of its own, by which the cache tells it from real ones.
func guessRequest(u weburl.URL, a access) *http.Request {
	return newGet(u, http.Header{"Accept": {fmt.Sprintf("application/x.lidaq-prediction;private=%t", a.private)}})
}
