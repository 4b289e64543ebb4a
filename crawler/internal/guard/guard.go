// Package guard keeps links on the public Web from reaching the user's own
// machine or network. "Private" here means any address that is not public:
// loopback, private, link-local, shared, unspecified, multicast or reserved.
package guard

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"syscall"
)

// ErrPrivate marks the refusal of an address.
var ErrPrivate = errors.New("not a public address")

// Control is for [net.Dialer.Control], which sees the address that is really
// dialled, whatever DNS said before. It refuses all but public IP addresses, with
// an error that wraps ErrPrivate.
func Control(_, address string, _ syscall.RawConn) error {
	if target, err := netip.ParseAddrPort(address); err != nil || private(target.Addr()) {
		return fmt.Errorf("%s is %w", address, ErrPrivate)
	}
	return nil
}

func private(addr netip.Addr) bool {
	addr = unwrap(addr.WithZone(""))
	return slices.ContainsFunc(privateRanges(), func(p netip.Prefix) bool { return p.Contains(addr) })
}

// unwrap returns the IPv4 address that an IPv6 address leads to, if there is one.
func unwrap(addr netip.Addr) netip.Addr {
	const (
		nat64     = "\x00\x64\xff\x9b\x00\x00\x00\x00\x00\x00\x00\x00" // 64:ff9b::/96
		sixToFour = "\x20\x02"                                         // 2002::/16
	)
	switch b := addr.As16(); {
	case string(b[:12]) == nat64:
		return netip.AddrFrom4([4]byte(b[12:]))
	case string(b[:2]) == sixToFour:
		return netip.AddrFrom4([4]byte(b[2:]))
	}
	return addr.Unmap()
}

var privateRanges = sync.OnceValue(func() (ranges []netip.Prefix) {
	for _, s := range []string{
		"0.0.0.0/8",                                     // this network
		"10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", // private
		"100.64.0.0/10",  // carrier-grade NAT
		"127.0.0.0/8",    // loopback
		"169.254.0.0/16", // link-local
		"192.0.0.0/24",   // protocol assignments
		"192.88.99.0/24", // 6to4 relays
		"198.18.0.0/15",  // benchmarking
		"224.0.0.0/3",    // multicast, reserved and broadcast

		"192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", // documentation

		"::/3", "4000::/2", "8000::/1", // all but global unicast, 2000::/3
		"2001::/23",                  // protocol assignments, with Teredo
		"2001:db8::/32", "3fff::/20", // documentation
	} {
		ranges = append(ranges, netip.MustParsePrefix(s))
	}
	return ranges
})
