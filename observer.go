package lidaq

import (
	"sync"

	"github.com/lidaq/lidaq/crawler"
)

// An Observer is told what a query does. Any of its functions may be nil. They
// are called one at a time for a query, though not all from its goroutine, and
// hold it up while they run.
type Observer struct {
	// Request is called when an HTTP exchange has ended.
	Request func(crawler.Request)
	// Lookup is called when an IRI has been dereferenced, or has failed to be.
	Lookup func(Lookup)
	// Warning is called with what went wrong without failing a lookup. The
	// message may quote text from the Web.
	Warning func(message string)
}

// A Lookup is the dereferencing of one IRI.
type Lookup struct {
	IRI string
	// From is the URL of the document that led to it, or empty for the query.
	From string
	// Via is the kind of link: pattern, seed, seeAlso, sameAs, follow, vocabulary
	// or index.
	Via string
	// Document is the final URL, and empty if there was no document.
	Document string
	Triples  int
	// Predicted is set if the redirect to the document was skipped.
	Predicted bool
	Failure   *crawler.Failure
}

// audience calls a query's observers.
type audience struct {
	mu        sync.Mutex
	observers []Observer
}

func tell[T any](a *audience, function func(*Observer) func(T), news T) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for i := range a.observers {
		if f := function(&a.observers[i]); f != nil {
			f(news)
		}
	}
}

func (a *audience) request(r crawler.Request) {
	tell(a, func(o *Observer) func(crawler.Request) { return o.Request }, r)
}

func (a *audience) lookup(l Lookup) { tell(a, func(o *Observer) func(Lookup) { return o.Lookup }, l) }

func (a *audience) warn(message string) {
	tell(a, func(o *Observer) func(string) { return o.Warning }, message)
}
