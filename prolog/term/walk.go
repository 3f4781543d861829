package term

// A sample lets a walk end on cyclic terms, and on shared ones that are vast as trees. Once the walk
// is long it remembers every 16th node, so the walk is at most 16 times the distinct nodes.
type sample[K comparable] struct {
	count int
	nodes map[K]struct{}
}

const (
	sampleAfter = 1 << 12
	sampleEvery = 16
)

func (s *sample[K]) seen(node K) bool {
	if s.count < sampleAfter {
		s.count++
		return false
	}
	if _, ok := s.nodes[node]; ok {
		return true
	}
	if s.count++; s.count%sampleEvery == 0 {
		if s.nodes == nil {
			s.nodes = map[K]struct{}{}
		}
		s.nodes[node] = struct{}{}
	}
	return false
}

// walkPairs visits two compounds side by side, depth first, until a visitor returns false.
// enter must refuse compounds of different arity. leaves gets each pair that is not two compounds.
func walkPairs(x, y *Compound, enter func(x, y *Compound) bool, leaves func(a, b Term) bool) (finished bool, effort int) {
	if x == y {
		return true, 0
	}
	if !enter(x, y) {
		return false, 0
	}
	type pending struct{ left, right []Term }
	var visited sample[[2]*Compound]
	var room [4]pending
	stack, left, right := room[:0], x.Args(), y.Args()
	for {
		if len(left) == 0 {
			if len(stack) == 0 {
				return true, visited.count
			}
			top := stack[len(stack)-1]
			stack, left, right = stack[:len(stack)-1], top.left, top.right
		}
		a, b := Deref(left[0]), Deref(right[0])
		left, right = left[1:], right[1:]
		x, aIsCompound := a.(*Compound)
		y, bIsCompound := b.(*Compound)
		switch {
		case !aIsCompound || !bIsCompound:
			if !leaves(a, b) {
				return false, visited.count
			}
		case x == y || visited.seen([2]*Compound{x, y}):
		case !enter(x, y):
			return false, visited.count
		default:
			if len(left) > 0 {
				stack = append(stack, pending{left, right})
			}
			left, right = x.Args(), y.Args()
		}
	}
}

// walkVars visits the occurrences of unbound variables, left to right, until visit returns false.
// It may skip a repeated occurrence. With bound set it also visits the bound variables on the way.
func walkVars(t Term, bound bool, visit func(*Var) bool) (finished bool, effort int) {
	var visited sample[*Compound]
	var room [8][]Term
	root := [1]Term{t}
	stack, rest := room[:0], root[:]
	for {
		if len(rest) == 0 {
			if len(stack) == 0 {
				return true, visited.count
			}
			stack, rest = stack[:len(stack)-1], stack[len(stack)-1]
		}
		next := rest[0]
		rest = rest[1:]
		if bound {
			for v, ok := next.(*Var); ok && v.ref != nil; v, ok = v.ref.(*Var) {
				if !visit(v) {
					return false, visited.count
				}
			}
		}
		switch next := Deref(next).(type) {
		case *Var:
			if !visit(next) {
				return false, visited.count
			}
		case *Compound:
			if !next.Sealed() && !visited.seen(next) {
				if len(rest) > 0 {
					stack = append(stack, rest)
				}
				rest = next.Args()
			}
		}
	}
}

// Ground reports whether t has no unbound variable.
func Ground(t Term) bool { return new(Trail).Ground(t) }

// Ground is [Ground], counted in the trail's [Trail.Effort].
func (tr *Trail) Ground(t Term) bool {
	if c, ok := t.(*Compound); ok && c.Sealed() {
		return true
	}
	return tr.counting(walkVars(t, false, func(*Var) bool { return false }))
}

// Variables returns the unbound variables of t in the order of their first occurrence.
func Variables(t Term) []*Var {
	var found renaming[struct{}]
	walkVars(t, false, func(v *Var) bool {
		if _, ok := found.get(v); !ok {
			found.put(v, struct{}{})
		}
		return true
	})
	return found.vars
}

// Linked reports whether some variable, bound by now or not, can be reached from both a and b.
func Linked(a, b Term) bool {
	inA := map[*Var]bool{}
	walkVars(a, true, func(v *Var) bool { inA[v] = true; return true })
	if len(inA) == 0 {
		return false
	}
	apart, _ := walkVars(b, true, func(v *Var) bool { return !inA[v] })
	return !apart
}
