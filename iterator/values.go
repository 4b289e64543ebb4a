package iterator

import (
	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/internal/tuple"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// values joins each row with inline data.
type values struct {
	*pass
	slots []plan.Slot
	rows  tuple.List
	next  operator
	out   row
}

func (p *pass) values(s *plan.Values, next chain) chain {
	v := &values{pass: p, slots: s.Slots, rows: tuple.NewList(len(s.Slots), p.meter), next: next.operator, out: p.newRow()}
	ids := make([]cache.ID, len(s.Slots))
	for _, terms := range s.Rows {
		for i, t := range terms {
			ids[i] = p.rename(p.terms.Intern(t))
		}
		v.rows.Append(ids)
	}
	return next.before(v)
}

func (v *values) push(r row) bool {
	for n := range v.rows.Len() {
		if !v.proceed() || merge(v.out, r, v.slots, v.rows.At(n)) && !v.next.push(v.out) {
			return false
		}
	}
	return true
}

// merge sets out to r with some slots bound, and reports whether they agree.
func merge(out, r row, slots []plan.Slot, ids []cache.ID) bool {
	copy(out, r)
	for i, slot := range slots {
		if !unify(out, slot, ids[i]) {
			return false
		}
	}
	return true
}
