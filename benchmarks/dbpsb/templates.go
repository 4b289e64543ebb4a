package dbpsb

import "strings"

// A template is a query of the benchmark, as section 8.4 of the link-traversal
// paper gives it. Each parameter stands in its patterns between %% marks.
type template struct {
	name, selection, patterns string
	parameters                []string
}

func templates() []template {
	return []template{
		{"DB1", "DISTINCT ?var1", `
  %%var%% rdf:type ?var1 .
`, []string{"var"}},
		{"DB4", "?var5 ?var6 ?var9 ?var8 ?var4", `
  { %%var%% ?var5 ?var6 . ?var6 foaf:name ?var8 . }
  UNION
  { ?var9 ?var5 %%var%% ; foaf:name ?var4 . }
`, []string{"var"}},
		{"DB5", "DISTINCT ?var3 ?var4 ?var5", `
  { ?var3 dbpp:series %%var1%% ; foaf:name ?var4 ; rdfs:comment ?var5 ; rdf:type %%var0%% . }
  UNION
  { ?var3 dbpp:series ?var8 . ?var8 dbpp:redirect %%var1%% .
    ?var3 foaf:name ?var4 ; rdfs:comment ?var5 ; rdf:type %%var0%% . }
`, []string{"var0", "var1"}},
		{"DB13", "*", `
  { %%var%% rdfs:comment ?var0 . FILTER (lang(?var0) = "en") }
  UNION
  { %%var%% foaf:depiction ?var1 }
  UNION
  { %%var%% foaf:homepage ?var2 }
`, []string{"var"}},
		{"DB17", "DISTINCT ?var2 ?var3", `
  { ?var2 dcterms:subject %%var%% . }
  UNION
  { ?var2 dcterms:subject dbpcat:Prefectures_in_France . }
  UNION
  { ?var2 dcterms:subject dbpcat:German_state_capitals . }
  ?var2 rdfs:label ?var3 .
  FILTER (lang(?var3) = "fr")
`, []string{"var"}},
	}
}

const prologue = `PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX dcterms: <http://purl.org/dc/terms/>
PREFIX dbpp: <http://dbpedia.org/property/>
PREFIX dbpcat: <http://dbpedia.org/resource/Category:>
`

// instance returns the query with a term, in SPARQL's spelling, for each parameter.
func (t template) instance(terms []string) string { return t.query(t.selection, terms) }

// candidates returns the query whose answers are the terms that give an instance an answer.
func (t template) candidates() string {
	variables := make([]string, len(t.parameters))
	for i, parameter := range t.parameters {
		variables[i] = "?" + parameter
	}
	return t.query("DISTINCT "+strings.Join(variables, " "), variables)
}

func (t template) query(selection string, terms []string) string {
	var pairs []string
	for i, parameter := range t.parameters {
		pairs = append(pairs, "%%"+parameter+"%%", terms[i])
	}
	return prologue + "SELECT " + selection + " WHERE {" + strings.NewReplacer(pairs...).Replace(t.patterns) + "}\n"
}

func templateNames() []string {
	var names []string
	for _, t := range templates() {
		names = append(names, t.name)
	}
	return names
}
