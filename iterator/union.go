package iterator

import "github.com/lidaq/lidaq/iterator/internal/plan"

// union pushes each row to all its branches.
type union []operator

func (p *pass) union(s *plan.Union, next chain) chain {
	var u union
	whole := next
	for _, group := range s.Branches {
		branch := p.step(group, next)
		u = append(u, branch.operator)
		whole.patterns = max(whole.patterns, branch.patterns)
	}
	return whole.before(u)
}

func (u union) push(r row) bool {
	for _, branch := range u {
		if !branch.push(r) {
			return false
		}
	}
	return true
}
