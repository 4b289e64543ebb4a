// Package turtle reads and writes Turtle, TriG, N-Triples and N-Quads, as RDF
// 1.1 defines them, in a stream.
//
// # Reading
//
// Input is UTF-8 without a byte-order mark. A reader holds on to its prefixes
// and the terms of the statement in hand, not the document. The strings of a
// term may share memory with much other text: clone those that you keep.
//
// A faulty term, such as an IRI with a space or an undeclared prefix, costs the
// triples that have it. Any other syntax error costs the rest of its statement.
// A triple is yielded only once the text after it shows that it is whole, so
// input that is cut short yields nothing false, unless it ends without an error
// just where it is a valid document: "12." may have been "12.5". After a string
// with unbalanced quotes, a reader looks 64 KiB ahead for its true end.
//
// Brackets nest at most 10,000 deep. Reading ends with an error if, beyond the
// first 32 MiB, prefixes and bases add more than 32 bytes to the IRIs for each
// byte read, or the quads hold more than 512 bytes for each byte read.
//
// # Writing
//
// Writers buffer their output until Close. They replace blank node labels that
// the syntax forbids, and keep distinct labels distinct. A quad that cannot be
// written, such as one with a literal for a subject, a relative IRI or a
// malformed language tag, is refused with an error and leaves the writer usable.
package turtle

import (
	"io"

	"github.com/lidaq/lidaq/rdf"
)

// A syntax is one of the four: it has or lacks each of two features.
type syntax struct {
	lines  bool // a statement a line, and no abbreviations
	graphs bool
}

// Read reads a Turtle document, resolving relative IRIs against base. If there
// is no base, here or in the document, a relative IRI is a syntax error.
func Read(r io.Reader, base string) rdf.Quads { return read(r, base, syntax{}) }

// ReadTriG reads a TriG document. It uses base as [Read] does.
func ReadTriG(r io.Reader, base string) rdf.Quads { return read(r, base, syntax{graphs: true}) }

// ReadNTriples reads an N-Triples document.
func ReadNTriples(r io.Reader) rdf.Quads { return read(r, "", syntax{lines: true}) }

// ReadNQuads reads an N-Quads document.
func ReadNQuads(r io.Reader) rdf.Quads { return read(r, "", syntax{lines: true, graphs: true}) }

func read(r io.Reader, base string, s syntax) rdf.Quads {
	return func(yield func(rdf.Quad, error) bool) {
		p := parser{base: base, yield: yield}
		p.reader, p.syntax = r, s
		if s.lines {
			p.run(p.line, p.skipLine)
		} else {
			p.run(p.statement, p.skipStatement)
		}
	}
}
