package iterator

import (
	"slices"

	"github.com/lidaq/lidaq/cache"
	"github.com/lidaq/lidaq/iterator/internal/plan"
)

// service is the body of a table, so it makes each distinct call once in a pass.
func (p *pass) service(s *plan.Service, next chain) chain {
	endpoint, out := cell{p.terms.Intern(s.Endpoint.Term), s.Endpoint.Slot}, p.newRow()
	var cells []cell
	for _, slot := range s.Slots {
		cells = append(cells, cell{slot: slot})
	}
	whole := next
	whole.patterns++
	return whole.before(operatorFunc(func(r row) bool {
		call := Call{Service: s.Tree, Endpoint: endpoint.in(r), Variables: s.Names, Given: pick(nil, r, s.Slots)}
		if call.Endpoint == unsettled || slices.Contains(call.Given, unsettled) {
			return next.push(unsettle(out, r, cells...)) // the final pass makes this call
		}
		call.Tentative = p.growing() && p.waits()
		entry := slices.Clone(r)
		p.meter.Charge(4 * int64(len(entry)))
		p.config.Call(call, !p.growing(), func(values []cache.ID) {
			if p.proceed() && merge(out, entry, s.Slots, values) {
				next.push(out)
			}
		})
		return p.proceed()
	}))
}
