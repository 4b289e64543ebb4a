package server

import (
	"bytes"
	"net/http"

	"github.com/lidaq/lidaq/internal/document"
	"github.com/lidaq/lidaq/internal/vocab"
	"github.com/lidaq/lidaq/rdf"
)

const (
	serviceNamespace = "http://www.w3.org/ns/sparql-service-description#"
	formatsNamespace = "http://www.w3.org/ns/formats/"
)

// describeService sends the SPARQL 1.1 Service Description.
func describeService(w http.ResponseWriter, r *http.Request) error {
	chosen, err := negotiate(r, documentOffers())
	if err != nil {
		return err
	}
	var body bytes.Buffer
	if err := writeDescription(&body, document.Syntax(chosen.format)); err != nil {
		return statusError{http.StatusInternalServerError, err}
	}
	w.Header().Set("Content-Type", chosen.contentType())
	_, _ = body.WriteTo(w) // the client may hang up
	return nil
}

func writeDescription(body *bytes.Buffer, syntax document.Syntax) error {
	out, err := document.NewWriter(body, syntax, map[string]string{"sd": serviceNamespace, "formats": formatsNamespace})
	if err != nil {
		return err
	}
	const sd = serviceNamespace
	properties := [][2]string{
		{vocab.RDFType, sd + "Service"},
		{sd + "endpoint", ""}, // relative, so that it is right under any prefix and behind any proxy
		{sd + "supportedLanguage", sd + "SPARQL11Query"},
		{sd + "feature", sd + "DereferencesURIs"},
	}
	for _, format := range []string{
		"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV",
		"Turtle", "JSON-LD", "RDF_XML", "N-Triples", "N-Quads", "TriG",
	} {
		properties = append(properties, [2]string{sd + "resultFormat", formatsNamespace + format})
	}
	for _, p := range properties {
		if err := out.Write(rdf.Quad{Subject: rdf.Blank("service"), Predicate: rdf.IRI(p[0]), Object: rdf.IRI(p[1])}); err != nil {
			return err
		}
	}
	return out.Close()
}
