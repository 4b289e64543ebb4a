package lidaq_test

import (
	"strings"
	"testing"

	"github.com/lidaq/lidaq"
)

func TestAnOntologyRewritesATraversal(t *testing.T) {
	axioms := writeFile(t, "ontology.ttl", withPrefixes(`
		:link owl:inverseOf :linkedFrom . :other rdfs:subPropertyOf :link .
		:Big rdfs:subClassOf [ owl:onProperty :part ; owl:someValuesFrom :Small ] .
		:link a owl:TransitiveProperty .`))
	var warnings []string
	options := []lidaq.Option{lidaq.WithOntology(axioms), lidaq.WithObserver(lidaq.Observer{Warning: func(message string) { warnings = append(warnings, message) }})}
	expect(t, chainWeb().query(t, `SELECT ?n { ?x :size ?n ; :linkedFrom c:1 }`, options...), "5")
	if len(warnings) != 1 || !strings.Contains(warnings[0], "TransitiveProperty") {
		t.Errorf("the warnings are %q", warnings)
	}
	expect(t, chainWeb().query(t, `SELECT ?x { a:1 :link ?x . ?x :part [ a :Small ] }`, options...), "b:1")
}

func TestABadOntologyIsAnErrorWithItsPlace(t *testing.T) {
	_, err := newEngine(t, lidaq.WithOntology(writeFile(t, "bad.ttl", "<a:a> <a:b> ."))).Query(t.Context(), `ASK {}`)
	if err == nil || !strings.Contains(err.Error(), "bad.ttl: line 1") {
		t.Errorf("got %v", err)
	}
}
