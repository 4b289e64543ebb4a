package crawler

import "strings"

// Relative IRIs resolve against a URL as it was spelled, and terms are never
// renamed. So that it does not matter which spelling came first, each has its own
// reading of the one reply, for as long as that is at hand.

const (
	// maxTwins bounds the further readings of one reply.
	maxTwins = 3
	// maxKept bounds the bodies that a crawl keeps for them, in bytes.
	maxKept = 32 << 20
)

// twin returns the node that reads n's reply by another spelling, or n if there
// can be none.
func (c *Crawl) twin(n *node, spelling string) *node {
	for _, twin := range n.twins {
		if twin.base == spelling {
			return twin
		}
	}
	if n.reply == nil || len(n.twins) == maxTwins {
		return n
	}
	twin := &node{base: spelling, whole: n.whole}
	c.holdReply(twin, n.reply)
	n.twins = append(n.twins, twin)
	return twin
}

// keepForTwins reports whether a reply that has been read is worth keeping: its
// URL is one that people spell in several ways, and there is room.
func (c *Crawl) keepForTwins(r *reader) bool {
	u, size := r.url, len(r.reply.body)
	plain := u.Spelled == u.Key && !strings.ContainsAny(u.Key, "%~") && !strings.Contains(u.Host, "xn--") && u.Path() != "/"
	if plain || r.triples == 0 || c.kept+size > maxKept {
		return false
	}
	c.kept += size
	return true
}
