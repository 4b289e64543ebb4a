package iterator

import "github.com/lidaq/lidaq/iterator/internal/plan"

func (p *pass) filter(s *plan.Filter, next chain) chain {
	condition, undecided := p.expression(s.Condition), p.tentative(next)
	whole := next
	whole.patterns += condition.patterns
	return whole.before(operatorFunc(func(r row) bool {
		if !condition.settled(r) {
			return undecided.push(r)
		}
		holds := condition.test(r)
		return p.proceed() && (!holds || next.push(r))
	}))
}
