package warc

import (
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base32"
	"encoding/hex"
	"hash"
	"strings"
)

// digest uses SHA-1 in base 32, which is what every WARC tool knows.
func digest(parts ...[]byte) string {
	h := sha1.New()
	for _, part := range parts {
		h.Write(part)
	}
	return "sha1:" + base32.StdEncoding.EncodeToString(h.Sum(nil))
}

// parseDigest returns the hash to compute and the sum that it should give, or nil
// for an algorithm or an encoding that is not known here.
func parseDigest(labelled string) (hash.Hash, []byte) {
	var h hash.Hash
	algorithm, value, _ := strings.Cut(strings.ToUpper(labelled), ":")
	switch algorithm {
	case "SHA1", "SHA-1":
		h = sha1.New()
	case "SHA256", "SHA-256":
		h = sha256.New()
	default:
		return nil, nil
	}
	sum, err := hex.DecodeString(value)
	if err != nil || len(sum) != h.Size() {
		sum, err = base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(strings.TrimRight(value, "="))
	}
	if err != nil || len(sum) != h.Size() {
		return nil, nil
	}
	return h, sum
}
