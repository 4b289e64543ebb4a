package duplicates

import (
	"fmt"
	"math/bits"
	"math/rand/v2"

	"github.com/lidaq/lidaq/internal/corpus"
	"github.com/lidaq/lidaq/rdf"
)

const sliceCount = 10

// discrepancy bounds the difference between two slices, as a share of all triples.
// The paper's four data sets have from 1.1% to 2.8%; this is Diseasome's.
const discrepancy = 1500.0 / 91122

// load returns the distinct triples of a crawl, in its order. It leaves out
// those with blank nodes, which mean nothing once their triples are apart.
func load(crawl *corpus.Corpus) ([]rdf.Quad, error) {
	var triples []rdf.Quad
	seen := map[rdf.Quad]bool{}
	for q, err := range crawl.Quads() {
		if err != nil {
			return nil, err
		}
		q.Graph = rdf.Term{}
		if !seen[q] && q.Subject.Kind() != rdf.KindBlank && q.Object.Kind() != rdf.KindBlank {
			seen[q] = true
			triples = append(triples, q)
		}
	}
	return triples, nil
}

// A layout is a way to slice the data. The paper partitions "randomly", which
// may mean triple by triple, or at random places in the dump.
type layout struct {
	shuffled   bool
	duplicated int
}

func layouts() []layout { return []layout{{true, 1}, {true, 2}, {false, 1}, {false, 2}} }

func (l layout) String() string {
	if l.shuffled {
		return fmt.Sprint("shuffled-", l.duplicated)
	}
	return fmt.Sprint("runs-", l.duplicated)
}

// A sliceSet has a bit for each slice.
type sliceSet uint16

const allSlices sliceSet = 1<<sliceCount - 1

func (s sliceSet) size() int { return bits.OnesCount16(uint16(s)) }

// place returns the slices that hold each of n triples. The data is partitioned,
// and then each duplicated slice is copied into all that are not.
func (l layout) place(n int, random *rand.Rand) []sliceSet {
	weights, total := make([]float64, sliceCount), 0.0
	for i := range weights {
		weights[i] = 1.0/sliceCount + discrepancy*random.Float64()
		total += weights[i]
	}
	var duplicated sliceSet
	for _, slice := range random.Perm(sliceCount)[:l.duplicated] {
		duplicated |= 1 << slice
	}
	holders := make([]sliceSet, 0, n)
	sum := 0.0
	for slice, weight := range weights {
		held := sliceSet(1) << slice
		if held&duplicated != 0 {
			held |= allSlices &^ duplicated
		}
		for sum += weight; float64(len(holders)) < float64(n)*(sum/total); {
			holders = append(holders, held)
		}
	}
	if l.shuffled {
		random.Shuffle(n, func(i, j int) { holders[i], holders[j] = holders[j], holders[i] })
	}
	return holders
}

// mostHeld returns for each k from 0 the most triples that k of some slices
// hold between them, by trying every choice.
func mostHeld(holders []sliceSet, among sliceSet) (most [sliceCount + 1]int) {
	counts := map[sliceSet]int{}
	for _, h := range holders {
		counts[h]++
	}
	for choice := range allSlices + 1 {
		held := 0
		for h, n := range counts {
			if h&choice&among != 0 {
				held += n
			}
		}
		most[choice.size()] = max(most[choice.size()], held)
	}
	return most
}
