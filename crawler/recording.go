package crawler

import (
	"iter"
	"net/http"
	"strings"

	"github.com/lidaq/lidaq/crawler/internal/warc"
)

// A Response is a complete response to a GET, as a recording has it.
type Response struct {
	URL    string
	Status int
	Header http.Header
	// Body is decompressed.
	Body []byte
}

// Responses reads a WARC file. It yields the last response for each URL, in the
// order in which the URLs first appear, and none where the last request failed.
// A redirect that was predicted, and never requested, is a 303. An error ends it.
func Responses(path string) iter.Seq2[Response, error] {
	return func(yield func(Response, error) bool) {
		archive, err := warc.Open(path)
		if err != nil {
			yield(Response{}, err)
			return
		}
		defer archive.Close()
		seen := map[string]bool{}
		for e, err := range archive.All() {
			url := strings.TrimSuffix(e.URL, predicted)
			// After any other fragment comes a variant, such as a JSON-LD context.
			if err == nil && (seen[url] || strings.Contains(url, "#")) {
				continue
			}
			seen[url] = true
			if err == nil {
				e, err = lastExchange(archive, url, e.URL)
			}
			if err != nil {
				yield(Response{}, err)
				return
			}
			if e.Failure == "" && !yield(Response{url, e.Status, e.Header, e.Body}, nil) {
				return
			}
		}
	}
}

// lastExchange prefers what was recorded under a URL to a prediction for it.
func lastExchange(archive *warc.Archive, url, recordedAs string) (warc.Exchange, error) {
	e, found, err := archive.Get(url)
	if !found && err == nil {
		e, _, err = archive.Get(recordedAs)
	}
	return e, err
}
