package weburl

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"
)

func unreserved(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '-' || c == '.' || c == '_' || c == '~'
}

// escapeAt returns the byte for which the escape at s[i] stands, if there is one.
func escapeAt(s string, i int) (byte, bool) {
	if s[i] != '%' || i+3 > len(s) {
		return 0, false
	}
	c, err := strconv.ParseUint(s[i+1:i+3], 16, 8)
	return byte(c), err == nil
}

// escape percent-encodes the bytes that a URL cannot hold, and no others.
func escape(s string) string {
	var out []byte
	copied := 0
	for i := range len(s) {
		if unreserved(s[i]) || strings.IndexByte("/:?#[]@!$&'()*+,;=", s[i]) >= 0 {
			continue
		}
		if _, ok := escapeAt(s, i); !ok {
			out = fmt.Appendf(append(out, s[copied:i]...), "%%%02X", s[i])
			copied = i + 1
		}
	}
	if out == nil {
		return s
	}
	return string(out) + s[copied:]
}

// unescape decodes the escapes of some bytes and puts the others in upper case.
func unescape(s string, decodes func(byte) bool) string {
	if !strings.Contains(s, "%") {
		return s
	}
	var out []byte
	for i := 0; i < len(s); i++ {
		c, ok := escapeAt(s, i)
		switch {
		case !ok:
			out = append(out, s[i])
			continue
		case decodes(c):
			out = append(out, c)
		default:
			out = fmt.Appendf(out, "%%%02X", c)
		}
		i += 2
	}
	return string(out)
}

// normalEscapes follows RFC 3986, section 6.2.2.
func normalEscapes(s string) string { return unescape(s, unreserved) }

// Respellings returns the IRIs that people confuse with an HTTP IRI: with the
// other scheme, with or without "www.", a last slash or escapes, or with the
// origin in normal form. It may hold repeats, and the IRI itself.
func Respellings(text string) []string {
	u, err := Parse(text)
	if err != nil {
		return nil
	}
	_, _, rest := split(text)
	plain, err := url.PathUnescape(rest)
	if err != nil {
		plain = rest
	}
	international := unescape(rest, func(c byte) bool { return c >= utf8.RuneSelf })
	scheme, host, _ := strings.Cut(u.Origin, "://")
	var all []string
	for _, rest := range [...]string{rest, escape(rest), international, plain} {
		for _, rest := range [...]string{rest, toggleSuffix(rest, "/")} {
			for _, host := range [...]string{host, togglePrefix(host, "www.")} {
				all = append(all, scheme+"://"+host+rest, toggleSuffix(scheme, "s")+"://"+host+rest)
			}
		}
	}
	return all
}

func togglePrefix(s, prefix string) string {
	if rest, ok := strings.CutPrefix(s, prefix); ok {
		return rest
	}
	return prefix + s
}

func toggleSuffix(s, suffix string) string {
	if rest, ok := strings.CutSuffix(s, suffix); ok {
		return rest
	}
	return s + suffix
}
