package warc

import (
	"fmt"
	"io"
	"iter"
	"os"
	"time"
)

// maxBlock bounds a record that is read into memory, in bytes.
const maxBlock = 1 << 30

// An Archive is a WARC file that is open for reading. It is safe for concurrent use.
type Archive struct {
	name  string
	file  file
	slots []slot
	last  map[string]*slot // by URL
}

type file interface {
	io.ReaderAt
	io.Closer
}

// Open checks a WARC file and indexes its exchanges, whose bodies stay on disk. It
// passes over other records, such as revisits and requests other than GET.
func Open(path string) (*Archive, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a, err := newArchive(path, f)
	if err != nil {
		f.Close()
	}
	return a, err
}

func newArchive(name string, f file) (*Archive, error) {
	slots, offset, err := index(f)
	a := &Archive{name, f, slots, make(map[string]*slot, len(slots))}
	if err != nil {
		return nil, a.errorAt(offset, err)
	}
	for i := range slots {
		a.last[slots[i].url] = &slots[i]
	}
	return a, nil
}

// Get returns the last exchange for url, and whether there is one.
func (a *Archive) Get(url string) (Exchange, bool, error) {
	s, ok := a.last[targetURI(url)]
	if !ok {
		return Exchange{}, false, nil
	}
	e, err := a.load(*s)
	return e, err == nil, err
}

// All yields every exchange, in the order of the file.
func (a *Archive) All() iter.Seq2[Exchange, error] {
	return func(yield func(Exchange, error) bool) {
		for _, s := range a.slots {
			if !yield(a.load(s)) {
				return
			}
		}
	}
}

// Close closes the file.
func (a *Archive) Close() error { return a.file.Close() }

func (a *Archive) load(s slot) (Exchange, error) {
	rec, err := a.read(s.outcome)
	if err != nil {
		return Exchange{}, err
	}
	e, err := parseOutcome(rec)
	if err != nil {
		return Exchange{}, a.errorAt(s.outcome.offset, err)
	}
	e.URL = s.url
	// Nothing depends on the date, so a bad one is left as zero.
	e.Time, _ = time.Parse(time.RFC3339Nano, rec.fields.Get("WARC-Date"))
	if s.request != nil {
		if rec, err = a.read(*s.request); err != nil {
			return Exchange{}, err
		}
		_, e.RequestHeader, _ = splitMessage(rec.block)
		e.RequestHeader.Del("Host")
	}
	return e, nil
}

func (a *Archive) read(l location) (record, error) {
	if l.size > maxBlock {
		return record{}, a.errorAt(l.offset, fmt.Errorf("the record is over the limit of %d GiB", maxBlock>>30))
	}
	rec, err := newScanner(a.file, l.offset).next(l.size)
	if err != nil {
		return record{}, a.errorAt(l.offset, err)
	}
	return rec, nil
}

func (a *Archive) errorAt(offset int64, err error) error {
	return fmt.Errorf("%s: offset %d: %w", a.name, offset, err)
}
