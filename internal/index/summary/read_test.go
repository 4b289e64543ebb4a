package summary

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lidaq/lidaq/internal/testkit/shared"
)

// Files of version 1 are kept by users: its text and its hashes never change.
func TestVersion1(t *testing.T) {
	const golden = "testdata/version1.ttl"
	triples := triplesOf(t, shared.Text(t, "testdata/data.ttl"))
	built := build(t, triples, Options{Sketch: 2})
	if got := encode(t, built); got != shared.Text(t, golden) {
		t.Errorf("not as in %s:\n%s", golden, got)
	}
	read, err := Read(golden)
	if err != nil {
		t.Fatal(err)
	}
	if encode(t, read) != shared.Text(t, golden) || read.Endpoint != testEndpoint || read.Triples() != len(triples) {
		t.Errorf("read as %+v", read)
	}
	slices.Reverse(triples)
	if again := build(t, slices.Concat(triples, triples), Options{Sketch: 2}); !reflect.DeepEqual(again, built) {
		t.Error("the order or the repetition of triples changes the summary")
	}
}

func TestResavedFiles(t *testing.T) {
	good := shared.Text(t, "testdata/version1.ttl")
	var zipped strings.Builder
	w := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(w, good); err != nil || w.Close() != nil {
		t.Fatal("compressing failed")
	}
	for name, text := range map[string]string{"on Windows": "\ufeff" + strings.ReplaceAll(good, "\n", "\r\n"), "gzipped": zipped.String()} {
		if s, err := decode(strings.NewReader(text)); err != nil || encode(t, s) != good {
			t.Errorf("%s: read as %+v, with the error %v", name, s, err)
		}
	}
}

func TestASummaryOfASummaryIsReadBack(t *testing.T) {
	text := encode(t, build(t, triplesOf(t, shared.Text(t, "testdata/version1.ttl")), Options{}))
	if s, err := decode(strings.NewReader(text)); err != nil || encode(t, s) != text {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestMalformedFiles(t *testing.T) {
	good := shared.Text(t, "testdata/version1.ttl")
	for _, test := range []struct{ old, new, want string }{
		{good, "", "not a summary"},
		{good, "<html>", "line 1"},
		{"terms#Address", "terms#Addr\xe9ss", "not valid UTF-8"},
		{"s:version 1", "s:version 2 ; s:other 1", "it has version 2"},
		{"s:version 1", `s:version "one"`, "the version of _:summary is not an integer"},
		{good[strings.LastIndex(good, "_:summary"):], "", "cut short"},
		{"s:level 0", "s:level 0, 1", "but was written with"},
		{"s:level 0", "s:level 33", "the level of _:d0 is not an integer from 0 to 32"},
		{"s:level 0", "s:other 0", "the level of _:d0 is missing"},
		{"<" + testEndpoint, "<file:///x", "not an HTTP URL"},
		{`s:domain "http://b.example"`, `s:domain "http://a.example"`, "has a level already"},
		{`s:hash "http://b.example`, `s:hash "http://c.example`, "domain that has no level"},
		{`s:kind "blank"`, `s:kind "odd"`, "is none of"},
		{`s:kind "blank"`, `s:other "blank"`, "neither a hash nor a kind"},
		{"s:concept <http://a.example/terms#Address>", "s:concept 1", "is not an IRI"},
		{"s:predicate <http://a.example/terms#age>", "s:predicate <urn:x>", "has no edges"},
		{"s:predicate <http://a.example/terms#age>", "s:other 1", "terms#age> has no capability"},
		{"s:triples 3", "s:triples 1", "fewer than its strata count"},
		{"s:subjectSelectivity 1e+00", `s:subjectSelectivity "NaN"`, "is not a number"},
		{`s:sketch "tOTobefIt7E="`, `s:sketch "AA=="`, "64-bit numbers"},
		{`s:sketch "tOTobefIt7E="`, `s:sketch ""`, "is empty"},
		{`s:sketch "lMK8qWWlz6yXmj4styKjEQ=="`, `s:sketch "` + strings.Repeat("A", 64) + `"`, "does not fit"},
		{`s:checksums "`, `s:checksums "` + strings.Repeat("A", 32), "are not 16 pairs"},
		{"s:stratumOf <http://a.example/terms#age>", "s:stratumOf <urn:x>", "has no edges"},
		{"s:stratumOf <http://a.example/terms#age>", "s:stratumOf <http://a.example/terms#knows>", "two strata of the same subjects"},
		{`s:subjects "urn:isbn"`, `s:subjects "tag:x"`, "domain that has no level"},
	} {
		path := filepath.Join(t.TempDir(), "bad.ttl")
		if err := os.WriteFile(path, []byte(strings.Replace(good, test.old, test.new, 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want the file's name and %q", test.new, err, test.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(shared.Text(f, "testdata/version1.ttl"))
	block := blockOf(f, "?s ?p ?o . ?o ?q ?s . ?s a ?c")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := decode(strings.NewReader(text))
		if err != nil {
			return
		}
		other, err := Read("testdata/version1.ttl")
		if err != nil {
			t.Fatal(err)
		}
		a := NewFederation([]*Summary{s, other}).Analyse(block)
		for i, sources := range a.Sources {
			if kept, skipped := a.Rank(i, 0, 0); len(kept) == 0 || len(kept)+len(skipped) != len(sources) {
				t.Errorf("of %v, kept %v and skipped %v", sources, kept, skipped)
			}
		}
	})
}
