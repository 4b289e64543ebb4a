package targets

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// writeCrawl writes the documents as N-Quads, each with five links and five
// literals of its own. Its two halves lie far apart, as in a crawl that is not
// grouped by document.
func (w numbered) writeCrawl(b *testing.B) (path string) {
	path = filepath.Join(b.TempDir(), "crawl.nq")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	for i := range 2 * w.size {
		n := i % w.size
		for p := range 5 {
			object := w.iri((n*7919 + p*104729) % w.size)
			if i >= w.size {
				object = fmt.Sprintf(`"generated value %d of thing %d"`, p, n)
			}
			fmt.Fprintf(out, "%s <http://terms.example/p%d> %s %[1]s .\n", w.iri(n), (n+p)%100, object)
		}
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return path
}

// indexing returns a function that indexes some generated documents afresh.
func indexing(b *testing.B, binary string, documents int) func() measured {
	crawl := numbered{documents, 1000}.writeCrawl(b)
	return func() measured {
		index := filepath.Join(b.TempDir(), "index")
		m := measured{cost: run(b, binary, "index", crawl, "-o", index), Documents: float64(documents)}
		info, err := os.Stat(index)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(info.Size())/1e6, "file-MB")
		return m
	}
}

func indexesFastEnough(b *testing.B, m measured) {
	atMost(b, "µs/document", 1e6*m.wall/m.Documents, 100)
	atMost(b, "CPU-µs/document", 1e6*m.cpu/m.Documents, 100)
	atMost(b, "MB", m.peakMB, 1000)
}

// BenchmarkIndex indexes 100,000 documents, beside a tenth as many.
func BenchmarkIndex(b *testing.B) {
	binary := buildLidaq(b)
	m := inTurn(3, indexing(b, binary, 10_000), indexing(b, binary, 100_000))
	scales(b, m[0], m[1], 12)
	indexesFastEnough(b, m[1])
}

func BenchmarkMillionDocumentIndex(b *testing.B) {
	indexesFastEnough(b, indexing(b, buildLidaq(b), 1_000_000)())
}
