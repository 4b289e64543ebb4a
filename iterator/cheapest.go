package iterator

import (
	"math"
	"slices"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/query/listing"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// cheapest looks up as few documents as will settle every part of a search. A pattern is
// settled when a document that is in hand lists all its matches.
//
// It works on states: some variables with their values, and the documents in hand for
// them. For each it makes one move: it looks a value up, or it makes a new state for each
// value of the variable that has the fewest. The move depends only on that state's own
// documents. So it does not depend on which reply came first, and no state waits for
// another's documents.
type cheapest struct {
	*search
	// states has those that have been met, each as a row: its other fields, and then the value
	// and the level of each variable in stored.
	states tuple.Set
	stored []plan.Slot
	// trusted has the terms whose links in are relied on.
	trusted   tuple.Set
	relied    map[reliance]bool
	lastMoves map[lastMoveKey]*lastMove
	// unshared has, of each list that siblings go through, the values that are no one's share yet.
	unshared map[listKey][]cache.ID
	// backwards has the reverse of each part that is a closure, once it is needed.
	backwards map[int]plan.Step
	// explained is set once the user has been told why a start was chosen.
	explained    bool
	key, scratch []cache.ID
}

// A state is a point in the search for one entry. It does not change once it is added.
type state struct {
	values row
	// since has, for each variable whose document is in hand, 1 + the level it came at.
	since row
	// level is the logarithm of about how many states are as deep as this one.
	level cache.ID
	// checked has the parts that are known to have a match under the values, and finished
	// those that can make no more difference.
	checked, finished partSet
}

// entryLevel is that of an entry that binds variables, of which there are usually several.
const entryLevel = 3

// scalarCells is how many cells hold a state's level and its two sets of parts.
const scalarCells = 5

func newCheapest(s *search) *cheapest {
	stored := s.slots
	if s.spec.Graph != plan.NoGraph {
		stored = append(slices.Clip(stored), s.spec.Graph)
	}
	return &cheapest{
		search: s, stored: stored, states: tuple.NewSet(scalarCells+2*len(stored), s.meter), trusted: tuple.NewSet(1, s.meter),
		lastMoves: map[lastMoveKey]*lastMove{}, backwards: map[int]plan.Step{}, relied: map[reliance]bool{},
		unshared: map[listKey][]cache.ID{},
	}
}

func (c *cheapest) begin(entry row) {
	st := state{values: entry, since: make(row, len(entry))}
	for i := range c.joins().all {
		p := &c.parts[i]
		if p.isBoundIn(entry) {
			st.level = entryLevel
		}
	}
	c.add(st, nil, nil)
}

// add queues the state that follows from one by binding some variables, unless it has been
// met. It forgets what no longer matters, so that more states are alike.
func (c *cheapest) add(st state, slots []plan.Slot, values []cache.ID) {
	width := len(st.values)
	c.scratch = append(append(c.scratch[:0], st.values...), st.since...)
	r, since := c.scratch[:width], c.scratch[width:]
	for i, slot := range slots {
		r[slot] = values[i]
	}
	unfinished := (c.joins() | c.conditions()) &^ st.finished
	// Under indirect links, a value matters until its own document is in hand.
	needed := unfinished &^ st.checked
	for _, slot := range c.slots {
		if c.traits.Indirect && since[slot] == 0 && c.joinsAt(slot, r) {
			needed |= c.linksAt(slot) & unfinished
		}
	}
	needed = c.linked(needed, unfinished, r)
	if needed&c.joins() == 0 {
		return
	}
	for _, slot := range c.slots {
		if c.partsOf[slot]&needed == 0 {
			r[slot], since[slot] = cache.Any, 0
		}
	}
	checked, finished := st.checked&needed, ^needed
	c.key = append(c.key[:0], st.level, cache.ID(checked), cache.ID(checked>>32), cache.ID(finished), cache.ID(finished>>32))
	for _, slot := range c.stored {
		c.key = append(c.key, r[slot], since[slot])
	}
	if n, added := c.states.Add(c.key); added {
		c.later(func() { c.visit(c.stateAt(n)) })
	}
}

func (c *cheapest) stateAt(n int) state {
	key, width := c.states.At(n), len(c.plan.Names)
	set := func(low, high cache.ID) partSet { return partSet(low) | partSet(high)<<32 }
	rows := make(row, 2*width)
	st := state{rows[:width:width], rows[width:], key[0], set(key[1], key[2]), set(key[3], key[4])}
	for i, slot := range c.stored {
		st.values[slot], st.since[slot] = key[scalarCells+2*i], key[scalarCells+2*i+1]
	}
	return st
}

// joinsAt reports whether a variable is bound in a row, or shared by two joins.
func (c *cheapest) joinsAt(slot plan.Slot, r row) bool {
	return r[slot] != cache.Any || (c.partsOf[slot]&c.joins()).size() > 1
}

// visit makes the move of a state.
func (c *cheapest) visit(st state) {
	v := c.assess(st)
	if slot, found := c.nextLookup(st, &v); found {
		c.lookUp(st, &v, slot)
		return
	}
	m, found := c.nextMove(st, &v)
	stuck := !found && v.open != 0
	if stuck || v.doubtful != 0 {
		c.whenMatched(st, v.settled&^v.doubtful, 0, func() { c.fallShort(st, &v, stuck) })
	}
	if !found {
		return
	}
	if st.level == 0 && !c.explained {
		c.explainStart(&v, m)
	}
	if m.kind == compound {
		c.whenMatched(st, v.settled, 0, func() { c.run(st, &v, m) })
		return
	}
	target := c.component(m.part, v.settled, st)
	c.whenMatched(st, v.settled, target, func() { c.branch(st, &v, m, target) })
}

// after returns the state that a move leads to, but for the values that it binds.
func (st state) after(m move, checked partSet) state {
	st.level, st.checked = max(st.level+cache.ID(math.Round(math.Log2(float64(max(m.values, 1))))), 1), checked
	return st
}

// nextLookup returns a bound variable whose document would settle a pattern: a subject if
// there is one, as documents list links out more often than links in.
func (c *cheapest) nextLookup(st state, v *view) (slot plan.Slot, found bool) {
	patterns := v.open
	if c.traits.Indirect {
		patterns |= v.settled
	}
	for _, end := range [...]int{cache.S, cache.O} {
		for i := range patterns.all {
			p := &c.parts[i]
			if cell := p.cells[end]; slices.Contains(p.links, end) && cell.constant == cache.Any && !c.spec.OneGraph &&
				st.values[cell.slot] != cache.Any && st.values[cell.slot] != unsettled && st.since[cell.slot] == 0 {
				return cell.slot, true
			}
		}
	}
	return 0, false
}

func (c *cheapest) lookUp(st state, v *view, slot plan.Slot) {
	priority, settled := c.priority-v.open.size(), v.settled
	if c.traits.Indirect {
		settled &^= c.partsOf[slot] // the value's aliases may be what matches
	}
	isLast := c.mayBeLast(v, slot) && c.allHaveSubject(v.open, slot)
	c.whenMatched(st, settled, 0, func() {
		st.checked |= c.checkedBy(st, settled)
		st.since = slices.Clone(st.since)
		st.since[slot] = 1 + st.level
		c.web.Look(st.values[slot], priority, func() {
			if !isLast || !c.web.ListsAll(st.values[slot], cache.S) {
				c.add(st, nil, nil)
			}
		})
	})
}

// allHaveSubject reports whether some patterns all have one variable as their subject.
func (c *cheapest) allHaveSubject(patterns partSet, slot plan.Slot) bool {
	for i := range patterns.all {
		if !c.parts[i].hasSubject(slot) {
			return false
		}
	}
	return true
}

// run makes a state for each result of a compound.
func (c *cheapest) run(st state, v *view, m move) {
	var out []plan.Slot
	checked := c.checkedBy(st, v.settled)
	for _, slot := range c.parts[m.part].slots {
		if st.values[slot] == cache.Any && c.partsOf[slot]&^st.finished != only(m.part) {
			out, checked = append(out, slot), checked&^c.partsOf[slot]
		}
	}
	next := st.after(m, checked)
	next.finished |= only(m.part)
	sub := c.compoundPlan(m.part, c.parts[m.part].step, st.values, out)
	hasOtherWay := c.otherWay(st, m.part, "").exists || c.reversed(m.part, st.values) != nil
	if hasOtherWay || c.enclosing != nil {
		sub.whenIncomplete(c.search, func() { c.giveUp("a union, path or subquery may lack matches") })
	}
	sub.each(st.values, func(values []cache.ID) { c.add(next, out, values) })
}

// reversed returns the reverse of a closure whose ends are both known, and otherwise nil.
func (c *cheapest) reversed(i int, r row) plan.Step {
	closure, ok := c.parts[i].step.(*plan.Closure)
	if !ok || c.cell(closure.From).in(r) == cache.Any || c.cell(closure.To).in(r) == cache.Any {
		return nil
	}
	if c.backwards[i] == nil {
		c.backwards[i] = closure.Reversed()
	}
	return c.backwards[i]
}

// component returns the settled parts and the conditions that constrain the values of a
// part's variables. Under indirect links no other join does: it may match an alias, which
// is not known until the value has been looked up.
func (c *cheapest) component(i int, settled partSet, st state) partSet {
	if c.traits.Indirect {
		settled = only(i)
	}
	return c.linked(only(i), c.withConditions(settled, ^st.finished, st.values), st.values)
}

// checkedBy returns the parts that have a match once whenMatched has called back.
func (c *cheapest) checkedBy(st state, settled partSet) (checked partSet) {
	for rest := c.checkable(st, settled); rest != 0; rest &^= checked {
		checked |= c.component(rest.first(), settled, st)
	}
	return checked
}

// checkable returns the settled parts, and the conditions that need none of them.
func (c *cheapest) checkable(st state, settled partSet) partSet {
	return settled | c.withConditions(0, ^st.finished, st.values)
}

// whenMatched calls then once the settled parts, but for some, all have a match.
func (c *cheapest) whenMatched(st state, settled, except partSet, then func()) {
	for rest := c.checkable(st, settled) &^ except; rest != 0; {
		component := c.component(rest.first(), settled, st)
		rest &^= component
		except |= component
		if component&^st.checked != 0 {
			c.subplanOf(component, st.values).each(st.values, func([]cache.ID) { c.whenMatched(st, settled, except, then) })
			return
		}
	}
	then()
}

// fallShort deals with a state that may have answers which its documents do not show.
func (c *cheapest) fallShort(st state, v *view, stuck bool) {
	for i := range (v.doubtful | v.open).all {
		p := &c.parts[i]
		if q := known(p.cells.in(st.values)); p.kind == pattern && q[cache.S] == cache.Any && c.inHand(st, p, cache.O) && (stuck || v.doubtful.has(i)) {
			c.noteLinksIn(q)
		}
	}
	switch {
	case v.lacksLinksIn || stuck && v.gaps != 0:
		c.giveUp("a document is dead or cut, or cannot list all the links in that are needed")
	case stuck:
		c.giveUp("some pattern has nothing to look up")
	default:
		c.markIncomplete()
	}
}

// giveUp goes on from every start.
func (c *cheapest) giveUp(reason string) {
	c.markIncomplete()
	if c.routes == nil && c.ordering != All && c.spec.Joins > 1 {
		c.web.Explain(func(listing.Show) string { return "going on from every start, since " + reason })
	}
	c.followRoutes()
}
