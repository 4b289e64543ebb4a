package fedbench

// The namespaces of the queries and of the generated Web.
const (
	dbr      = "http://dbpedia.org/resource/"
	dbo      = "http://dbpedia.org/ontology/"
	dbp      = "http://dbpedia.org/property/"
	category = dbr + "Category:"
	dcterms  = "http://purl.org/dc/terms/"
	dogfood  = "http://data.semanticweb.org/"
	drugbank = "http://www4.wiwiss.fu-berlin.de/drugbank/resource/"
	foaf     = "http://xmlns.com/foaf/0.1/"
	geo      = "http://www.geonames.org/ontology#"
	geonames = "http://sws.geonames.org"
	nytimes  = "http://data.nytimes.com/"
	skos     = "http://www.w3.org/2004/02/skos/core#"
	swc      = dogfood + "ns/swc/ontology#"
	swrc     = "http://swrc.ontoware.org/ontology#"
)

// The things that the queries start from.
const (
	posters         = dogfood + "conference/iswc/2008/poster_demo_proceedings"
	eswc2010        = dogfood + "conference/eswc/2010"
	singer          = dbr + "Michael_Jackson"
	italy           = dbr + "Italy"
	germany         = geonames + "/2921044/"
	micronutrient   = drugbank + "drugcategory/micronutrient"
	worldCupWinners = category + "FIFA_World_Cup-winning_countries"
	managersName    = "Luiz Felipe Scolari"
	chancellors     = category + "Chancellors_of_Germany"
	club            = dbr + "Eintracht_Frankfurt"
)

const prologue = `PREFIX dbo: <` + dbo + `>
PREFIX drugbank: <` + drugbank + `drugbank/>
PREFIX geo: <` + geo + `>
PREFIX nytimes: <` + nytimes + `elements/>
PREFIX swc: <` + swc + `>
PREFIX swrc: <` + swrc + `>
`

type query struct{ name, shape, about, patterns string }

func (q query) text() string { return prologue + "SELECT DISTINCT * WHERE {" + q.patterns + "\n}\n" }

// queries returns FedBench's Linked Data queries, as the paper's appendix A amends them.
func queries() []query {
	return []query{
		{"LD1", "path", "authors of ISWC 2008 posters and demos", `
			?paper swc:isPartOf <` + posters + `> .
			?paper swrc:author ?p .
			?p rdfs:label ?n`},
		{"LD2", "path", "authors of ESWC 2010 papers", `
			?proceedings swc:relatedToEvent <` + eswc2010 + `> .
			?paper swc:isPartOf ?proceedings .
			?paper swrc:author ?p`},
		{"LD3", "hybrid", "aliases of the authors of ISWC 2008 posters and demos", `
			?paper swc:isPartOf <` + posters + `> .
			?paper swrc:author ?p .
			?p owl:sameAs ?x ; rdfs:label ?n`},
		{"LD4", "cycle", "ESWC 2010 authors who had a role there", `
			?role swc:isRoleAt <` + eswc2010 + `> .
			?role swc:heldBy ?p .
			?paper swrc:author ?p .
			?paper swc:isPartOf ?proceedings .
			?proceedings swc:relatedToEvent <` + eswc2010 + `>`},
		{"LD5", "star", "albums by Michael Jackson", `
			?a dbo:artist <` + singer + `> .
			?a rdf:type dbo:Album .
			?a foaf:name ?n`},
		{"LD6", "path", "locations of films by Italian directors", `
			?director dbo:nationality <` + italy + `> .
			?film dbo:director ?director .
			?x owl:sameAs ?film .
			?x foaf:based_near ?y .
			?y geo:officialName ?n`},
		{"LD7", "star", "parts of Germany", `
			?x geo:parentFeature <` + germany + `> .
			?x geo:name ?n`},
		{"LD8", "hybrid", "micronutrients and their aliases", `
			?drug drugbank:drugCategory <` + micronutrient + `> .
			?drug drugbank:casRegistryNumber ?id .
			?drug owl:sameAs ?s .
			?s foaf:name ?o .
			?s dcterms:subject ?sub`},
		{"LD9", "path", "World Cup winners under one manager", `
			?x dcterms:subject <` + worldCupWinners + `> .
			?p dbo:managerClub ?x .
			?p foaf:name "` + managersName + `"@en`},
		{"LD10", "path", "German chancellors in the New York Times", `
			?n dcterms:subject <` + chancellors + `> .
			?n owl:sameAs ?p2 .
			?p2 nytimes:latest_use ?u`},
		{"LD11", "hybrid", "birthplaces of Eintracht Frankfurt's players", `
			?x dbo:team <` + club + `> .
			?x rdfs:label ?y .
			?x dbo:birthDate ?d .
			?x dbo:birthPlace ?p .
			?p rdfs:label ?l`},
	}
}
