// Package publish serves a crawl as Linked Data.
package publish

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/lidaq/lidaq/internal/corpus"
)

type Site struct{ http.Handler }

func Load(context.Context, *corpus.Corpus) (*Site, error) { return nil, errors.ErrUnsupported }
func (*Site) Close() error                                { return nil }

type Conditions struct {
	Latency time.Duration
	Faults  float64
}

func (Conditions) Check() error                                { return nil }
func (Conditions) Apply(h http.Handler, _ uint64) http.Handler { return h }
