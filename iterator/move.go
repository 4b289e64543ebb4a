package iterator

import (
	"fmt"
	"math"
	"strings"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/query/listing"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// A move makes new states from the results of a part: all those of a compound, or else the
// values that it lists for one variable.
type move struct {
	part int
	kind partKind
	slot plan.Slot
	// values is about how many results there are, and cost how many lookups they lead to
	// over all the states that make this move.
	values int
	cost   float64
	// narrows is set if what lies that way may rule the state out.
	narrows bool
	// sharers is about how many states go through the same list. There are several if it came
	// into hand before the state's siblings were made.
	sharers float64
}

// A compound's results are not known before it runs. These guess their number: from a
// variable that is bound, from a constant subject, and from a constant object.
const (
	fewResults  = 4
	someResults = 50
	manyResults = 1000
)

// A list that came into hand before a state's siblings were made is gone through by each of
// them. These bound the states that may result. Where a document has failed to settle a
// pattern the bound is lower, since the routes then do as well without the repeats.
const (
	maxRepeats         = 1 << 16
	maxRepeatsAfterGap = 1 << 10
)

// nextMove returns the cheapest move that leads to an open part. One that may rule the state
// out goes first, as it can save the others.
func (c *cheapest) nextMove(st state, v *view) (best move, found bool) {
	limit := float64(maxRepeats)
	if v.gaps != 0 {
		limit = maxRepeatsAfterGap
	}
	consider := func(m move, level cache.ID) {
		m.cost, m.sharers = math.Ldexp(float64(m.values), int(level)), math.Ldexp(1, int(st.level-level))
		if m.sharers > 1 && m.kind != inline && float64(m.values)*m.sharers > limit {
			return
		}
		if !found || m.narrows && !best.narrows || m.narrows == best.narrows && m.cost < best.cost {
			best, found = m, true
		}
	}
	for _, l := range v.lists {
		p := &c.parts[l.part]
		for _, slot := range p.orderedSlots() {
			if st.values[slot] == cache.Any && c.leadsOn(slot, st, v) {
				consider(move{part: l.part, kind: p.kind, slot: slot, values: l.matches, narrows: c.narrows(l.part, st)}, l.level)
			}
		}
	}
	for i := range v.open.all {
		m := move{part: i, kind: compound, narrows: true}
		switch p := &c.parts[i]; {
		case p.kind != compound:
		case p.isBoundIn(st.values) || c.spec.OneGraph:
			m.values = fewResults
			consider(m, st.level)
		case p.rows > 0 || p.anchor >= plan.ByObject:
			m.values = c.startCost(i)
			consider(m, 0)
		}
	}
	return best, found
}

// orderedSlots returns the variables of a part in an order that does not depend on where the
// query first mentions them.
func (p *part) orderedSlots() (slots []plan.Slot) {
	if values, ok := p.step.(*plan.Values); ok {
		return values.Slots
	}
	for _, c := range p.cells[:cache.G] {
		if c.constant == cache.Any {
			slots = append(slots, c.slot)
		}
	}
	return slots
}

// leadsOn reports whether the values of a variable are needed for more lookups.
func (c *cheapest) leadsOn(slot plan.Slot, st state, v *view) bool {
	if c.spec.OneGraph {
		return c.partsOf[slot]&v.open != 0
	}
	for i := range (c.partsOf[slot] & v.open).all {
		if c.parts[i].kind == compound {
			return true
		}
	}
	links := c.linksAt(slot)
	return links&v.open != 0 || c.traits.Indirect && links != 0 && c.joinsAt(slot, st.values)
}

// narrows reports whether the parts beyond part i have a constant, a bound value or a condition.
func (c *cheapest) narrows(i int, st state) bool {
	for j := range (c.linked(only(i), ^st.finished, st.values) &^ only(i)).all {
		p := &c.parts[j]
		if q := p.cells.in(st.values); p.kind != pattern || q[cache.S] != cache.Any || q[cache.O] != cache.Any {
			return true
		}
	}
	return false
}

// startCost returns about how many results a part has by itself.
func (c *cheapest) startCost(i int) int {
	p := &c.parts[i]
	for _, end := range p.links {
		if p.cells[end].constant != cache.Any {
			return c.listing(p, p.asWritten(), end).Matches
		}
	}
	switch {
	case p.rows > 0:
		return p.rows
	case p.anchor == plan.BySubject:
		return someResults
	}
	return manyResults
}

// explainStart tells the user why the first move was chosen.
func (c *cheapest) explainStart(v *view, m move) {
	c.explained = true
	c.web.Explain(func(show listing.Show) string {
		spell := func(i int) string {
			if match, ok := c.parts[i].step.(*plan.Match); ok {
				return c.plan.Spell(match, show)
			} else if c.parts[i].rows > 0 {
				return "VALUES"
			}
			return "a union, path or subquery"
		}
		text := "starting from " + spell(m.part)
		if m.kind != compound {
			text += fmt.Sprintf(", which lists %d", m.values)
		}
		var others []string
		for _, l := range v.lists {
			if l.part != m.part && c.parts[l.part].kind == pattern {
				others = append(others, fmt.Sprintf("%s lists %d", spell(l.part), l.matches))
			}
		}
		for i := range v.gaps.all {
			others = append(others, spell(i)+" has no document that lists all its matches")
		}
		if len(others) == 0 {
			return text + ": it is the only start"
		}
		return text + ": that is the cheapest way on, where " + strings.Join(others, ", and ")
	})
}
