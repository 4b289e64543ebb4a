package duplicates

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lidaq/lidaq/internal/bench/benchtest"
)

func TestSmallSlicesAreSkippedExactly(t *testing.T) {
	var quads strings.Builder
	for i := range 30 {
		fmt.Fprintf(&quads, "<http://a.example/%d> <http://a.example/next> <http://a.example/%d> <http://a.example/> .\n", i, i+1)
		fmt.Fprintf(&quads, "<http://a.example/%d> <http://a.example/p%d> \"x\" <http://a.example/> .\n", i, i/12)
		fmt.Fprintf(&quads, "<http://a.example/%d> <http://a.example/blank> _:b <http://a.example/> .\n", i)
	}
	path := filepath.Join(t.TempDir(), "quads.nq")
	if err := os.WriteFile(path, []byte(quads.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	out := benchtest.Run(t, Experiment(), "--corpus", path, "--per-shape", "1")
	total := regexp.MustCompile(`\| all \| measured .* \| ([\d.]+)% \| ([\d.]+)% \| 100% \|`).FindStringSubmatch(out.Markdown)
	if total == nil || total[1] == "0" || total[1] != total[2] || !strings.Contains(out.Markdown, "The 60 distinct triples") {
		t.Errorf("not all that is redundant was skipped at full recall:\n%s", out.Markdown)
	}
	if want := []string{"S-2: the data supplies 0 of the 1 queries asked for"}; !slices.Equal(out.Warnings, want) {
		t.Errorf("warnings: %q", out.Warnings)
	}
}

func TestLayouts(t *testing.T) {
	const n = 91122
	for _, l := range layouts() {
		holders := l.place(n, rand.New(rand.NewPCG(1, 1)))
		counts := map[sliceSet]int{}
		for _, h := range holders {
			counts[h]++
		}
		sizes := slices.Sorted(maps.Values(counts))
		if len(holders) != n || len(sizes) != sliceCount || sizes[sliceCount-1]-sizes[0] > 1500 {
			t.Errorf("%s: %d triples in slices of %v", l, len(holders), sizes)
		}
		if most := mostHeld(holders, allSlices); slices.Index(most[:], n) != sliceCount-l.duplicated {
			t.Errorf("%s: the best choices hold %v", l, most)
		}
	}
}
