package sparql

import (
	"strings"

	"github.com/lidaq/lidaq/internal/vocab"
	"github.com/lidaq/lidaq/rdf"
)

// kindName returns what the JSON and XML formats call t's kind.
func kindName(t rdf.Term) string {
	switch t.Kind() {
	case rdf.KindIRI:
		return "uri"
	case rdf.KindBlank:
		return "bnode"
	}
	return "literal"
}

// isTyped reports whether t is a literal whose datatype must be written.
func isTyped(t rdf.Term) bool {
	return t.Kind() == rdf.KindLiteral && t.Language() == "" && t.Datatype() != vocab.XSDString
}

// isBare reports whether t is a number or a boolean that Turtle reads back as
// the same term from its lexical form alone.
func isBare(t rdf.Term) bool {
	switch datatype := t.Datatype(); datatype {
	case vocab.XSDBoolean:
		return t.Value() == "true" || t.Value() == "false"
	case vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble:
		return numberType(t.Value()) == datatype
	}
	return false
}

// numberType returns the datatype of s as a Turtle number, or "" if it is none.
func numberType(s string) string {
	s, whole := cutDigits(trimSign(s))
	s, dot := strings.CutPrefix(s, ".")
	s, fraction := cutDigits(s)
	switch {
	case s == "" && fraction:
		return vocab.XSDDecimal
	case s == "" && whole && !dot:
		return vocab.XSDInteger
	case s != "" && (whole || fraction) && (s[0] == 'e' || s[0] == 'E'):
		if rest, exponent := cutDigits(trimSign(s[1:])); exponent && rest == "" {
			return vocab.XSDDouble
		}
	}
	return ""
}

func trimSign(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func cutDigits(s string) (rest string, found bool) {
	rest = strings.TrimLeft(s, "0123456789")
	return rest, len(rest) < len(s)
}
