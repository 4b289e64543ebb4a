package lidaq

import (
	"sync/atomic"
	"time"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/rdf"
)

// answers is the part of an execution that turns rows of IDs into Rows.
type answers struct {
	variables []string
	results   atomic.Int64
	// seen has a bit for each term and variable, to count Stats.Terms.
	seen [][]uint64
}

func (x *execution) emit(answer []cache.ID, matched []cache.Quad) bool {
	if x.failure != nil {
		return false // the row may rest on what a failed source did not give
	}
	if x.results.Add(1) == 1 {
		x.stats.First, x.seen = time.Since(x.started), make([][]uint64, len(answer))
	}
	row := Row{variables: x.variables, terms: make([]rdf.Term, len(answer))}
	for i, id := range answer {
		if id == cache.Any {
			continue
		}
		row.terms[i] = x.store.Terms().Term(id)
		word, bit := int(id/64), uint64(1)<<(id%64)
		if x.seen[i] = memory.Extend(&x.meter, x.seen[i], word+1); x.seen[i][word]&bit == 0 {
			x.seen[i][word] |= bit
			x.stats.Terms++
		}
	}
	if x.settings.why {
		row.why = x.prove(matched)
	}
	x.abandoned = !x.yield(row)
	return !x.abandoned
}

func (x *execution) prove(matched []cache.Quad) []Step {
	terms := x.store.Terms()
	var steps []Step
	index := map[cache.Quad]int{}
	for i, s := range x.reasoner.Explain(matched) {
		t := s.Triple
		step := Step{
			Triple:   rdf.Quad{Subject: terms.Term(t[cache.S]), Predicate: terms.Term(t[cache.P]), Object: terms.Term(t[cache.O])},
			Document: terms.Term(s.Document).Value(), Rule: terms.Term(s.Rule).Value(),
		}
		for _, premise := range s.Premises {
			step.Premises = append(step.Premises, index[premise])
		}
		steps, index[t] = append(steps, step), i
	}
	return steps
}
