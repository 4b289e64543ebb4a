package crawler_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq/crawler"
)

func jsonLD(body string) http.HandlerFunc { return page("application/ld+json", body) }

func using(context string) http.HandlerFunc {
	return jsonLD(`{"@context": "` + context + `", "@id": "", "name": "n"}`)
}

var nameContext = jsonLD(`{"@context": {"name": "http://p.org/name"}}`)

func TestContexts(t *testing.T) {
	c, w := overLoopback(t, crawler.Config{Connections: 1}, pages{
		"http://x.org/a*":     using("http://x.org/vocab"),
		"http://x.org/vocab":  with("Link", `</linked>; rel="alternate"; type="application/ld+json"`, page("text/html", "<html>")),
		"http://x.org/linked": nameContext,
		"http://x.org/b":      using("/seen"),
		"http://x.org/seen":   nameContext,
		"http://x.org/c":      using("/negotiated"),
		"http://x.org/negotiated": func(w http.ResponseWriter, r *http.Request) {
			if strings.Contains(r.Header.Get("Accept"), "turtle") {
				itself(w, r)
			} else {
				nameContext(w, r)
			}
		},
		"http://x.org/own":  using("/own"),
		"http://x.org/lost": using("/missing"),
	})
	r := start(t, c, crawler.Options{}).look("http://x.org/seen").wait().look(numbered("http://x.org/a%d", 100)...)
	r.expect(map[string]string{
		"http://x.org/b": "http://x.org/b", "http://x.org/c": "http://x.org/c", "http://x.org/own": "syntax", "http://x.org/lost": "syntax",
	})
	r.look("http://x.org/vocab#name").wait()
	equal(t, "documents with triples", len(r.quads), 102)
	for _, name := range []string{"vocab", "linked", "seen", "own"} {
		equal(t, "requests for "+name, len(w.log(name)), 1)
	}
}

func TestSlowContextHoldsUpOnlyItsDocuments(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, w := inMemory(t, crawler.Config{}, pages{
			"http://x.org/*": slow(time.Millisecond, using("http://slow.org/")), "http://slow.org/": slow(20*time.Second, nameContext),
		})
		r := start(t, c, crawler.Options{}).look(numbered("http://x.org/%d", 200)...)
		time.Sleep(time.Second)
		equal(t, "requests meanwhile", len(w.lookups()), 201)
		equal(t, "documents", len(r.wait().quads), 200)
	})
}

func TestGet(t *testing.T) {
	c, w := overLoopback(t, crawler.Config{}, pages{
		"http://x.org/id": redirect("/doc"), "http://x.org/doc": turtle("<a> <b> 1 ."), "http://x.org/read": turtle("<a> <b> 2 ."),
	})
	r := start(t, c, crawler.Options{})
	body, url, contentType, err := r.Get("http://x.org/id#it")
	if string(body) != "<a> <b> 1 ." || url != "http://x.org/doc" || contentType != "text/turtle" || err != nil {
		t.Errorf("got %q, %q, %q, %v", body, url, contentType, err)
	}
	r.expect(map[string]string{"http://x.org/id": "http://x.org/doc", "http://x.org/read": "http://x.org/read"})
	equal(t, "requests", len(w.lookups()), 3)
	body, _, _, _ = r.Get("http://x.org/read")
	equal(t, "a body that was let go", string(body), "<a> <b> 2 .")
	for url, want := range map[string]crawler.Reason{"http://x.org/missing": crawler.ReasonNotFound, "file:///a": crawler.ReasonBadURL} {
		_, _, _, err := r.Get(url)
		if f, ok := errors.AsType[*crawler.Failure](err); !ok || f.Reason != want {
			t.Errorf("%s: got %v, want %s", url, err, want)
		}
	}
}
