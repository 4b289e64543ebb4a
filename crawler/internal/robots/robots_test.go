package robots

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

const agent = "lidaq/1.0 (+mailto:me@example.org)"

// parse reads a file written with "; " for a new line.
func parse(file string) *Rules {
	return Parse([]byte(strings.ReplaceAll(file, "; ", "\n")), agent)
}

func TestAllows(t *testing.T) {
	const all = "User-agent: *; "
	tests := []struct{ name, file, allowed, forbidden string }{
		{"empty file", "", "/ /a", ""},
		{"empty rule", all + "Disallow:", "/ /a", ""},
		{"prefix", all + "Disallow: /a", "/ /A /b/a", "/a /ab /a/b /a?b"},
		{"lone star", all + "Disallow: *", "", "/ /a"},
		{"root only", all + "Disallow: /; Allow: /$", "/", "/x/ /x /?q"},
		{"match from the start", all + "Disallow: /a*b", "/x/ab /a /^ab", "/ab /a/x/bc"},
		{"end anchor", all + "Disallow: /*.gif$", "/a.gifs /agif", "/a.gif /a.gif.gif"},
		{"longer wins", all + "Allow: /*b; Disallow: /abc", "/ab", "/abc"},
		{"Allow wins a tie", all + "Disallow: /a; Allow: /a", "/a", ""},
		{"escaped ASCII", all + "Disallow: /%61; Disallow: /b", "/c", "/a /%61 /%62"},
		{"raw UTF-8", all + "Disallow: /é", "/e", "/%C3%A9 /%c3%a9 /é"},
		{"lower-case escape", all + "Disallow: /%c3%a9", "/e", "/%C3%A9"},
		{"escaped slash", all + "Disallow: /a%2fb", "/a/b", "/a%2Fb"},
		{"escaped operators", all + "Disallow: /a%2A; Disallow: /b%24; Disallow: /c$d", "/ax /b /c", "/a* /b$ /c$d"},
		{"bare percent", all + "Disallow: /5%", "/5", "/5% /5%25"},
		{"URL in a query", all + "Disallow: /a?u=http://b", "/a?u=c", "/a?u=http://b /a?u=http%3A%2F%2Fb"},
		{"wildcard into a query", all + "Disallow: /*x%3A; Disallow: /*y:", "/?x", "/?x%3A /?y:"},
		{"space before the colon", all + "Disallow : /a", "/b", "/a"},
		{"comment", all + "Disallow: /a#note", "/b", "/a"},
		{"bad Crawl-delay", all + "Crawl-delay: 1s; Disallow: /a", "/b", "/a"},
		{"rule before any group", "Disallow: /b; " + all + "Disallow: /a", "/b", "/a"},
		{"HTML", "<html><p style=\"a:b\">; " + all + "Disallow: /a; </html>", "/b", "/a"},
		{"mark and line ends", "\uFEFFUSER-AGENT: *\rdisallow: /a\r\nDisallow: /\xff", "/b", "/a /%FF"},
		{"part of the token", "User-agent: li; User-agent: lidaq2; Disallow: /", "/a", ""},
		{"token with a version", "User-agent: LiDaQ/0.1; Disallow: /", "", "/a"},
		{"Crawl-delay among agents", "User-agent: lidaq; Crawl-delay: 1; User-agent: b; Disallow: /a", "/b", "/a"},
		{"last group without rules", all + "Disallow: /; User-agent: lidaq", "/a", ""},
		{"empty rule ends the agents", "User-agent: lidaq; Disallow:; " + all + "Disallow: /", "/a", ""},
		{"groups merge", "User-agent: lidaq; Disallow: /a; " + all + "Disallow: /b; User-agent: lidaq; " + all + "Disallow: /c", "/b", "/a /c"},
		{"robots.txt itself", all + "Disallow: /", "/robots.txt", "/robots ?q"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			rules := parse(test.file)
			for want, paths := range map[bool]string{true: test.allowed, false: test.forbidden} {
				for path := range strings.FieldsSeq(paths) {
					if got, rule := rules.Allows(path); got != want {
						t.Errorf("Allows(%q) = %v by %q", path, got, rule)
					}
				}
			}
		})
	}
}

func TestDecidingLine(t *testing.T) {
	rules := parse("User-agent: *; disallow : /admin/ # no; allow:/admin/*.ttl")
	for path, want := range map[string]string{"/admin/a": "Disallow: /admin/", "/admin/a.ttl": "Allow: /admin/*.ttl", "/a": ""} {
		if _, got := rules.Allows(path); got != want {
			t.Errorf("%s is decided by %q, want %q", path, got, want)
		}
	}
}

func TestCrawlDelay(t *testing.T) {
	for file, want := range map[string]time.Duration{
		"User-agent: *; Crawl-delay: 0.5":                                             500 * time.Millisecond,
		"User-agent: *; Crawl-delay: 3; Crawl-delay: 2":                               3 * time.Second,
		"User-agent: *; Crawl-delay: 1e300":                                           maxDelay,
		"User-agent: *; Crawl-delay: 1s; Crawl-delay: -1; Crawl-delay: NaN":           0,
		"User-agent: other; Crawl-delay: 9; User-agent: *; Disallow: /a":              0,
		"User-agent: *; Crawl-delay: 9; Disallow:; User-agent: lidaq; Crawl-delay: 1": time.Second,
	} {
		if got := parse(file).CrawlDelay(); got != want {
			t.Errorf("%s: delay %v, want %v", file, got, want)
		}
	}
}

func TestNilRules(t *testing.T) {
	var rules *Rules
	if ok, _ := rules.Allows("/a"); !ok || rules.CrawlDelay() != 0 {
		t.Error("nil rules restrict something")
	}
}

func TestLineCutByMaxSizeIsDropped(t *testing.T) {
	head, kept := "User-agent: *\nDisallow: /\n#", "\nAllow: /"
	file := head + strings.Repeat("x", MaxSize-len(head)-len(kept)) + kept + "public\nAllow: /a\n"
	for _, body := range []string{file, file[:MaxSize]} {
		if ok, rule := Parse([]byte(body), agent).Allows("/a"); ok {
			t.Errorf("with %d bytes, /a is allowed by %q", len(body), rule)
		}
	}
}

// generated returns a file of n rules, each made by format from its number.
func generated(n int, format string) *Rules {
	file := []byte("User-agent: *\n")
	for i := range n {
		file = fmt.Appendf(file, "Disallow: "+format+"\n", i)
	}
	return Parse(file, agent)
}

func hostile() (*Rules, string) {
	return generated(5000, "/*aaaaa"+strings.Repeat("*a", 30)+"*%d"), "/" + strings.Repeat("a", 2000)
}

func TestStepLimit(t *testing.T) {
	rules, path := hostile()
	if ok, rule := rules.Allows(path); ok || !strings.Contains(rule, "steps") {
		t.Errorf("hostile wildcards give %v by %q", ok, rule)
	}
	if ok, rule := generated(15000, "/*/page%d/*.html").Allows(path); !ok {
		t.Errorf("many plain wildcards forbid a long path by %q", rule)
	}
}

// glob is the slow and plain meaning of a pattern.
func glob(pattern, path string) bool {
	switch {
	case pattern == "":
		return true
	case pattern == "$":
		return path == ""
	case pattern[0] == '*':
		return glob(pattern[1:], path) || path != "" && glob(pattern, path[1:])
	}
	return path != "" && path[0] == pattern[0] && glob(pattern[1:], path[1:])
}

// FuzzParse also checks the shortcuts and the library against glob.
func FuzzParse(f *testing.F) {
	f.Add("Disallow: /a*b$", "/a/b")
	f.Add("Allow: /*?u=%2f*é\nDisallow: *\nCrawl-delay: 2", "/^?u=/é")
	f.Fuzz(func(t *testing.T, file, path string) {
		rules := Parse([]byte("User-agent: *\n"+file), agent)
		if ok, rule := rules.Allows(path); !ok && rule == "" || rules.CrawlDelay() < 0 {
			t.Fatalf("Allows gives %v by %q; delay %v", ok, rule, rules.CrawlDelay())
		}
		for _, r := range rules.rules {
			target := newTarget(path)
			if len(target.path) > 40 || len(r.pattern) > 100 || strings.Count(r.pattern, "*") > 4 {
				continue
			}
			spelling := target.path
			if r.hasQuery {
				spelling = target.forQueryRules
			}
			if got := target.matches(&r); got != glob(r.pattern, spelling) {
				t.Fatalf("%q against %q gives %v", r.pattern, spelling, got)
			}
		}
	})
}

func BenchmarkAllows(b *testing.B) {
	run := func(name string, rules *Rules, path string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				rules.Allows(path)
			}
		})
	}
	run("5000 prefixes", generated(5000, "/page/%d/"), "/resource/Berlin")
	run("5000 wildcards", generated(5000, "/*/page%d/*.html"), "/resource/Berlin")
	rules, path := hostile()
	run("hostile", rules, path)
}
