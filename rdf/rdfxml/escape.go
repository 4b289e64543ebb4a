package rdfxml

// An escapeTable gives the reference that is written for a byte, if any.
type escapeTable ['>' + 1]string

// These are the escapes of canonical XML.
var (
	textEscape  = &escapeTable{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#xD;"}
	valueEscape = &escapeTable{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

func appendEscaped(buf []byte, s string, table *escapeTable) []byte {
	start := 0
	for i := range len(s) {
		if c := int(s[i]); c < len(table) && table[c] != "" {
			buf = append(append(buf, s[start:i]...), table[c]...)
			start = i + 1
		}
	}
	return append(buf, s[start:]...)
}

func appendAttribute(buf []byte, name, value string) []byte {
	buf = append(append(append(buf, ' '), name...), `="`...)
	return append(appendEscaped(buf, value, valueEscape), '"')
}
