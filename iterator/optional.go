package iterator

import "github.com/lidaq/lidaq/iterator/internal/plan"

func (p *pass) optional(s *plan.Optional, next chain) chain {
	if p.growing() {
		// A match is certain. The bare row goes on even if there is one already:
		// otherwise the lookups would depend on which reply came first.
		body := p.step(s.Body, next)
		return body.before(union{body.operator, p.tentative(next)})
	}
	matched := false
	body := p.step(s.Body, next.before(operatorFunc(func(r row) bool {
		matched = true
		return next.push(r)
	})))
	return body.before(operatorFunc(func(r row) bool {
		matched = false
		return body.push(r) && (matched || next.push(r))
	}))
}
