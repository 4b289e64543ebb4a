package lidaq_test

import (
	"bytes"
	"encoding/csv"
	"io"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/names/vocab"
	"github.com/lidaq/lidaq/internal/parse"
	"github.com/lidaq/lidaq/internal/read/dataset"
	"github.com/lidaq/lidaq/internal/read/document"
	"github.com/lidaq/lidaq/internal/read/resultset"
	"github.com/lidaq/lidaq/internal/testkit/shared"
	"github.com/lidaq/lidaq/internal/testkit/w3c"
	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/sparql"
)

const (
	qt = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	rs = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"
)

// byValue has the tests whose expected numbers no one canonical form matches.
// docs/sparql.md gives the reasons.
var byValue = []string{"divide-numbers-cast", "agg-min-02", "cast-float", "cast-double", "cast-decimal", "tsv03"}

func TestW3CQuerySuites(t *testing.T) {
	runSuites(t, 810, "w3c/sparql/sparql10/manifest.ttl", "w3c/sparql/sparql11/manifest-sparql11-query.ttl")
}

func TestW3CQuerySuites12(t *testing.T) { runSuites(t, 246, "w3c-1.2/sparql/sparql12/manifest.ttl") }

func TestW3CResultSuites(t *testing.T) {
	runSuites(t, 10, "w3c/sparql/sparql11/manifest-sparql11-results.ttl")
}

func runSuites(t *testing.T, want int, manifests ...string) {
	var tests []w3c.Test
	for _, manifest := range manifests {
		tests = append(tests, w3c.Load(t, "suites/"+manifest)...)
	}
	tests = slices.DeleteFunc(tests, func(test w3c.Test) bool { return strings.Contains(test.Type, "Update") })
	if len(tests) != want {
		t.Errorf("the manifests list %d tests, want %d", len(tests), want)
	}
	for _, test := range tests {
		t.Run(test.Name, func(t *testing.T) {
			if strings.Contains(test.Type, "Syntax") {
				_, err := parse.Query(shared.Text(t, test.Action.Path()), parse.Options{Base: test.Action.IRI(), Strict: true})
				if negative := strings.HasPrefix(test.Type, "Negative"); negative != (err != nil) {
					t.Errorf("%s: got the error %v", test.Type, err)
				}
				return
			}
			// The second run takes the operators through both of their passes.
			evaluate(t, test)
			evaluate(t, test, lidaq.WithTraversal(true), lidaq.WithWrittenOrder(true))
		})
	}
}

// A table is a result: of SELECT, or of ASK as one empty row or none.
type table struct {
	variables []string
	rows      [][]rdf.Term
}

func evaluate(t *testing.T, test w3c.Test, options ...lidaq.Option) {
	for _, data := range test.Action.All(qt + "data") {
		options = append(options, lidaq.WithData(data.Path()))
	}
	for _, data := range test.Action.All(qt + "graphData") {
		options = append(options, lidaq.WithNamed(data.Path()))
	}
	file := test.Action.Get(qt + "query").Path()
	text, base := shared.Text(t, file), dataset.FileURL(file)
	results := query(t, newEngine(t, options...), text, lidaq.WithBase(base), lidaq.WithStrict(true), lidaq.WithLocalFiles(true))
	got := table{variables: results.Variables()}
	for row, err := range results.Rows() {
		if err != nil {
			t.Fatal(err)
		}
		got.rows = append(got.rows, row.Terms())
	}
	path := test.Result.Path()
	var want table
	if format, ok := map[string]sparql.Format{".srx": sparql.XML, ".srj": sparql.JSON, ".tsv": sparql.TSV, ".csv": sparql.CSV}[filepath.Ext(path)]; ok {
		got = readTable(t, format, written(t, format, results.Form(), got))
		want = readTable(t, format, []byte(shared.Text(t, path)))
	} else {
		want = readGraphResult(t, path, results.Form())
	}
	parsed, _ := parse.Query(text, parse.Options{Base: base})
	c := comparison{
		ordered: len(parsed.Select.OrderBy) > 0 && results.Form() == lidaq.Select,
		asSets:  !test.Entry.Get(w3c.MF + "resultCardinality").Term.IsZero(),
		byValue: slices.Contains(byValue, test.Name),
	}
	if !slices.Equal(slices.Sorted(slices.Values(got.variables)), slices.Sorted(slices.Values(want.variables))) || !w3c.Isomorphic(c.quads(got), c.quads(want)) {
		t.Errorf("%s\n got %v\nwant %v", text, got, want)
	}
}

func written(t *testing.T, format sparql.Format, form lidaq.Form, result table) []byte {
	var out bytes.Buffer
	if form == lidaq.Ask {
		if err := sparql.WriteBoolean(&out, format, len(result.rows) > 0); err != nil {
			t.Fatal(err)
		}
		return out.Bytes()
	}
	w := sparql.NewWriter(&out, format, result.variables)
	for _, row := range result.rows {
		if err := w.Write(row); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func readTable(t *testing.T, format sparql.Format, data []byte) table {
	if format == sparql.CSV {
		return readCSV(t, data)
	}
	read := map[sparql.Format]func(io.Reader) (*resultset.Results, error){sparql.XML: resultset.ReadXML, sparql.JSON: resultset.ReadJSON, sparql.TSV: resultset.ReadTSV}
	results, err := read[format](bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	result := table{variables: results.Variables}
	if results.Boolean != nil && *results.Boolean {
		result.rows = [][]rdf.Term{nil}
	}
	for row, err := range results.Rows {
		if err != nil {
			t.Fatal(err)
		}
		result.rows = append(result.rows, row)
	}
	return result
}

func readCSV(t *testing.T, data []byte) table {
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	result := table{variables: records[0]}
	for _, record := range records[1:] {
		var row []rdf.Term
		for _, cell := range record {
			if label, blank := strings.CutPrefix(cell, "_:"); blank {
				row = append(row, rdf.Blank(label))
			} else {
				row = append(row, rdf.String(cell))
			}
		}
		result.rows = append(result.rows, row)
	}
	return result
}

// readGraphResult reads the triples of a CONSTRUCT, or a result set written in RDF.
func readGraphResult(t *testing.T, path string, form lidaq.Form) table {
	triples := table{variables: []string{"subject", "predicate", "object"}}
	for q, err := range document.Read(strings.NewReader(shared.Text(t, path)), document.Source{Base: dataset.FileURL(path)}) {
		if err != nil {
			t.Fatal(err)
		}
		if row := []rdf.Term{q.Subject, q.Predicate, q.Object}; !slices.ContainsFunc(triples.rows, func(r []rdf.Term) bool { return slices.Equal(r, row) }) {
			triples.rows = append(triples.rows, row)
		}
	}
	if form == lidaq.Construct {
		return triples
	}
	objects := func(subject rdf.Term, property string) (found []rdf.Term) {
		for _, t := range triples.rows {
			if (subject.IsZero() || t[0] == subject) && t[1].Value() == rs+property {
				found = append(found, t[2])
			}
		}
		return found
	}
	var result table
	if slices.Contains(objects(rdf.Term{}, "boolean"), rdf.Literal("true", vocab.XSDBoolean)) {
		result.rows = [][]rdf.Term{nil}
	}
	for _, v := range objects(rdf.Term{}, "resultVariable") {
		result.variables = append(result.variables, v.Value())
	}
	byIndex := map[int][]rdf.Term{}
	for i, solution := range objects(rdf.Term{}, "solution") {
		for _, index := range objects(solution, "index") {
			i, _ = strconv.Atoi(index.Value())
		}
		byIndex[i] = make([]rdf.Term, len(result.variables))
		for _, binding := range objects(solution, "binding") {
			byIndex[i][slices.Index(result.variables, objects(binding, "variable")[0].Value())] = objects(binding, "value")[0]
		}
	}
	for _, i := range slices.Sorted(maps.Keys(byIndex)) {
		result.rows = append(result.rows, byIndex[i])
	}
	return result
}

type comparison struct{ ordered, asSets, byValue bool }

// quads turns a table into a graph with a node for each row.
func (c comparison) quads(result table) (quads []rdf.Quad) {
	for i, row := range result.rows {
		if c.asSets && slices.ContainsFunc(result.rows[:i], func(r []rdf.Term) bool { return slices.Equal(r, row) }) {
			continue
		}
		node, position := rdf.Blank("row "+strconv.Itoa(i)), ""
		if c.ordered {
			position = strconv.Itoa(i)
		}
		quads = append(quads, rdf.Quad{Subject: node, Predicate: rdf.IRI(rs + "index"), Object: rdf.String(position)})
		for column, term := range row {
			if number, ok := new(big.Rat).SetString(term.Value()); c.byValue && ok && term.Datatype() != vocab.XSDString {
				term = rdf.Literal(number.String(), term.Datatype())
			}
			if !term.IsZero() {
				quads = append(quads, rdf.Quad{Subject: node, Predicate: rdf.IRI(rs + result.variables[column]), Object: term})
			}
		}
	}
	return quads
}
