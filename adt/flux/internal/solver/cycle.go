package solver

import "github.com/logical-action-systems/las-go/prolog/term"

// A link says that from is at most to + slack.
type link struct {
	from, to *term.Var
	slack    int64
}

// links returns what f says of the difference between two variables, if that is all it says.
func (f *formula) links() []link {
	if f == nil || f.op != opAtMost && f.op != opZero || len(f.sum.addends) != 2 {
		return nil
	}
	a, b := f.sum.addends[0], f.sum.addends[1]
	if a.factor < 0 {
		a, b = b, a
	}
	x, _ := term.Deref(a.value).(*term.Var)
	y, _ := term.Deref(b.value).(*term.Var)
	if x == nil || y == nil || a.factor != -b.factor {
		return nil
	}
	links := []link{{x, y, floorDivide(-f.sum.constant, a.factor)}}
	if f.op == opZero {
		links = append(links, link{y, x, floorDivide(f.sum.constant, a.factor)})
	}
	return links
}

// The search for a cycle is a short cut, so it is kept from costing more than it saves.
const (
	narrowDomain = 64   // bounds refute a cycle quickly over so few values
	earlyRounds  = 64   // later postings mostly repeat constraints whose bounds have moved
	mostVisits   = 1000 // of constraints, in one search
)

// closesCycle reports whether f and the waiting constraints make a variable less than itself, as in
// X #< Y, Y #< Z, Z #< X. Bounds alone would show that slowly, or never.
func (s *Solver) closesCycle(f *formula) bool {
	if s.rounds > earlyRounds {
		return false
	}
	for _, l := range f.links() {
		if low, high := boundsOf(l.from); (low == inf || high == sup || high-low > narrowDomain) && s.leadsBelow(l) {
			return true
		}
	}
	return false
}

// leadsBelow follows the links after the first, and reports whether they return with negative slack.
func (s *Solver) leadsBelow(first link) bool {
	slack, visits := map[*term.Var]int64{first.to: first.slack}, 0
	for queue := []*term.Var{first.to}; len(queue) > 0; queue = queue[1:] {
		x := attributeOf(queue[0])
		if x == nil {
			continue
		}
		for _, c := range x.watchers.Value {
			if c.retired.Value {
				continue
			}
			if visits++; visits > mostVisits || !s.charge(1) {
				return false
			}
			for _, l := range c.formula.links() {
				total := slack[l.from] + l.slack
				switch known, seen := slack[l.to]; {
				case l.from != queue[0], abs(total) > largest, seen && known <= total:
				case l.to != first.from:
					slack[l.to], queue = total, append(queue, l.to)
				case total < 0:
					return true
				}
			}
		}
	}
	return false
}
