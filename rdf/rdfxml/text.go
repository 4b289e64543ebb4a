package rdfxml

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// checkCharacters reports the first character of source that XML forbids, and
// returns whether source is text all the same: a control character leaves no
// doubt about what is meant, as invalid UTF-8 does.
func (s *scanner) checkCharacters(source string) bool {
	if !utf8.ValidString(source) {
		s.errorf("invalid UTF-8 in %.40q", source)
		return false
	}
	for _, c := range source {
		if !isChar(c) {
			s.errorf("XML does not allow the character %U", c)
			break
		}
	}
	return true
}

// normalizeLines turns each line end of the document into a line feed.
func (s *scanner) normalizeLines(source string) string {
	if len(s.included) > 0 {
		return source // done where the entity was declared
	}
	source = strings.ReplaceAll(source, "\r\n", "\n")
	if s.version11 {
		for _, end := range []string{"\r\u0085", "\u0085", "\u2028"} {
			source = strings.ReplaceAll(source, end, "\n")
		}
	}
	return strings.ReplaceAll(source, "\r", "\n")
}

// cutReference returns the name of the reference that src starts with and the
// length of that reference. A bare ampersand has no name and length 1. The
// length is 0 if src ends too early to tell.
func cutReference(src string) (name string, length int) {
	end := skipName(src, len("&"))
	if strings.HasPrefix(src, "&#") {
		end = nameBytes.skip(src, len("&#"))
	}
	switch {
	case end == len(src):
		return "", 0
	case src[end] != ';':
		return "", 1
	}
	return src[len("&"):end], end + 1
}

func (s *scanner) scanReference(src string) int {
	name, length := cutReference(src)
	if length == 0 {
		return 0
	}
	if text, isEntity := s.resolve(name, len(s.included)); isEntity {
		s.included = append(s.included, text)
	} else {
		s.kind, s.text, s.broken = tokenText, text, text == ""
	}
	return length
}

// resolve returns the text that a reference stands for inside depth entities.
// An entity's text must be scanned in turn. Any other is one character, or
// empty after a fault.
func (s *scanner) resolve(name string, depth int) (text string, isEntity bool) {
	switch name {
	case "":
		s.errorf("an & that starts no reference must be written &amp;")
		return "", false
	case "amp":
		return "&", false
	case "lt":
		return "<", false
	case "gt":
		return ">", false
	case "quot":
		return `"`, false
	case "apos":
		return "'", false
	}
	if number, ok := strings.CutPrefix(name, "#"); ok {
		return s.character(number), false
	}
	return s.expand(name, depth)
}

// character returns the character with a number, or "" if there is none.
func (s *scanner) character(number string) string {
	digits, base := number, 10
	if hex, ok := strings.CutPrefix(number, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	c := rune(code)
	if err != nil || c == 0 || !utf8.ValidRune(c) {
		s.errorf("&#%.20s; is not a character", number)
		return ""
	}
	if !isChar(c) && (!s.version11 || c > ' ') {
		s.errorf("XML does not allow the character %U", c)
	}
	return string(c)
}

// decodeValue replaces the references and white space in a's value.
func (s *scanner) decodeValue(a *attribute) {
	var value strings.Builder
	value.Grow(len(a.value))
	if s.checkCharacters(a.value) && s.writeValue(&value, s.normalizeLines(a.value), len(s.included)) {
		a.value = value.String()
	} else {
		a.value, a.broken = "", true
	}
}

func (s *scanner) writeValue(value *strings.Builder, source string, depth int) bool {
	for {
		i := strings.IndexAny(source, "&<\t\n\r")
		if i < 0 {
			value.WriteString(source)
			return true
		}
		value.WriteString(source[:i])
		length := 1
		switch source[i] {
		case '<':
			s.errorf("a < in an attribute must be written &lt;")
			return false
		case '&':
			var name string
			name, length = cutReference(source[i:])
			if !s.writeReference(value, name, depth) {
				return false
			}
		default:
			value.WriteByte(' ')
		}
		source = source[i+length:]
	}
}

func (s *scanner) writeReference(value *strings.Builder, name string, depth int) bool {
	text, isEntity := s.resolve(name, depth)
	if isEntity {
		return s.writeValue(value, text, depth+1)
	}
	value.WriteString(text)
	return text != ""
}
