package jsonld

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"strings"

	"github.com/lidaq/lidaq/internal/iri"
)

// json-gold resolves references with net/url, and so renames them: it escapes
// what is not ASCII, and drops an empty fragment and empty path segments. Only
// expansion can tell which strings are references, so all are shielded before
// it and unshielded after. Shielding escapes '%', which makes any escape safe
// to undo, and fills the empty parts with bytes that UTF-8 never holds.

const maxDepth = 1000

func shield(s string) string {
	if strings.TrimSpace(s) == "" {
		return url.PathEscape(s)
	}
	s = strings.ReplaceAll(s, "%", "%25")
	if strings.HasSuffix(s, "#") && !iri.IsAbsolute(s) {
		s += "%FE#"
	}
	head := 0
	if i := strings.IndexByte(s, '/'); i == 0 || i > 0 && s[i-1] == ':' {
		head = min(i+len("//"), len(s))
		if s[i:head] != "//" {
			head = 0
		}
	}
	for strings.Contains(s[head:], "//") {
		s = s[:head] + strings.ReplaceAll(s[head:], "//", "/%FF/")
	}
	return s
}

func unshield(s string) string {
	plain, err := url.PathUnescape(s)
	if err != nil || len(plain) == len(s) {
		return s
	}
	return strings.ReplaceAll(strings.ReplaceAll(plain, "\xFE#", ""), "\xFF", "")
}

// shieldAll shields the strings of a JSON value in place, and bounds its depth.
func shieldAll(value any, depth int) (_ any, err error) {
	if depth > maxDepth {
		return nil, fmt.Errorf("nesting is deeper than the limit of %d levels", maxDepth)
	}
	switch v := value.(type) {
	case string:
		if shielded := shield(v); shielded != v {
			return shielded, nil
		}
	case []any:
		for i := range v {
			if v[i], err = shieldAll(v[i], depth+1); err != nil {
				return nil, err
			}
		}
	case map[string]any:
		return shieldObject(v, depth)
	}
	return value, nil
}

func shieldObject(object map[string]any, depth int) (_ any, err error) {
	renamed := map[string]any{}
	for key, member := range object {
		if member, err = shieldAll(member, depth+1); err != nil {
			return nil, err
		}
		if n, ok := member.(json.Number); ok && key == "@version" {
			member, _ = n.Float64() // the one number that json-gold looks at
		}
		if shielded := shield(key); shielded != key {
			delete(object, key)
			renamed[shielded] = member
		} else {
			object[key] = member
		}
	}
	maps.Copy(object, renamed)
	return object, nil
}
