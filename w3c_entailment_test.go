package lidaq_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/read/dataset"
	"github.com/lidaq/lidaq/internal/testkit/shared"
	"github.com/lidaq/lidaq/internal/testkit/w3c"
	"github.com/lidaq/lidaq/sparql"
)

// isWithinRDFSOrRL reports whether the manifest gives a test the regime RDFS or the profile RL.
func isWithinRDFSOrRL(test w3c.Test) (rdfs, rl bool) {
	names := func(predicate, name string) bool {
		node := test.Action.Get("http://www.w3.org/ns/sparql-service-description#" + predicate)
		return slices.ContainsFunc(append(node.List(), node), func(n w3c.Node) bool { return strings.HasSuffix(n.Term.Value(), "/"+name) })
	}
	return names("entailmentRegime", "RDFS"), names("EntailmentProfile", "RL")
}

// The manual lists the misses, so the test reads them there. A test that is listed must fail.
func TestW3CEntailmentSuite(t *testing.T) {
	manual, ran := shared.Text(t, "docs/reasoning.md"), 0
	for _, test := range w3c.Load(t, "suites/entailment/manifest.ttl") {
		rdfs, rl := isWithinRDFSOrRL(test)
		if !rdfs && !rl {
			continue
		}
		ran++
		options := []lidaq.Option{owlDirect}
		if !rl {
			options = []lidaq.Option{lidaq.WithRDFS(lidaq.SchemaDirect)}
		}
		got, want := entailed(t, test, options), readTable(t, sparql.XML, []byte(shared.Text(t, test.Result.Path())))
		passes := w3c.Isomorphic(comparison{}.quads(got), comparison{}.quads(want))
		if listed := strings.Contains(manual, "`"+test.Name+"`"); passes == listed {
			t.Errorf("%s: passes %t, listed as a miss %t\n got %v\nwant %v", test.Name, passes, listed, got, want)
		}
	}
	if ran != 40 {
		t.Errorf("%d tests ran", ran)
	}
}

func entailed(t *testing.T, test w3c.Test, options []lidaq.Option) table {
	for _, data := range test.Action.All(qt + "data") {
		options = append(options, lidaq.WithData(data.Path()))
	}
	file := test.Action.Get(qt + "query").Path()
	results := query(t, newEngine(t, options...), shared.Text(t, file), lidaq.WithBase(dataset.FileURL(file)))
	got := table{variables: results.Variables()}
	for row, err := range results.Rows() {
		if err != nil {
			t.Fatalf("%s: %v", test.Name, err)
		}
		got.rows = append(got.rows, row.Terms())
	}
	return got
}
