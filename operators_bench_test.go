package lidaq_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lidaq/lidaq"
)

// generatedThings are in chains of ten, in groups of five, and half have a note.
func generatedThings(b *testing.B, n int) *lidaq.Engine {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "a:%d :size %[1]d ; :group b:%d .\n", i, i/5)
		if i%10 != 9 {
			fmt.Fprintf(&text, "a:%d :next a:%d .\n", i, i+1)
		}
		if i%2 == 0 {
			fmt.Fprintf(&text, "a:%d :note 'generated %[1]d' .\n", i)
		}
	}
	return newEngine(b, lidaq.WithData(writeFile(b, "generated.ttl", withPrefixes(text.String()))))
}

// BenchmarkOperators runs each operator on loaded data of two sizes. Ten times
// the data and output may take at most 15 times as long.
func BenchmarkOperators(b *testing.B) {
	engines := [...]*lidaq.Engine{generatedThings(b, 20_000), generatedThings(b, 200_000)}
	for _, test := range []struct{ name, query string }{
		{"join", `SELECT * { ?x :next ?y . ?y :size ?n . ?y :group ?g }`},
		{"optional", `SELECT * { ?x :size ?n OPTIONAL { ?x :note ?note } }`},
		{"minus", `SELECT * { ?x :size ?n MINUS { ?x :note ?note } }`},
		{"not-exists", `SELECT * { ?x :size ?n FILTER NOT EXISTS { ?x :note ?note } }`},
		{"group", `SELECT ?g (SUM(?n) AS ?sum) { ?x :group ?g ; :size ?n } GROUP BY ?g`},
		{"subquery", `SELECT * { ?x :group ?g { SELECT ?g (COUNT(*) AS ?n) { ?y :group ?g } GROUP BY ?g } }`},
		{"distinct", `SELECT DISTINCT ?g { ?x :group ?g }`},
		{"path", `SELECT * { ?x :next+ ?y }`},
		{"top-ten", `SELECT * { ?x :size ?n } ORDER BY DESC(?n) LIMIT 10`},
	} {
		b.Run(test.name, func(b *testing.B) {
			var times [len(engines)][]time.Duration
			for range 7 {
				for i, engine := range engines {
					times[i] = append(times[i], measure(b, engine, withPrefixes(test.query)).Time)
				}
			}
			small, large := slices.Min(times[0]), slices.Min(times[1])
			ratio := float64(large) / float64(small)
			b.ReportMetric(float64(large), "ns/op")
			if b.ReportMetric(ratio, "time-ratio"); ratio > 15 {
				b.Errorf("ten times the data took %.1f times as long", ratio)
			}
		})
	}
}
