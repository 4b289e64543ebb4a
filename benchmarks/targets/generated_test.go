package targets

import (
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
)

// numbered serves size generated documents, spread over some domains.
type numbered struct{ size, domains int }

func (w numbered) iri(n int) string { return fmt.Sprintf("<http://site%d.example/%d>", n%w.domains, n) }

// serve links the documents as a binary tree, and gives each some more triples.
func (w numbered) serve(b *testing.B, link string, more int) string {
	return serve(b, func(out http.ResponseWriter, r *http.Request) {
		var n int
		if _, err := fmt.Sscanf(r.URL.Path, "/%d", &n); err != nil {
			b.Error(err)
		}
		out.Header().Set("Content-Type", "text/turtle")
		for child := 2*n + 1; child <= 2*n+2 && child < w.size; child++ {
			fmt.Fprintf(out, "<> <%s> %s .\n", link, w.iri(child))
		}
		for i := range more {
			fmt.Fprintf(out, "<> <http://terms.example/p%d> \"generated value %[1]d of thing %d\" .\n", i, n)
		}
	})
}

func scales(b *testing.B, small, large measured, target float64) {
	atMost(b, "time-ratio", large.wall/small.wall, target)
	atMost(b, "CPU-ratio", large.cpu/small.cpu, target)
	atMost(b, "memory-ratio", large.peakMB/small.peakMB, target)
}

// BenchmarkAliases has 2,000 aliases of one thing with ten triples each, which
// close to 44 million, beside a tenth and ten times as many.
func BenchmarkAliases(b *testing.B) {
	binary := buildLidaq(b)
	of := func(aliases int) func() measured {
		web := numbered{aliases, 50}
		proxy := web.serve(b, "http://www.w3.org/2002/07/owl#sameAs", 10)
		return func() measured {
			m := query(b, binary, proxy, "SELECT * { "+web.iri(0)+" ?p ?o }", "--profile", "sameas", "--max-aliases", "0")
			if n := float64(aliases); m.Results != 11*n || m.Data+m.Inferred != 11*n*n {
				b.Fatalf("%+v", m)
			}
			return m
		}
	}
	m := inTurn(3, of(200), of(2000), of(20_000))
	b.Run("200-to-2000", func(b *testing.B) {
		atMost(b, "MB", m[1].peakMB, 200)
		scales(b, m[0], m[1], 15)
	})
	b.Run("2000-to-20000", func(b *testing.B) { scales(b, m[1], m[2], 15) })
}

// BenchmarkLargeWeb keeps every triple of 100,000 documents on 1,000 domains,
// beside a Web a tenth of that size.
func BenchmarkLargeWeb(b *testing.B) {
	binary := buildLidaq(b)
	of := func(web numbered) func() measured {
		proxy := web.serve(b, "http://terms.example/link", 19)
		return func() measured {
			m := query(b, binary, proxy, "SELECT * { "+web.iri(0)+" <http://terms.example/link>* ?s . ?s ?p ?o }", "--max-lookups", "0")
			if int(m.Documents) != web.size || m.Results != m.Data {
				b.Fatalf("%+v", m)
			}
			return m
		}
	}
	m := inTurn(3, of(numbered{10_000, 100}), of(numbered{100_000, 1000}))
	scales(b, m[0], m[1], 12)
	atMost(b, "peak-bytes/triple", 1e6*m[1].peakMB/m[1].Data, 250)
	b.Logf("small: %+v\nlarge: %+v", m[0].cost, m[1].cost)
}

func BenchmarkHostileServers(b *testing.B) {
	binary := buildLidaq(b)
	endless := func(w io.Writer) {
		for i := 0; ; i++ {
			if _, err := fmt.Fprintf(w, "<> <http://terms.example/p> %d .\n", i); err != nil {
				return
			}
		}
	}
	var bomb strings.Builder
	bomb.WriteString(`<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e0 "lol">`)
	for i := range 30 {
		fmt.Fprintf(&bomb, `<!ENTITY e%d "&e%d;&e%[2]d;&e%[2]d;">`, i+1, i)
	}
	bomb.WriteString(`]><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="" rdf:value="&e30;"/></rdf:RDF>`)
	for name, proxy := range map[string]string{
		"endless-body": serve(b, func(w http.ResponseWriter, _ *http.Request) { endless(w) }),
		"endless-gzip": serve(b, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			endless(gzip.NewWriter(w))
		}),
		"entity-bomb":   serve(b, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, &bomb) }),
		"endless-chain": serve(b, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintf(w, "<> <p> <%d> .", rand.Uint64()) }),
	} {
		b.Run(name, func(b *testing.B) {
			m := query(b, binary, proxy, "SELECT * { <http://hostile.example/0> (!<x:>)+ ?o }", "--max-document-size", "20MB")
			if len(m.Failures) == 0 && m.status == 0 {
				b.Errorf("nothing was reported: %+v", m)
			}
			atMost(b, "MB", m.peakMB, 300)
			b.ReportMetric(m.wall, "s")
		})
	}
}
