package weburl

import (
	"net/url"
	"slices"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct{ iri, request, key string }{
		{"HTTP://A.org:80", "http://a.org/", ""},
		{"https://a.org:0443?q#f", "https://a.org/?q", ""},
		{"https://u:p@w@a.org:80/a@b", "https://a.org:80/a@b", ""},
		{"http://bücher.org/é's 100%", "http://xn--bcher-kva.org/%C3%A9's%20100%25", ""},
		{"http://a.org/%c3%a9%7e%2f", "http://a.org/%c3%a9%7e%2f", "http://a.org/%C3%A9~%2F"},
		{"http://a_b.org//x/./y/../z?/../", "http://a_b.org//x/z?/../", ""},
		{"http://[2001:DB8:0::1]:81/", "http://[2001:db8::1]:81/", ""},
	} {
		if c.key == "" {
			c.key = c.request
		}
		if u, err := Parse(c.iri); err != nil || u.Request != c.request || u.Key != c.key {
			t.Errorf("%s: got %+v, %v", c.iri, u, err)
		}
	}
	for _, bad := range []string{"", "urn:a", "file:///a", "http:a", "http:a//b", "http://", "http://a b/", "http://a:99999/", "http://[x]/", "http://./"} {
		if u, err := Parse(bad); err == nil {
			t.Errorf("%q: got %+v", bad, u)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("http://u@bücher.org:81/a/../é%2f%?q=[%zz]#f")
	f.Fuzz(func(t *testing.T, text string) {
		u, err := Parse(text)
		if err != nil {
			return
		}
		if parsed, err := url.Parse(u.Request); err != nil || parsed.String() != u.Request || parsed.Hostname() != u.Host {
			t.Fatalf("net/url reads %+v as %v, %v", u, parsed, err)
		}
		for _, spelling := range []string{u.Spelled, u.Request} {
			if again, err := Parse(spelling); err != nil || again.Key != u.Key {
				t.Fatalf("%+v parses again as %+v, %v", u, again, err)
			}
		}
		Respellings(text)
	})
}

func TestLinks(t *testing.T) {
	var got []string
	for link := range Links([]string{
		`<a,1>; title="x, <y>; \"z"; REL="meta Alternate"; type="Text/Turtle;charset=utf-8", <b>;rel=next`,
		`<c>; rel=alternate; anchor="#other", junk, <d> ; rel = alternate, <open`,
	}) {
		if link.Is("alternate") {
			got = append(got, link.Target+" "+link.Type)
		}
	}
	if want := []string{"a,1 text/turtle", "d "}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzLinks(f *testing.F) {
	f.Add(`<a>; rel="x\"", <b>;type=c`)
	f.Fuzz(func(t *testing.T, value string) {
		if links := slices.Collect(Links([]string{value})); 2*len(links) > len(value) {
			t.Errorf("%d links in %q", len(links), value)
		}
	})
}
