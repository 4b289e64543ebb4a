"""Queries an endpoint with SPARQLWrapper, in each way that it can."""

import sys

from SPARQLWrapper import CSV, JSON, POST, POSTDIRECTLY, XML, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

endpoint, token, authors = sys.argv[1:]


def run(query, format=XML, method=None, encoding=None):
    client = SPARQLWrapper(endpoint, returnFormat=format)
    client.setCredentials("anyone", token)
    client.setQuery(query)
    if method:
        client.setMethod(method)
    if encoding:
        client.setRequestMethod(encoding)
    return client.queryAndConvert()


def show(label, names):
    print(label, ", ".join(names))


for label, *how in [("GET",), ("form", POST), ("direct", POST, POSTDIRECTLY)]:
    rows = run(authors, JSON, *how)["results"]["bindings"]
    show(label + " JSON", (row["name"]["value"] for row in rows))
show("XML", (e.firstChild.data for e in run(authors).getElementsByTagName("literal")))
show("CSV", run(authors, CSV).decode().splitlines()[1:])
print("ASK", run("ASK { { %s } }" % authors, JSON)["boolean"])
show("CONSTRUCT", sorted(run("CONSTRUCT { [] foaf:name ?name } { { %s } }" % authors).objects()))
try:
    run("SELECT {")
except QueryBadFormed:
    print("bad query refused")
