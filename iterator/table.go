package iterator

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// A table runs a body once for each distinct set of passed values: an entry.
// The rows of the body carry the entry's number as their token.
type table struct {
	*pass
	body        chain
	substitutes bool
	// passed and hinted are the slots of a key, the environment first.
	passed, hinted []plan.Slot
	entries, hints tuple.Set
	key            []cache.ID
	in             row
}

// hint is the token of rows whose only purpose is the lookups on their way.
const hint = unsettled

// newTable returns a table whose body gives its rows to results.
func (p *pass) newTable(t *plan.Table, results chain) *table {
	passed := append([]plan.Slot{plan.Environment}, t.Pass.Slots()...)
	tab := &table{pass: p, substitutes: t.Substitutes, passed: passed, entries: tuple.NewSet(len(passed), p.meter), in: p.newRow()}
	if p.growing() && !t.Hint.Empty() {
		tab.hinted = append(t.Hint.Slots(), passed...)
		tab.hints = tuple.NewSet(len(tab.hinted), p.meter)
	}
	tab.body = p.step(t.Body, results.before(operatorFunc(func(r row) bool { return r[plan.Token] == hint || results.push(r) })))
	return tab
}

// enter returns the entry for r, after running the body if the entry is new.
func (t *table) enter(r row) cache.ID {
	if t.hinted != nil {
		t.key = pick(t.key[:0], r, t.hinted)
		if _, added := t.hints.Add(t.key); added {
			t.run(r, t.hinted, hint)
		}
	}
	t.key = pick(t.key[:0], r, t.passed)
	entry, added := t.entries.Add(t.key)
	if added {
		t.run(r, t.passed, cache.ID(entry))
	}
	return cache.ID(entry)
}

func (t *table) run(r row, slots []plan.Slot, token cache.ID) {
	t.reset(t.in, r)
	for _, slot := range slots {
		t.in[slot] = r[slot]
	}
	if t.substitutes {
		environment, _ := t.environments.Add(t.in)
		t.in[plan.Environment] = cache.ID(environment)
	}
	t.in[plan.Token] = token
	if token == hint {
		t.in[plan.Tentative] = 1
	}
	t.body.push(t.in) // false may only mean that this entry has enough
}
