package turtle_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lidaq/lidaq/rdf"
	"github.com/lidaq/lidaq/rdf/turtle"
)

// This copies a document, leaving out what is broken.
func Example() {
	const document = `PREFIX f: <http://xmlns.com/foaf/0.1/>
<#me> a f:Person ; f:homepage <my page> ; f:name "Ada" .`

	w := turtle.NewWriter(os.Stdout, map[string]string{"foaf": "http://xmlns.com/foaf/0.1/"})
	for quad, err := range turtle.Read(strings.NewReader(document), "http://example.org/ada") {
		if _, ok := errors.AsType[*rdf.SyntaxError](err); ok {
			fmt.Println("#", err)
			continue
		}
		if err != nil {
			log.Fatal(err)
		}
		if err := w.Write(quad); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # line 2, column 34: an IRI cannot contain " "
	// @prefix foaf: <http://xmlns.com/foaf/0.1/> .
	//
	// <http://example.org/ada#me> a foaf:Person ;
	// 	foaf:name "Ada" .
}
