package iterator

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// minus drops the rows that agree with a row of its table.
type minus struct {
	*pass
	table  *table
	next   operator
	shared []plan.Slot
	// results has the table's rows, cut down to shared, by entry.
	results tuple.Bins
	result  []cache.ID
}

func (p *pass) minus(s *plan.Minus, next chain) chain {
	if p.growing() {
		right, onward := p.newTable(&s.Table, discard()), p.tentative(next)
		next.patterns += right.body.patterns
		return next.before(operatorFunc(func(r row) bool {
			right.enter(r)
			return onward.push(r)
		}))
	}
	m := &minus{pass: p, next: next.operator, shared: s.Shared.Slots()}
	m.results = tuple.NewBins(len(m.shared), p.meter)
	// With all shared variables passed in, every result of an entry is the same.
	oneIsEnough := s.Table.Hint.Empty()
	m.table = p.newTable(&s.Table, chain{operator: operatorFunc(func(r row) bool {
		m.result = pick(m.result[:0], r, m.shared)
		m.results.Add(int(r[plan.Token]), m.result)
		return !oneIsEnough || !boundIn(m.table.in, m.shared)
	})})
	return next.before(m)
}

// discard returns the end of a chain that runs for its lookups alone.
func discard() chain { return chain{operator: operatorFunc(func(row) bool { return true })} }

func boundIn(r row, slots []plan.Slot) bool {
	for _, slot := range slots {
		if r[slot] == cache.Any {
			return false
		}
	}
	return true
}

func (m *minus) push(r row) bool {
	for result := range m.results.Rows(int(m.table.enter(r))) {
		if !m.proceed() || m.excludes(result, r) {
			return !m.halted
		}
	}
	return m.proceed() && m.next.push(r)
}

// excludes reports whether two rows share a variable and agree on all they share.
func (m *minus) excludes(result []cache.ID, r row) bool {
	shares := false
	for i, slot := range m.shared {
		if result[i] == cache.Any || r[slot] == cache.Any || m.substituted(r, slot) {
			continue
		}
		if result[i] != r[slot] {
			return false
		}
		shares = true
	}
	return shares
}
