package lidaq_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq"
	"github.com/lidaq/lidaq/internal/demo/storedweb"
	"github.com/lidaq/lidaq/internal/read/corpus"
	"github.com/lidaq/lidaq/internal/testkit/shared"
	"github.com/lidaq/lidaq/rdf"
)

const (
	dogfoodPrefixes = `PREFIX swc: <http://data.semanticweb.org/ns/swc/ontology#> PREFIX swrc: <http://swrc.ontoware.org/ontology#> `
	eswc2010        = `<http://data.semanticweb.org/conference/eswc/2010>`
	iswc2009        = `<http://data.semanticweb.org/conference/iswc/2009/proceedings>`

	ld1 = dogfoodPrefixes + `SELECT * { ?paper swc:isPartOf <http://data.semanticweb.org/conference/iswc/2008/poster_demo_proceedings> ; swrc:author ?p . ?p rdfs:label ?n }`
	ld2 = dogfoodPrefixes + `SELECT * { ?proceedings swc:relatedToEvent ` + eswc2010 + ` . ?paper swc:isPartOf ?proceedings ; swrc:author ?p }`
	ld4 = dogfoodPrefixes + `SELECT * { ?role swc:isRoleAt ` + eswc2010 + ` ; swc:heldBy ?p . ?paper swrc:author ?p ; swc:isPartOf ?proceedings . ?proceedings swc:relatedToEvent ` + eswc2010 + ` }`
)

var dogfoodWeb struct {
	sync.Once
	*storedweb.Web
}

// dogfood serves the Semantic Web Dog Food crawl, each reply fresh for an hour.
func dogfood(t testing.TB) lidaq.Option {
	quads, redirects := shared.Path(t, "webs/dogfood/quads.nq.gz"), shared.Path(t, "webs/dogfood/redirects.tsv.gz")
	dogfoodWeb.Do(func() {
		crawl, err := corpus.Open(quads, redirects, func(message string) { t.Error(message) })
		if err != nil {
			t.Fatal(err)
		}
		bodies := map[string][]byte{}
		for q, err := range crawl.Quads() {
			if err != nil {
				t.Fatal(err)
			}
			bodies[q.Graph.Value()] = append(bodies[q.Graph.Value()], rdf.Quad{Subject: q.Subject, Predicate: q.Predicate, Object: q.Object}.String()+"\n"...)
		}
		dogfoodWeb.Web = storedweb.New()
		for url, body := range bodies {
			dogfoodWeb.Put(url, storedweb.Document{MediaType: "application/n-triples", Body: body})
		}
		for from, to := range crawl.Redirects {
			dogfoodWeb.Redirect(from, to)
		}
	})
	return lidaq.WithTransport(storedweb.Transport(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "max-age=3600")
		dogfoodWeb.ServeHTTP(w, r)
	})))
}

func measure(t testing.TB, engine *lidaq.Engine, text string) lidaq.Stats {
	t.Helper()
	results := query(t, engine, text)
	for _, err := range results.Rows() {
		if err != nil {
			t.Fatal(err)
		}
	}
	return results.Stats()
}

// The clock is synctest's, so these times count request slots and nothing else.
func TestDogfoodUnderTheDefaultDelay(t *testing.T) {
	web := dogfood(t)
	for name, test := range map[string]struct {
		query            string
		shortcuts        bool
		results, lookups int
		firstWithinSlots time.Duration
	}{
		"LD1":             {ld1, false, 321, 628, 10},
		"LD2":             {ld2, false, 185, 128, 10},
		"LD4":             {ld4, false, 50, 1372, 1372},
		"LD1, shortcuts":  {ld1, true, 321, 330, 10},
		"LD1, with LIMIT": {ld1 + " LIMIT 1", true, 1, 11, 10},
	} {
		synctest.Test(t, func(t *testing.T) {
			s := measure(t, newEngine(t, web, lidaq.WithDelay(lidaq.DefaultDelay), lidaq.WithShortcuts(test.shortcuts)), test.query)
			t.Logf("%s: %d lookups, first answer after %d slots", name, s.Lookups, s.First/lidaq.DefaultDelay)
			if s.Results != test.results || s.Lookups > test.lookups || s.First > test.firstWithinSlots*lidaq.DefaultDelay ||
				s.Time.Round(time.Millisecond) != time.Duration(s.Lookups)*lidaq.DefaultDelay {
				t.Errorf("%s: %+v", name, s)
			}
		})
	}
}

// dogfoodQuestions returns the queries that check-reach asks, by name.
func dogfoodQuestions(t *testing.T) map[string]string {
	var file struct{ Prefixes, Queries map[string]string }
	for _, name := range []string{"cases.json", "questions.json"} {
		file.Queries = nil // only the prefixes add up
		if err := json.Unmarshal([]byte(shared.Text(t, shared.Path(t, "webs/dogfood/"+name))), &file); err != nil {
			t.Fatal(err)
		}
	}
	for name, patterns := range file.Queries {
		words := strings.Fields(patterns)
		for i, word := range words {
			if prefix, local, found := strings.Cut(word, ":"); found {
				words[i] = "<" + file.Prefixes[prefix] + local + ">"
			}
		}
		file.Queries[name] = "SELECT * { " + strings.Join(words, " ") + " }"
	}
	return file.Queries
}

func TestDogfoodQuestionsAnswerEarly(t *testing.T) {
	const target = 15
	// These miss the target, for the reasons in docs/planning.md. They must get no later.
	missed := map[string]int{"country-at-venue": 62, "two-institutes": 50}
	web := dogfood(t)
	for name, text := range dogfoodQuestions(t) {
		synctest.Test(t, func(t *testing.T) {
			s := measure(t, newEngine(t, web, lidaq.WithDelay(lidaq.DefaultDelay)), text+" LIMIT 1")
			slots := int(s.First / lidaq.DefaultDelay)
			t.Logf("%s: first answer after %d slots", name, slots)
			if s.Results == 0 || slots > max(target, missed[name]) {
				t.Errorf("%s: %+v", name, s)
			}
		})
	}
}

func TestAWarmCacheMakesNoRequest(t *testing.T) {
	web, cache := dogfood(t), lidaq.WithCache(t.TempDir())
	measure(t, newEngine(t, web, cache), ld1)
	noNetwork := lidaq.WithTransport(roundTripper(func(r *http.Request) (*http.Response, error) {
		t.Errorf("requested %s", r.URL)
		return nil, http.ErrServerClosed
	}))
	if s := measure(t, newEngine(t, noNetwork, cache), ld1); s.Results != 321 || s.Lookups != 0 {
		t.Errorf("%+v", s)
	}
}
