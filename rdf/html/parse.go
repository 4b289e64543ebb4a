package html

import (
	"fmt"
	"strings"

	"github.com/lidaq/lidaq/rdf"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// maxReopened, with one more for every four bytes, bounds how many elements and
// attributes the parser may add to a page.
const maxReopened = 500_000

func parse(text string) (*html.Node, error) {
	if limit := maxReopened + len(text)/4; reopensMore(text, limit) {
		return nil, &rdf.SyntaxError{Message: fmt.Sprintf("unclosed formatting elements repeat more than the limit of %d times", limit)}
	}
	// Without scripting, the content of <noscript> is markup and not text.
	root, err := html.ParseWithOptions(strings.NewReader(text), html.ParseOptionEnableScripting(false))
	if err != nil {
		return nil, &rdf.SyntaxError{Message: err.Error()}
	}
	return root, nil
}

// reopensMore estimates whether parsing would add more than limit to the page.
// HTML reopens each distinct formatting element that was left open in each later
// block, so a page of a megabyte can grow to many gigabytes.
func reopensMore(text string, limit int) bool {
	type element struct {
		name   atom.Atom
		tag    string
		weight int
	}
	var stack []element
	open, weight := map[string]int{}, 0
	z := html.NewTokenizer(strings.NewReader(text))
	for kind := z.Next(); kind != html.ErrorToken && limit >= 0; kind = z.Next() {
		if kind != html.StartTagToken && kind != html.SelfClosingTagToken && kind != html.EndTagToken {
			continue
		}
		bytes, more := z.TagName()
		name, top := atom.Lookup(bytes), len(stack)-1
		switch {
		case !isFormatting(name):
			limit -= weight
		case kind != html.EndTagToken:
			e := element{name, string(z.Raw()), 1}
			for ; more; e.weight++ {
				_, _, more = z.TagAttr()
			}
			if open[e.tag]++; open[e.tag] == 1 {
				weight += e.weight
			}
			stack = append(stack, e)
		case top >= 0 && stack[top].name == name:
			if open[stack[top].tag]--; open[stack[top].tag] == 0 {
				weight -= stack[top].weight
			}
			stack = stack[:top]
		}
	}
	return limit < 0
}

// isFormatting leaves out <a>, of which only one is open at a time.
func isFormatting(name atom.Atom) bool {
	switch name {
	case atom.B, atom.Big, atom.Code, atom.Em, atom.Font, atom.I, atom.Nobr, atom.S,
		atom.Small, atom.Strike, atom.Strong, atom.Tt, atom.U:
		return true
	}
	return false
}
