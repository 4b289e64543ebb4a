package guard

import (
	"net"
	"net/netip"
	"strconv"
	"strings"

	"golang.org/x/net/idna"
)

// PrivateHost says, without DNS, whether a host is localhost, a name under it,
// or a private address in any spelling that a resolver or a proxy may accept.
// The host may have brackets and a port. A malformed address counts as private,
// since there is no telling what a proxy would make of it.
func PrivateHost(host string) bool {
	host = canonical(host)
	if addr, err := netip.ParseAddr(host); err == nil {
		return private(addr)
	}
	last := host[strings.LastIndexByte(host, '.')+1:]
	if host == "" || last == "localhost" || strings.Contains(host, ":") {
		return true
	}
	if !numeric(last) {
		return false
	}
	// Resolvers differ on whether a leading zero means octal.
	for _, zeroBase := range []int{8, 10} {
		if addr, ok := parseLooseIPv4(host, zeroBase); !ok || private(addr) {
			return true
		}
	}
	return false
}

// canonical drops port, brackets, zone and trailing dots, and folds case and the
// Unicode lookalikes that IDNA folds.
func canonical(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	host, _, _ = strings.Cut(strings.Trim(host, "[] \t"), "%")
	// A name that IDNA rejects is still mapped as far as it can be.
	host, _ = idna.Lookup.ToUnicode(host)
	return strings.TrimRight(strings.ToLower(host), ".")
}

func numeric(label string) bool {
	digits := "0123456789"
	if rest, ok := strings.CutPrefix(label, "0x"); ok {
		label, digits = rest, digits+"abcdef"
	}
	return strings.Trim(label, digits) == ""
}

// parseLooseIPv4 reads the forms of inet_aton: one to four numbers, of which the
// last fills the remaining bytes. A number with a leading zero is in zeroBase.
func parseLooseIPv4(host string, zeroBase int) (netip.Addr, bool) {
	var octets [4]byte
	parts := strings.SplitN(host, ".", len(octets))
	for i, part := range parts {
		base, width := 10, 1
		if hex, ok := strings.CutPrefix(part, "0x"); ok {
			base, part = 16, "0"+hex
		} else if strings.HasPrefix(part, "0") {
			base = zeroBase
		}
		if i == len(parts)-1 {
			width = len(octets) - i
		}
		n, err := strconv.ParseUint(part, base, 8*width)
		if err != nil {
			return netip.Addr{}, false
		}
		for j := range width {
			octets[i+j] = byte(n >> (8 * (width - 1 - j)))
		}
	}
	return netip.AddrFrom4(octets), true
}
