package weburl

import (
	"iter"
	"slices"
	"strings"
)

// A Link is one entry of a Link header (RFC 8288).
type Link struct {
	// Target is the reference as written.
	Target string
	// Type is the media type in lower case, without parameters.
	Type string

	relations string
	anchored  bool
}

// Is reports whether the link relates the response itself to Target in this way.
func (l Link) Is(relation string) bool {
	return !l.anchored && slices.Contains(strings.Fields(l.relations), relation)
}

// Links reads the values of Link headers, skipping what is malformed.
func Links(values []string) iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for _, rest := range values {
			for {
				_, rest, _ = strings.Cut(rest, "<")
				target, after, ok := strings.Cut(rest, ">")
				if !ok {
					break
				}
				link := Link{Target: target}
				var parameters string
				parameters, rest = cutUnquoted(after, ',')
				link.set(parameters)
				if !yield(link) {
					return
				}
			}
		}
	}
}

func (l *Link) set(parameters string) {
	for parameters != "" {
		var parameter string
		parameter, parameters = cutUnquoted(parameters, ';')
		name, value, _ := strings.Cut(strings.ToLower(parameter), "=")
		value = strings.Trim(value, "\" \t")
		switch strings.TrimSpace(name) {
		case "rel":
			l.relations = value
		case "type":
			value, _, _ = strings.Cut(value, ";")
			l.Type = strings.TrimSpace(value)
		case "anchor":
			l.anchored = value != ""
		}
	}
}

// cutUnquoted cuts s at the first separator outside a quoted string.
func cutUnquoted(s string, separator byte) (before, after string) {
	quoted := false
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == separator && !quoted:
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}
