package lidaq_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lidaq/lidaq"
)

// venueWeb has a venue with three papers, and a country with one of their authors. Each
// document lists the links out and in.
func venueWeb(changes map[string]string) *testWeb {
	documents := map[string]string{
		"a:venue":   `a:p1 :in a:venue . a:p2 :in a:venue . a:p3 :in a:venue .`,
		"a:p1":      `a:p1 :in a:venue ; :by a:ann .`,
		"a:p2":      `a:p2 :in a:venue ; :by a:bob .`,
		"a:p3":      `a:p3 :in a:venue ; :by a:cy .`,
		"a:ann":     `a:ann :near a:country ; :name "Ann" . a:p1 :by a:ann .`,
		"a:bob":     `a:bob :name "Bob" . a:p2 :by a:bob .`,
		"a:cy":      `a:cy :name "Cy" . a:p3 :by a:cy .`,
		"a:country": `a:ann :near a:country .`,
	}
	maps.Copy(documents, changes)
	maps.DeleteFunc(documents, func(_, body string) bool { return body == "" })
	return newWeb(documents)
}

const (
	near, by, in = "?who :near a:country .", "?paper :by ?who .", "?paper :in a:venue ."
	viaCountry   = "a:ann a:country a:venue"
	viaVenue     = "a:ann a:bob a:country a:cy a:p1 a:p2 a:p3 a:venue"
	noLinksIn    = `a:country :name "Country" .`
)

// bothWays runs a query's parts as written and reversed.
func bothWays(t *testing.T, web func() *testWeb, parts []string, check func(*testWeb, *lidaq.Results), options ...lidaq.Option) {
	t.Helper()
	for range 2 {
		w := web()
		check(w, w.query(t, "SELECT ?paper { "+strings.Join(parts, " ")+" }", options...))
		slices.Reverse(parts)
	}
}

func TestAutoGoesByTheDocuments(t *testing.T) {
	for name, test := range map[string]struct {
		changes           map[string]string
		answers, requests string
	}{
		"the shorter list starts, and nothing is confirmed": {nil, "a:p1", viaCountry},
		"a start is dead":                   {map[string]string{"a:country": ""}, "a:p1", viaVenue},
		"a start lists no links in":         {map[string]string{"a:country": noLinksIn}, "a:p1", viaVenue},
		"a start lists only other links in": {map[string]string{"a:country": `a:bob :visited a:country .`}, "a:p1", viaVenue},
		"a start is cut":                    {map[string]string{"a:country": `a:bob :near a:country . a:ann :near`}, "a:p1; a:p2", "a:ann a:country a:cy a:p1 a:p2 a:p3 a:venue"},
		"a start is paged": {
			map[string]string{"a:country": `a:bob :near a:country . <> <http://www.w3.org/ns/hydra/core#next> <?page=2> .`},
			"a:p1; a:p2", "a:ann a:country a:cy a:p1 a:p2 a:p3 a:venue",
		},
		"a later document lists no links in": {map[string]string{"a:ann": `a:ann :near a:country .`}, "a:p1", "a:ann a:country a:p1 a:p2 a:p3 a:venue"},
		"a neighbour contradicts a start": {
			map[string]string{"a:ann": `a:ann :near a:country . a:bob :near a:country . a:p1 :by a:ann .`, "a:cy": `a:cy :near a:country .`},
			"a:p1; a:p2; a:p3", viaVenue,
		},
	} {
		t.Run(name, func(t *testing.T) {
			bothWays(t, func() *testWeb { return venueWeb(test.changes) }, []string{near, by, in}, func(w *testWeb, results *lidaq.Results) {
				expect(t, results, test.answers)
				if got := w.requests(); got != test.requests {
					t.Errorf("requested %s, want %s", got, test.requests)
				}
			})
		})
	}
}

func TestADocumentDoesNotKnowTheLinksInFromOtherSites(t *testing.T) {
	web := func() *testWeb {
		return venueWeb(map[string]string{"b:country": `b:zoe :near b:country .`, "a:bob": `a:bob :near b:country .`})
	}
	bothWays(t, web, []string{"?who :near b:country .", by, in}, func(_ *testWeb, results *lidaq.Results) { expect(t, results, "a:p2") })
}

func TestOtherStartsWorkThroughEveryOperator(t *testing.T) {
	for _, parts := range [][]string{
		{near, "{ " + by + " } UNION { ?paper :editor ?who }", in},
		{"{ " + near + " } UNION { ?who :born a:country }", by, in},
		{near, "?paper :by+ ?who .", in},
		{"?paper :by/:near a:country .", in},
		{"?paper (:by|:near)+ a:country .", in},
		{near, "{ SELECT DISTINCT ?paper ?who { " + by + " } }", in},
		{near, "{ SELECT ?paper (SAMPLE(?w) AS ?who) { ?paper :by ?w } GROUP BY ?paper }", in},
		{"?who :near ?c .", "FILTER(?c = a:country)", by, in},
		{"?who :near ?c .", "VALUES ?c { a:country a:nowhere }", by, in},
		{near, by, "BIND(a:venue AS ?v) ?paper :in ?v ."},
		{near, by, `BIND(IRI(CONCAT(STR(a:), "venue")) AS ?v) ?paper :in ?v .`},
		{near + " OPTIONAL { ?who :age ?age }", by, in},
		{near + " MINUS { ?who :age ?age }", by, in},
		{"GRAPH a:ann { " + near + " }", by, in},
		{"GRAPH ?g { " + near + " }", by, in},
		{in, "FILTER EXISTS { " + near + by + " }"},
	} {
		for _, order := range []lidaq.Order{lidaq.OrderAuto, lidaq.OrderAll} {
			t.Run(fmt.Sprint(order, parts), func(t *testing.T) {
				web := func() *testWeb { return venueWeb(map[string]string{"a:country": ""}) }
				bothWays(t, web, parts, func(_ *testWeb, results *lidaq.Results) { expect(t, results, "a:p1") }, lidaq.WithOrder(order))
			})
		}
	}
}

func TestAPathBetweenTwoIRIsIsWalkedFromBoth(t *testing.T) {
	web := newWeb(map[string]string{"a:3": `a:2 :next a:3 .`, "a:2": `a:1 :next a:2 .`})
	if found, err := web.query(t, `ASK { a:1 :next+ a:3 }`).Ask(); !found || err != nil {
		t.Errorf("found: %t, error: %v", found, err)
	}
}

func TestOtherStartsWorkWithReasoning(t *testing.T) {
	for profile, changes := range map[lidaq.Profile]map[string]string{
		// The two lists name the author differently, and only her document says that they agree.
		lidaq.SameAs:     {"a:country": `a:anna :near a:country .`, "a:anna": `a:anna owl:sameAs a:ann . a:x :knows a:anna .`, "a:ann": `a:p1 :by a:ann .`},
		lidaq.SeeAlso:    {"a:country": "", "a:ann": `a:ann rdfs:seeAlso a:more .`, "a:more": `a:ann :near a:country .`},
		lidaq.RDFSDirect: {"a:country": "", "a:ann": `a:ann <v#livesIn> a:country .`, "a:v": `<v#livesIn> rdfs:subPropertyOf :near .`},
	} {
		t.Run(string(profile), func(t *testing.T) {
			want := "a:p1"
			if profile == lidaq.SameAs {
				want = "a:p1; a:p1" // once for each of the author's names
			}
			bothWays(t, func() *testWeb { return venueWeb(changes) }, []string{near, by, in},
				func(_ *testWeb, results *lidaq.Results) { expect(t, results, want) }, lidaq.WithProfile(profile))
		})
	}
}

func TestLinksGoOnFromOtherSources(t *testing.T) {
	const listed = `a:ann :near a:country ; :name "Ann" .`
	for name, other := range map[string]lidaq.Option{
		"index": lidaq.WithIndex(indexOf(t, map[string]string{"a:ann": listed})),
		"data":  lidaq.WithData(writeFile(t, "data.ttl", withPrefixes(listed))),
		"seed":  lidaq.WithSeeds(expand("a:list")),
	} {
		for _, start := range []string{near, `?who :name "Ann" .`} {
			t.Run(name+" "+start, func(t *testing.T) {
				web := func() *testWeb { return venueWeb(map[string]string{"a:country": "", "a:list": listed}) }
				bothWays(t, web, []string{start, by, "?paper :in ?venue ."},
					func(_ *testWeb, results *lidaq.Results) { expect(t, results, "a:p1") }, other, lidaq.WithTraversal(true))
			})
		}
	}
	n := newNetwork(t, listed)
	n.web = venueWeb(map[string]string{"a:country": ""})
	expect(t, n.query(`SELECT ?paper { ?paper :in ?venue ; :by ?who . `+near+` }`, n.endpoints(), lidaq.WithTraversal(true)), "a:p1")
}

func TestASilentStartHoldsNoOtherUp(t *testing.T) {
	for _, silent := range []string{"a:country", "b:country", "b:robots.txt"} {
		synctest.Test(t, func(t *testing.T) {
			country := silent[:2] + "country"
			web := venueWeb(map[string]string{"a:ann": `a:ann :near ` + country + ` .`})
			web.slow[expand(silent)] = time.Hour
			results := web.query(t, "SELECT ?paper { ?who :near "+country+" . "+by+in+" }")
			expect(t, results, "a:p1")
			if first := results.Stats().First; first > 5*time.Second {
				t.Errorf("behind %s the first answer took %v", silent, first)
			}
		})
	}
}

func TestASlowDocumentHoldsOnlyItsOwnRowsUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		web := venueWeb(nil)
		web.slow[expand("a:p1")] = 20 * time.Second
		results := web.query(t, "SELECT ?n { "+in+by+" ?who :name ?n }")
		expect(t, results, `"Ann"; "Bob"; "Cy"`)
		if first := results.Stats().First; first > time.Second {
			t.Errorf("the first answer took %v", first)
		}
	})
}

func TestTheListsOfTwoStartsAreReadInStep(t *testing.T) {
	// Each member of two clubs has three papers. Only the sixth members have one in common.
	const members, coauthor = 32, 5
	documents := map[string]string{}
	for _, club := range []string{"a:north", "a:south"} {
		for i := range members {
			member := fmt.Sprint(club, i)
			documents[club] += member + " :in " + club + " . "
			documents[member] = fmt.Sprintf("%[1]s-1 :by %[1]s . %[1]s-2 :by %[1]s . %[1]s-3 :by %[1]s . ", member)
		}
		documents[fmt.Sprint(club, coauthor)] += fmt.Sprint("a:joint :by ", club, coauthor, " .")
	}
	synctest.Test(t, func(t *testing.T) {
		results := newWeb(documents).query(t, "SELECT ?paper { ?n :in a:north . ?paper :by ?n, ?s . ?s :in a:south }", lidaq.WithDelay(time.Second))
		expect(t, results, "a:joint")
		if s := results.Stats(); s.First > 15*time.Second || s.Lookups != 2+2*members {
			t.Errorf("the first answer came after %v, and all after %d lookups", s.First, s.Lookups)
		}
	})
}

func TestGapsAreReported(t *testing.T) {
	for _, test := range []struct {
		country, query, cause string
	}{
		{"", near, "a:country has no document that describes it"},
		{noLinksIn, near + " ?who :name ?n", "a:country has a document that lists no links in"},
		{`a:ann :near a:country . a:bob :near`, near, "a:country has a document that is cut"},
		{`a:ann :near a:country .`, near, ""},
		{noLinksIn, "a:country :name ?n", ""},
		{noLinksIn, "?who a a:country", ""},
	} {
		for _, order := range []lidaq.Order{lidaq.OrderAuto, lidaq.OrderAll, lidaq.OrderStatic} {
			s := finished(t, venueWeb(map[string]string{"a:country": test.country}).query(t, "SELECT * { "+test.query+" }", lidaq.WithOrder(order)))
			if reported := s.Gaps == 1 && strings.Contains(s.Reach, "--index"); reported != (test.cause != "") || !strings.Contains(s.Reach, test.cause) {
				t.Errorf("%s, %s: %d gaps and %q, want %q", order, test.query, s.Gaps, s.Reach, test.cause)
			}
		}
	}
	// The other start has settled the question.
	if s := finished(t, venueWeb(map[string]string{"a:country": ""}).query(t, "SELECT * { "+near+by+in+" }")); s.Gaps != 0 || s.Reach != "" {
		t.Errorf("%d gaps and %q", s.Gaps, s.Reach)
	}
}

func finished(t *testing.T, results *lidaq.Results) lidaq.Stats {
	t.Helper()
	if _, err := collect(results); err != nil {
		t.Fatal(err)
	}
	return results.Stats()
}

func TestThePlannerSaysWhy(t *testing.T) {
	var decisions []string
	observer := lidaq.WithObserver(lidaq.Observer{Decision: func(message string) { decisions = append(decisions, message) }})
	finished(t, venueWeb(nil).query(t, "SELECT * { "+in+by+near+" }", observer))
	want := "starting from ?who :near a:country, which lists 1: that is the cheapest way on, where ?paper :in a:venue lists 3"
	if !slices.Equal(decisions, []string{want}) {
		t.Errorf(" got %q\nwant %q", decisions, want)
	}
	for text, has := range map[string]bool{`?s :name "Ann"`: false, `?s a :Person`: false, near: true, `VALUES ?s { a:1 a:2 } ?s ?p ?o`: true} {
		if plan := venueWeb(nil).query(t, "ASK { "+text+" }").Explain(); strings.Contains(plan, "No start") == has {
			t.Errorf("the plan of %s is:\n%s", text, plan)
		}
	}
}

func TestAnEqualityFilterIsAConstantForTheIndex(t *testing.T) {
	documents := map[string]string{"a:seven": `a:seven :size 07 .`}
	for i := range 20 {
		documents[fmt.Sprint("a:", i)] = fmt.Sprintf(`a:%d :name "n%[1]d" ; :size %[1]d .`, i)
	}
	index := lidaq.WithIndex(indexOf(t, documents))
	for group, want := range map[string]struct {
		answers  string
		requests int
	}{
		`?x :name ?n FILTER(?n = "n1")`:                             {"a:1", 1},
		`?x :size ?s ; :name ?n FILTER("n1" = ?n && ?s > 0)`:        {"a:1", 1},
		`?x :size ?s ; :name ?n FILTER(?n IN ("n1", "n2"))`:         {"a:1; a:2", 2},
		`?x :name ?n FILTER(?n = "n1" || ?n = "n2")`:                {"a:1; a:2", 2},
		`{ ?x :name ?n } UNION { ?x :nick ?n } FILTER(?n = "n1")`:   {"a:1", 1},
		`BIND("n1" AS ?n) ?x :size ?s ; :name ?n`:                   {"a:1", 1},
		`?x :size 1 . ?y :name ?m BIND("n2" AS ?n) ?y :name ?n`:     {"a:1", 2},
		`?x :size ?s FILTER(sameTerm(?s, 7))`:                       {"a:7", 1},
		`?x :size ?s FILTER(?s = 7)`:                                {"a:7; a:seven", 21}, // a number has many spellings
		`?x :size 1 OPTIONAL { ?x :name ?n } FILTER(?n = "n2")`:     {"", 1},
		`?x :size 1 OPTIONAL { ?x :name ?n FILTER(?n = "n2") }`:     {"a:1", 1},
		`?x :size 1 FILTER NOT EXISTS { ?x :name ?n } FILTER(true)`: {"", 1},
	} {
		results := newWeb(documents).query(t, "SELECT ?x { "+group+" }", index)
		expect(t, results, want.answers)
		if got := results.Stats().Lookups; got != want.requests {
			t.Errorf("%s takes %d lookups, want %d", group, got, want.requests)
		}
	}
}

func TestLargeQueries(t *testing.T) {
	// Each layer's two variables are joined to both of the next, which makes 2^n routes.
	layers := func(n int) string {
		return "SELECT DISTINCT ?x0 { ?x0 :link a:1 . " + repeat(n, "?x%[1]d :link ?l%[1]d, ?r%[1]d . ") + func() (text string) {
			for i := range n {
				text += fmt.Sprintf("?l%d :link ?x%d . ?r%[1]d :link ?x%[2]d . ", i, i+1)
			}
			return text
		}() + "?any :link ?x1 }"
	}
	web := func() *testWeb { return newWeb(map[string]string{"a:1": `a:1 :link a:1 .`}) }
	expect(t, web().query(t, layers(50)), "a:1")
	expect(t, web().query(t, layers(5), lidaq.WithOrder(lidaq.OrderAll)), "a:1")
	_, err := newEngine(t).Query(t.Context(), withPrefixes(layers(50)), lidaq.WithOrder(lidaq.OrderAll))
	if !errors.Is(err, lidaq.ErrOption) || !strings.Contains(err.Error(), "at most 24 joined patterns in a group, and this query has 202") {
		t.Errorf("the error is %v", err)
	}
}

// Release 9904e8b made testdata/static-v1.warc.gz on venueWeb, where it went by the venue.
// Never write it anew.
func TestARecordingOfVersion1ReplaysWithItsPlanner(t *testing.T) {
	results := query(t, newEngine(t, lidaq.WithReplay("testdata/static-v1.warc.gz")), withPrefixes("SELECT ?paper { "+in+by+near+" }"))
	expect(t, results, "a:p1")
	if s := results.Stats(); len(s.Failures) > 0 || s.Lookups != 8 {
		t.Errorf("%+v", s)
	}
}
