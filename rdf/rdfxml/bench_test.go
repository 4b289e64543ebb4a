package rdfxml_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/lidaq/lidaq/rdf/rdfxml"
)

// generate makes up a document about people, five triples to each.
func generate(triples int) string {
	var nodes strings.Builder
	for i := range triples / 5 {
		fmt.Fprintf(&nodes, `
  <Person rdf:about="http://data.example.org/person/%d">
    <name xml:lang="en">Person number %[1]d</name>
    <age rdf:datatype="http://www.w3.org/2001/XMLSchema#integer">%d</age>
    <knows rdf:resource="http://data.example.org/person/%d"/>
    <note>Works on querying the Web of Data &amp; drinks café au lait.</note>
  </Person>`, i, i%90, i+1)
	}
	return inRoot(nodes.String())
}

func BenchmarkRead(b *testing.B) {
	for _, triples := range []int{30, 170_000} {
		b.Run(fmt.Sprint(triples, " triples"), func(b *testing.B) {
			document := generate(triples)
			b.SetBytes(int64(len(document)))
			b.ReportAllocs()
			for b.Loop() {
				for _, err := range rdfxml.Read(strings.NewReader(document), base) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	quads, _ := read(generate(170_000))
	b.ReportAllocs()
	for b.Loop() {
		w := rdfxml.NewWriter(io.Discard, map[string]string{"e": base})
		for _, q := range quads {
			if err := w.Write(q); err != nil {
				b.Fatal(err)
			}
		}
		if err := w.Close(); err != nil {
			b.Fatal(err)
		}
	}
}
