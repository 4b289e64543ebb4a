package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/crawler"
)

// maxWarnings keeps a broken site from scrolling the answers away.
const maxWarnings = 20

func (s *screen) warn(message string) { s.say("warning: " + message) }

// observer shows warnings, and if verbose also each request and lookup.
func (s *screen) observer(verbose bool) lidaq.Observer {
	if verbose {
		return lidaq.Observer{Warning: s.warn, Request: s.logRequest, Lookup: s.logLookup}
	}
	return lidaq.Observer{Warning: func(message string) {
		if s.warnings++; s.warnings <= maxWarnings {
			s.warn(message)
		}
	}}
}

func (s *screen) logRequest(r crawler.Request) {
	switch {
	case r.Status == 0:
		s.say(fmt.Sprintf("  GET %s: %v", r.URL, r.Err))
	case r.Cached:
		s.say(fmt.Sprintf("  GET %s: %d, cached", r.URL, r.Status))
	default:
		s.say(fmt.Sprintf("  GET %s: %d in %s", r.URL, r.Status, roughly(r.Duration)))
	}
}

func (s *screen) logLookup(l lidaq.Lookup) {
	var outcomes []string
	if l.Document != "" {
		outcomes = append(outcomes, count(l.Triples, "triple")+" in "+l.Document)
	}
	if l.Predicted {
		outcomes = append(outcomes, "redirect predicted")
	}
	if l.Failure != nil {
		outcomes = append(outcomes, l.Failure.Detail)
	}
	s.say(fmt.Sprintf("lookup %s (%s, from %s): %s", l.IRI, l.Via, cmp.Or(l.From, "the query"), strings.Join(outcomes, ", ")))
}

// summarise closes a query that has run, or has tried to reach the Web.
func (s *screen) summarise(results *lidaq.Results) {
	stats := results.Stats()
	if !stats.Complete && stats.StoppedBy == "" {
		return
	}
	if s.warnings > maxWarnings {
		s.say(count(s.warnings-maxWarnings, "more warning") + "; --verbose shows all")
	}
	line := fmt.Sprintf("%s in %s: %s", count(stats.Results, "answer"), roughly(stats.Time), count(stats.Lookups, "lookup"))
	if stats.Cached > 0 {
		line += fmt.Sprintf(" and %d from the cache", stats.Cached)
	}
	line += ", " + count(stats.Documents, "document") + ", " + count(stats.Data, "triple")
	if stats.Inferred > 0 {
		line += fmt.Sprintf(", %d inferred", stats.Inferred)
	}
	s.say(line)
	if stats.SourcesSkipped > 0 {
		s.say(fmt.Sprintf("skipped %d of the patterns' %d sources by estimate, so answers may be missing: %s", stats.SourcesSkipped,
			stats.SourcesSkipped+stats.SourcesSelected, strings.Join(slices.Sorted(maps.Keys(stats.SkippedEndpoints)), ", ")))
	}
	var failures []string
	for _, reason := range slices.Sorted(maps.Keys(stats.Failures)) {
		failures = append(failures, fmt.Sprintf("%d %s", stats.Failures[reason], strings.ReplaceAll(string(reason), "_", " ")))
	}
	if len(failures) > 0 {
		s.say("failed: " + strings.Join(failures, ", "))
	}
	for _, cause := range results.WhyEmpty() {
		s.say("no answers: " + cause)
	}
	if stats.Failures[crawler.ReasonPrivate] > 0 {
		s.say("--allow-private follows links to private addresses")
	}
}

// roughly rounds a duration to about three digits.
func roughly(d time.Duration) time.Duration {
	unit := time.Microsecond
	for d >= 1000*unit {
		unit *= 10
	}
	return d.Round(unit)
}
