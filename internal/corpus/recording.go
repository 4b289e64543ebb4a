package corpus

import "errors"

// OpenRecording reads the documents and redirects of a WARC file as a crawl.
func OpenRecording(string, func(message string)) (*Corpus, error) { return nil, errors.ErrUnsupported }
