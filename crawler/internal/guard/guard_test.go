package guard

import (
	"errors"
	"net"
	"net/netip"
	"strings"
	"testing"
)

const (
	privateAddresses = `0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9
		169.254.1.1 172.16.0.0 172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 192.168.1.1 198.19.0.1
		198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255
		:: ::1 ::127.0.0.1 ::ffff:10.0.0.1 ::ffff:7f00:1 ::ffff:0:7f00:1 64:ff9b::7f00:1 64:ff9b:1::1
		100::1 2001::1 2001:db8::1 2002:c0a8:101::1 3fff::1 5f00::1 fc00::1 fd12::1 fe80::1 fe80::1%eth0 fec0::1 ff02::1`
	publicAddresses = `1.2.3.4 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0
		223.255.255.255 ::ffff:1.2.3.4 64:ff9b::102:304 2002:102:304::1 2001:200::1 2a00::1 2a00::1%eth0`
)

func TestControl(t *testing.T) {
	for want, addresses := range map[error]string{ErrPrivate: privateAddresses + " no-address", nil: publicAddresses} {
		for address := range strings.FieldsSeq(addresses) {
			if err := Control("tcp", net.JoinHostPort(address, "80"), nil); !errors.Is(err, want) {
				t.Errorf("Control(%s) = %v, want %v", address, err, want)
			}
		}
	}
}

func TestPrivateHost(t *testing.T) {
	for want, hosts := range map[bool]string{
		true: privateAddresses + ` localhost LocalHost. a.b.localhost a_b.localhost localhost:80 . ｌｏｃａｌｈｏｓｔ
			2130706433 0x7f000001 0X7F.1 017700000001 0177.0.0.1 127.1 127.0.1 10.65535 0 0x 127.0.0.1. 127.0.0.1:80
			0127.0.0.1 010.0.0.1 １２７。０。０。１ ①②⑦.0.0.1 [::1] [::1]:80 [fe80::1%25eth0] [::FFFF:127.0.0.1]
			6425673729 1.2.3.4.5 1.2.3.256 1..2 ::ffff:0177.0.0.1`,
		false: publicAddresses + ` example.org example.org.:80 localhost.example.org notlocalhost 127.0.0.1.example.org
			bücher.example xn--bcher-kva.example a_b.example cafe 0xg 16909060 0x01020304 1.2.772 01.02.03.04 1.2.3.4. [2a00::1]:80`,
	} {
		for host := range strings.FieldsSeq(hosts) {
			if got := PrivateHost(host); got != want {
				t.Errorf("PrivateHost(%q) = %v", host, got)
			}
		}
	}
}

func TestDialerRefusesLoopback(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	dialer := net.Dialer{Control: Control}
	if _, err := dialer.Dial("tcp", listener.Addr().String()); !errors.Is(err, ErrPrivate) {
		t.Errorf("Dial gives %v, want ErrPrivate", err)
	}
}

func FuzzPrivateHost(f *testing.F) {
	for host := range strings.FieldsSeq(privateAddresses + " 0x7f.1 1.2.3.4 a.localhost") {
		f.Add(host)
	}
	f.Fuzz(func(t *testing.T, host string) {
		got := PrivateHost(host)
		if addr, err := netip.ParseAddr(host); err == nil && private(addr) && !got {
			t.Errorf("%q passes for public", host)
		}
	})
}
