package rdf

import (
	"fmt"
	"iter"
)

// A Quad is a triple and the graph that holds it. Graph is the zero Term for
// the default graph.
type Quad struct {
	Subject, Predicate, Object, Graph Term
}

// String returns q as a line of N-Quads, without the line break.
func (q Quad) String() string {
	buf := append(q.Subject.Append(nil), ' ')
	buf = append(q.Predicate.Append(buf), ' ')
	buf = append(q.Object.Append(buf), ' ')
	if !q.Graph.IsZero() {
		buf = append(q.Graph.Append(buf), ' ')
	}
	return string(append(buf, '.'))
}

// Quads is a document being read; range over it once. Each step gives a quad
// or an error. A loop that leaves at the first error reads strictly. One that
// goes on after a [*SyntaxError] gets whatever else can be recovered, and never
// a quad that the document does not hold. Any other error is the last step.
//
// Blank node labels are unique within the document only.
type Quads = iter.Seq2[Quad, error]

// A Writer serialises quads, through a buffer. Flush writes out the quads so far.
// Close completes the document and flushes it; it leaves the underlying
// io.Writer open.
type Writer interface {
	Write(Quad) error
	Flush() error
	Close() error
}

// A SyntaxError is a fault in a document. Line and Column count from 1, the
// column in characters; they are 0 where the syntax gives no position.
type SyntaxError struct {
	Line, Column int
	Message      string
}

func (e *SyntaxError) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}
