package sparql

import (
	"strings"
	"testing"

	"github.com/lidaq/lidaq/rdf"
)

func TestTableLayout(t *testing.T) {
	for _, test := range []struct {
		name  string
		width int
		rows  []string // cells between spaces, or "" for a Flush
		want  string
	}{
		{"no rows", 0, nil, `
a  b
-  -
`},
		{"wide characters", 0, []string{"", "日本語 x", "e\u0301 y"}, `
a         b
--------  ---
_:日本語  _:x
_:` + "e\u0301" + `       _:y
`},
		{"growth after a flush", 0, []string{"1 x", "", "12345 y", "1 z"}, `
a    b
---  ---
_:1  _:x
_:12345  _:y
_:1      _:z
`},
		{"padding never wraps", 16, []string{"1234567890123456 x", "1 y", "1 1234567"}, `
a        b
-------  -------
_:1234567890123456  _:x
_:1      _:y
_:1    _:1234567
`},
	} {
		var got strings.Builder
		w := NewWriter(&got, Table, sampleVariables)
		w.FitWidth(test.width)
		for _, row := range test.rows {
			if a, b, ok := strings.Cut(row, " "); ok {
				must(t, w.Write([]rdf.Term{rdf.Blank(a), rdf.Blank(b)}))
			} else {
				must(t, w.Flush())
			}
		}
		must(t, w.Close())
		if "\n"+got.String() != test.want {
			t.Errorf("%s:\n%swant%s", test.name, got.String(), test.want)
		}
	}
}
