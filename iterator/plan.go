// Package iterator evaluates a query over a store that may still be growing.
//
// A plan runs as a chain of operators, each pushing rows to the next. A pattern
// never waits: it subscribes to the store with the row's bindings, tells the
// sources what it needs, and is pushed old and future matches alike.
//
// While the store grows, a row is either certain, in which case no later triple
// can withdraw it, or tentative, and then it serves only to raise demand. Once
// the store is final the same operators run again, if they have to, and give
// the answers that had to wait.
package iterator

import (
	"github.com/lidaq/lidaq/internal/algebra"
	"github.com/lidaq/lidaq/iterator/internal/plan"
	"github.com/lidaq/lidaq/rdf"
)

// A Plan is a query with its steps in order. Any number of runs may share it.
type Plan struct{ plan *plan.Plan }

// NewPlan plans a query. With written set, patterns keep the query's order.
func NewPlan(query *algebra.Query, written bool) (*Plan, error) {
	p, err := plan.New(query, written)
	if err != nil {
		return nil, err
	}
	return &Plan{p}, nil
}

// Seeds returns the IRIs that stand as subject or object in a pattern, classes
// aside, or that name a graph.
func (p *Plan) Seeds() []rdf.Term { return p.plan.Seeds }

// IRIs returns all the IRIs in the query's patterns and expressions.
func (p *Plan) IRIs() []rdf.Term { return p.plan.IRIs }

// Patterns returns patterns, with the zero Term for a variable, such that a
// triple which matches none makes no difference to the answers.
func (p *Plan) Patterns() []rdf.Quad { return p.plan.Patterns }

// UsesGraphs reports whether the query reads named graphs.
func (p *Plan) UsesGraphs() bool { return p.plan.UsesGraphs }

// Warnings names what is legal in the query and yet cannot work.
func (p *Plan) Warnings() []string { return p.plan.Warnings }

// Explain describes the steps in order, and when answers come. show spells a term.
func (p *Plan) Explain(show func(rdf.Term) string) string {
	timing := "Answers are sent as they are found.\n"
	if p.plan.Blocked {
		timing = "Answers wait until no lookup is left.\n"
	} else if p.plan.Waits {
		timing = "Answers are sent as they are found, but those that a later document could withdraw wait until no lookup is left.\n"
	}
	return p.plan.Explain(show) + "\n" + timing
}
