// Package page is the query page: a set of embedded files that run queries
// through the server's events route.
package page

import (
	"embed"
	"encoding/json"
	"net/http"
	"path"
)

//go:embed static/*.html
var static embed.FS

// policy lets the page load its own files and talk to its own server, and
// nothing else. No string can become markup or script.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// An Example is a query that the page offers. An empty Profile is the server's default.
type Example struct{ Title, Query, Profile string }

// Handler serves the page at "/" and its files beside it. The page uses only
// relative URLs, so it may be mounted under any prefix that ends in a slash.
func Handler(examples []Example) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /examples.json", func(w http.ResponseWriter, _ *http.Request) {
		_ = json.NewEncoder(w).Encode(examples)
	})
	mux.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		http.ServeFileFS(w, r, static, path.Join("static", r.URL.Path))
	})
	return mux
}
