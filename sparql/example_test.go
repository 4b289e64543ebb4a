package sparql_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/sparql"
)

func ExampleCheck() {
	err := sparql.Check("SELECT ?name { ?who foaf:name }", "")
	if mistake, ok := errors.AsType[*sparql.SyntaxError](err); ok {
		fmt.Println(mistake)
		fmt.Println(mistake.Excerpt())
	}
	// Output:
	// line 1, column 31: expected a variable, an IRI, a literal or a blank node, found '}'
	// SELECT ?name { ?who foaf:name }
	//                               ^
}

func ExampleWriter() {
	w := sparql.NewWriter(os.Stdout, sparql.Table, []string{"who", "name"})
	w.Abbreviate(map[string]string{"ex": "http://example.org/"})
	for _, row := range [][]rdf.Term{
		{rdf.IRI("http://example.org/alice"), rdf.LangString("Alice", "en")},
		{rdf.IRI("http://example.org/bob"), {}},
	} {
		if err := w.Write(row); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// who       name
	// --------  ----------
	// ex:alice  "Alice"@en
	// ex:bob
}
