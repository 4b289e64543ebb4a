package iterator

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/memory"
)

// trails records which quads each row has matched. A trail is a number, 0 being
// the empty one. A nil *trails records nothing.
type trails struct {
	links []link
	meter *memory.Meter
}

// A link is the trail before, followed by either a quad or another trail.
type link struct {
	before, after cache.ID
	quad          cache.Quad
}

func newTrails(meter *memory.Meter) *trails { return &trails{links: make([]link, 1), meter: meter} }

func (t *trails) add(l link) cache.ID {
	t.links = memory.Append(t.meter, t.links, l)
	return cache.ID(len(t.links) - 1)
}

func (t *trails) extend(before cache.ID, q cache.Quad) cache.ID {
	return t.add(link{before: before, quad: q})
}

func (t *trails) join(before, after cache.ID) cache.ID {
	if before == 0 || after == 0 {
		return before | after
	}
	return t.add(link{before: before, after: after})
}

// quads returns those of a trail in the order in which they matched.
func (t *trails) quads(trail cache.ID) []cache.Quad {
	if trail == 0 {
		return nil
	}
	var quads []cache.Quad
	seen := map[cache.ID]bool{0: true}
	for stack := []cache.ID{trail}; len(stack) > 0; {
		top := stack[len(stack)-1]
		switch l := t.links[top]; {
		case !seen[l.before]:
			stack = append(stack, l.before)
		case !seen[l.after]:
			stack = append(stack, l.after)
		default:
			if l.after == 0 {
				quads = append(quads, l.quad)
			}
			seen[top], stack = true, stack[:len(stack)-1]
		}
	}
	return quads
}
