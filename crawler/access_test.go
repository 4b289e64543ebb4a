package crawler_test

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/lidaq/lidaq/crawler"
)

func TestPrivateAddressesNeedTrust(t *testing.T) {
	w := &web{pages: pages{"*": fresh(itself)}}
	url := listen(t, w) + "/doc"
	c := newCrawler(t, crawler.Config{CacheDir: t.TempDir()})
	start(t, c, crawler.Options{Named: []string{url}}).expect(map[string]string{url: url})
	start(t, c, crawler.Options{AllowPrivate: true}).expect(map[string]string{url: url})
	start(t, c, crawler.Options{}).expect(map[string]string{url: "private_address"})
	equal(t, "requests", len(w.log("")), 2)
}

func TestProxyServesLoopbackTargets(t *testing.T) {
	target := &web{}
	url := listen(t, target) + "/doc"
	c, _ := overLoopback(t, crawler.Config{}, pages{url: itself})
	start(t, c, crawler.Options{AllowPrivate: true}).expect(map[string]string{url: url})
	equal(t, "requests past the proxy", len(target.log("")), 0)
}

func TestCredentialsStayWithTheirOrigin(t *testing.T) {
	dir := t.TempDir()
	w := &web{pages: pages{
		"*":                 fresh(with("Set-Cookie", "id=secret", itself)),
		"http://x.org/away": fresh(redirect("http://web:secret@sub.x.org/doc")),
	}}
	c := newCrawler(t, crawler.Config{
		Proxy:    strings.Replace(listen(t, w), "//", "//proxy:secret@", 1),
		Headers:  map[string]http.Header{"HTTP://X.org:80": {"x-key": {"secret"}}},
		CacheDir: dir, Record: filepath.Join(dir, "run.warc"),
	})
	var mu sync.Mutex
	var seen []any
	const named = "http://user:secret@y.org/doc"
	r := start(t, c, crawler.Options{Named: []string{named}, Observe: func(r crawler.Request) {
		mu.Lock()
		defer mu.Unlock()
		seen = append(seen, r)
	}}).expect(map[string]string{
		"http://x.org/doc": "http://x.org/doc", "http://x.org/away": "http://sub.x.org/doc", named: "http://y.org/doc",
		"http://user:secret@z.org/a.png": "not_rdf", "ftp://user:secret@z.org/": "bad_url",
	})
	for _, result := range r.results {
		seen = append(seen, result.Failure, result.NearMiss)
	}
	start(t, c, crawler.Options{Anonymous: true}).look("http://x.org/doc").wait()
	var sent []string
	for _, url := range []string{"//x.org/doc", "sub.x.org/doc", "y.org/doc"} {
		for _, h := range w.log(url) {
			sent = append(sent, h.header.Get("X-Key")+h.header.Get("Authorization"))
		}
	}
	equal(t, "credentials sent", strings.Join(sent, ","), "secret,,,Basic dXNlcjpzZWNyZXQ=")
	equal(t, "Close", c.Close(), nil)
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		data, _ := os.ReadFile(path)
		seen = append(seen, string(data))
		return nil
	})
	text := fmt.Sprint(seen, r.quads)
	contains(t, text, "WARC-Target-URI")
	if strings.Contains(text, "secret") || strings.Contains(text, "Basic") {
		t.Errorf("credentials leaked:\n%s", text)
	}
}
