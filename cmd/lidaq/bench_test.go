package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBenchAndPublishExitCodes(t *testing.T) {
	t.Chdir(t.TempDir())
	const quad = `<http://a.example/it> <http://a.example/p> "o" <http://a.example/it> .`
	if err := os.WriteFile("crawl.nq", []byte(quad), 0o600); err != nil {
		t.Fatal(err)
	}
	const small = "bench fedbench --corpus crawl.nq --queries LD1 --profiles core --out out"
	for _, c := range []struct {
		args string
		want int
	}{
		{"bench", exitUsage},
		{"bench nonesuch --out out", exitUsage},
		{"bench fedbench", exitUsage},
		{"bench fedbench --out out --queries LD12", exitUsage},
		{"bench fedbench --out out --runs 0", exitUsage},
		{"bench fedbench --out out --corpus absent.nq", exitFailed},
		{small, exitOK},
		{small + " --shortcuts", exitUsage},
		{small + " --shortcuts --restart", exitOK},
		{"publish absent.nq", exitFailed},
		{"publish crawl.nq --faults 5", exitUsage},
	} {
		if got := run(strings.Fields(c.args)); got != c.want {
			t.Errorf("lidaq %s exits with %d, want %d", c.args, got, c.want)
		}
	}
	if report, err := os.ReadFile(filepath.Join("out", "report.html")); !strings.Contains(string(report), "shortcuts on") {
		t.Errorf("the report is %q, %v", report, err)
	}
}
