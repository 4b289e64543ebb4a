// Package langtag checks language tags.
package langtag

import "strings"

// IsValid reports whether tag is a language tag that N-Triples could hold.
func IsValid(tag string) bool {
	later := false
	for subtag := range strings.SplitSeq(tag, "-") {
		for _, c := range []byte(subtag) {
			if (c|0x20 < 'a' || c|0x20 > 'z') && (!later || c < '0' || c > '9') {
				return false
			}
		}
		if subtag == "" {
			return false
		}
		later = true
	}
	return true
}
