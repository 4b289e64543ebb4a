package jsonld

import (
	"io"
	"strings"
	"testing"
)

const largeTerms = 3000

// largeContext serves a generated context of the size of schema.org's at /large.
func largeContext() Options {
	w := &web{contexts: map[string]string{"large": `{"@vocab": "http://e/", "e": "http://e/", ` + repeat(largeTerms, `"t%[1]d": {"@id": "e:t%[1]d"}`) + `}`}}
	return Options{Load: w.load, Contexts: new(Contexts)}
}

// compacted generates a document of 21 triples.
func compacted(context string) string {
	return `{"@context": ` + context + `, "@id": "#it", "@type": "Article", ` + repeat(8, `"t%[1]d": "Some words about it, number %[1]d"`) +
		`, "author": [` + repeat(4, `{"@id": "http://example.org/people/%[1]d", "@type": "Person", "name": "Person %[1]d"}`) + `]}`
}

// expanded generates a document of 21 triples.
func expanded() string {
	return `[{"@id":"http://example.org/resource/it",` +
		repeat(7, `"http://example.org/vocabulary#p%[1]d":[{"@id":"http://example.org/resource/%[1]d"},{"@language":"en","@value":"Some words about it"}]`) + `},` +
		repeat(7, `{"@id":"http://example.org/resource/%[1]d","http://example.org/vocabulary#link":[{"@id":"http://example.org/resource/it"}]}`) + `]`
}

func BenchmarkRead(b *testing.B) {
	opts := largeContext()
	for _, c := range []struct{ name, document string }{
		{"expanded", expanded()},
		{"inline context", compacted(`{"@vocab": "http://e/", "e": "http://e/", "name": "e:name", "author": {"@type": "@id"}}`)},
		{"large remote context", compacted(`"/large"`)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.document)))
			b.ReportAllocs()
			for b.Loop() {
				for _, err := range Read(strings.NewReader(c.document), testBase, opts) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	quads, _ := read(b, expanded(), testBase, Options{})
	w := NewWriter(io.Discard)
	b.ReportAllocs()
	for b.Loop() {
		for _, q := range quads {
			if err := w.Write(q); err != nil {
				b.Fatal(err)
			}
		}
	}
}
