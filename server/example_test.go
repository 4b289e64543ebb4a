package server_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"time"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/server"
)

// This mounts the endpoint and the page under /data/ in a larger application.
func ExampleNew() {
	engine, err := lidaq.New(lidaq.WithData("testdata/books.ttl"))
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()

	mux := http.NewServeMux()
	mux.Handle("/data/", http.StripPrefix("/data", server.New(engine, server.Config{Timeout: 30 * time.Second})))
	site := httptest.NewServer(mux)
	defer site.Close()

	reply, err := http.PostForm(site.URL+"/data/sparql", url.Values{"query": {"SELECT ?title { ?book dcterms:title ?title }"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer reply.Body.Close()
	if _, err := io.Copy(os.Stdout, reply.Body); err != nil {
		fmt.Println("the answers are incomplete:", err)
	}
	// Output:
	// {"head":{"vars":["title"]},"results":{"bindings":[
	//  {"title":{"type":"literal","value":"Principia Mathematica"}}
	// ]}}
}

func ExampleHandler_Shutdown() {
	engine, err := lidaq.New()
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close() // only after Shutdown, when no query is running
	handler := server.New(engine, server.Config{})

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	if err := handler.Shutdown(ctx); err != nil {
		fmt.Println("some queries had to be stopped")
	}

	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/sparql?query=ASK{}", nil))
	fmt.Print(reply.Code, " ", reply.Body)
	// Output: 503 the server is shutting down
}
