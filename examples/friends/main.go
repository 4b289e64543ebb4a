// Friends is a small application that embeds the engine. Given a person's
// IRI, its page lists their friends as the Web reveals them.
//
//	go run ./examples/friends
package main

import (
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"net/http"
	"strings"
	"time"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/rdf"
)

//go:embed index.html
var page []byte

const timeout = 30 * time.Second

func main() {
	address := flag.String("listen", "127.0.0.1:8081", "the address to listen on")
	flag.Parse()
	// One engine serves all visitors, so that together they are polite.
	engine, err := lidaq.New()
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("listening on http://%s", *address)
	server := &http.Server{Addr: *address, Handler: routes(engine), ReadHeaderTimeout: timeout, WriteTimeout: 2 * timeout}
	log.Fatal(server.ListenAndServe())
}

func routes(engine *lidaq.Engine) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(page) })
	mux.HandleFunc("GET /friends", func(w http.ResponseWriter, r *http.Request) { streamFriends(engine, w, r) })
	return mux
}

// streamFriends sends a "friend" event for each answer, and then an "end" event.
func streamFriends(engine *lidaq.Engine, w http.ResponseWriter, r *http.Request) {
	// A term's String escapes whatever could end the IRI and alter the query.
	person := rdf.IRI(strings.TrimSpace(r.FormValue("person")))
	query := fmt.Sprintf("SELECT DISTINCT ?name { %s foaf:knows [ foaf:name ?name ] }", person)
	// The request's context ends the traversal when the visitor leaves.
	results, err := engine.Query(r.Context(), query,
		lidaq.WithUntrustedQuery(), lidaq.WithProfile(lidaq.SeeAlso), lidaq.WithTimeout(timeout), lidaq.WithMaxMemory(200e6))
	if err != nil {
		http.Error(w, "that is not an absolute IRI", http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	for row, err := range results.Rows() {
		if err != nil {
			_ = send(w, "end", "The list may be incomplete: "+err.Error())
			return
		}
		if send(w, "friend", row.Get("name").Value()) != nil {
			return
		}
	}
	_ = send(w, "end", fmt.Sprintf("Found in %d documents.", results.Stats().Documents))
}

func send(w http.ResponseWriter, event, text string) error {
	data, err := json.Marshal(text) // which keeps it on one line
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "event: %s\ndata: %s\n\n", event, data)
	return http.NewResponseController(w).Flush()
}
