package iterator

import (
	"cmp"
	"math"
	"slices"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/memory"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// branch makes a state for each value that some settled parts leave a variable.
func (c *cheapest) branch(st state, v *view, m move, target partSet) {
	next, slots := st.after(m, c.checkedBy(st, v.settled)&^c.partsOf[m.slot]|target), []plan.Slot{m.slot}
	values := c.subplanOf(target, st.values, m.slot)
	if c.linksAt(m.slot)&v.open == 0 || c.partsOf[m.slot]&v.gaps != 0 || c.spec.OneGraph {
		values.each(st.values, func(value []cache.ID) { c.add(next, slots, value) })
		return
	}
	// The next move can only be to look the value up, so the state between is skipped.
	next.since = slices.Clone(next.since)
	next.since[m.slot] = 1 + next.level
	priority, site := c.priority-v.open.size(), c.siteOfLastMove(st, v, m)
	list := listKey{values, values.table.enter(st.values)}
	if m.sharers > 1 {
		c.lookUpShare(list, m, priority)
		priority = c.priority - len(c.parts)
	}
	if site == "" {
		values.each(st.values, func(value []cache.ID) { c.web.Look(value[0], priority, func() { c.add(next, slots, value) }) })
		return
	}
	key := lastMoveKey{list, v.open, site}
	last, begun := c.lastMoves[key]
	if !begun {
		last = &lastMove{}
	}
	if m.sharers > 1 {
		c.lastMoves[key] = last
	}
	last.states = append(last.states, next)
	for _, value := range last.unsettled {
		c.add(next, slots, value)
	}
	if begun {
		return
	}
	values.each(st.values, func(value []cache.ID) {
		c.web.Look(value[0], priority, func() {
			if c.settlesAll(key.open, slots[0], value[0], site) {
				return
			}
			last.unsettled = append(last.unsettled, value)
			for _, waiting := range last.states {
				c.add(waiting, slots, value)
			}
		})
	})
}

// lookUpShare brings forward one state's share of a list that its siblings go through too. An
// answer needs a document from that list and one from the siblings' own, so the first comes
// sooner if both are read in step than if either is read to its end.
func (c *cheapest) lookUpShare(list listKey, m move, priority int) {
	rest, begun := c.unshared[list]
	if !begun {
		for value := range list.values.results.Rows(int(list.entry)) {
			rest = memory.Append(c.meter, rest, value[0])
		}
	}
	share := min(int(math.Ceil(float64(m.values)/m.sharers)), len(rest))
	c.unshared[list] = rest[share:]
	for _, value := range rest[:share] {
		c.web.Look(value, priority, nil)
	}
}

// A listKey identifies the values that a subplan has for one entry.
type listKey struct {
	values *subplan
	entry  cache.ID
}

// A lastMove is one whose values' documents should leave nothing open. It makes states only
// for the values of which that proves untrue. Siblings that go through one list share it.
type lastMove struct {
	states    []state
	unsettled [][]cache.ID
}

type lastMoveKey struct {
	list listKey
	open partSet
	site string
}

// mayBeLast reports whether the document of a variable's value may settle all that is open.
func (c *cheapest) mayBeLast(v *view, slot plan.Slot) bool {
	return !c.traits.Indirect && c.traits.Rules == nil && v.doubtful == 0 && v.open&^c.linksAt(slot) == 0
}

// siteOfLastMove returns "" unless the document of a move's value may settle all that is open,
// and all that has been seen is on one site. It then returns that site.
func (c *cheapest) siteOfLastMove(st state, v *view, m move) (site string) {
	if !c.mayBeLast(v, m.slot) {
		return ""
	}
	p := &c.parts[m.part]
	for _, end := range p.links {
		site = cmp.Or(site, c.web.Site(p.cells[end].in(st.values)))
	}
	for i := range v.open.all {
		if c.otherWay(st, i, site).leavesSite {
			return ""
		}
	}
	return site
}

// settlesAll reports whether the document of a value on a site settles some open patterns,
// whose other ends are unknown.
func (c *cheapest) settlesAll(patterns partSet, slot plan.Slot, value cache.ID, site string) bool {
	if c.web.Site(value) != site {
		return false
	}
	for i := range patterns.all {
		end := cache.O
		if c.parts[i].hasSubject(slot) {
			end = cache.S
		}
		if !c.web.ListsAll(value, end) {
			return false
		}
		if end == cache.O {
			c.trust(value)
		}
	}
	return true
}
