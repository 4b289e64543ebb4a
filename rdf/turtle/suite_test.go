package turtle_test

import (
	"io"
	"testing"

	"github.com/lidaq/lidaq/internal/w3c"
	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/rdf/turtle"
)

// A format is one of the four syntaxes, with its W3C suite.
type format struct {
	name  string
	tests int
	read  func(r io.Reader, base string) rdf.Quads
}

var (
	ttl     = format{"turtle", 313, turtle.Read}
	trig    = format{"trig", 356, turtle.ReadTriG}
	nt      = format{"n-triples", 70, func(r io.Reader, _ string) rdf.Quads { return turtle.ReadNTriples(r) }}
	nq      = format{"n-quads", 87, func(r io.Reader, _ string) rdf.Quads { return turtle.ReadNQuads(r) }}
	formats = []format{ttl, trig, nt, nq}
)

func (f format) manifest() string { return "suites/w3c/rdf/rdf11/rdf-" + f.name + "/manifest.ttl" }

func TestW3C(t *testing.T) {
	for _, f := range formats {
		t.Run(f.name, func(t *testing.T) { w3c.RunSyntaxSuite(t, f.manifest(), f.tests, f.read) })
	}
}
