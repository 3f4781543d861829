package generate

import "fmt"

// A store is a state predicate of one argument, used in a way that bounds its number of assertions.
type store struct {
	name  string
	kind  storeKind
	reach string // what a transition puts before the name: "world:" or nothing
}

type storeKind int

const (
	cell storeKind = iota // exactly one assertion
	set                   // each value at most once
	bag                   // at most two assertions, which may be equal or hold variables
)

// stores declares some state predicates, with their first assertions.
func (g *generator) stores(prefix string, count int) []store {
	stores := make([]store, count)
	for i := range stores {
		s := store{name: fmt.Sprint(prefix, i), kind: pick(g, cell, set, bag)}
		g.line("state %s/1.", s.name)
		if s.kind == cell || g.chance(60) {
			g.line("%s(%s).", s.name, g.value())
		}
		if s.kind == bag {
			if g.chance(40) {
				g.line("%s(%s).", s.name, pick(g, "0", "1", "_"))
			}
			g.line("room_%s <- aggregate_all(count, %[1]s(_), N), N < 2.", s.name)
		}
		stores[i] = s
	}
	return stores
}

func (s store) goals() []string {
	return []string{s.name + "(0)", s.name + "(1)", s.name + "(_)"}
}

// condition reads or changes the store. value is a constant or a variable, which may be unbound.
func (g *generator) condition(s store, value string) string {
	fact := fmt.Sprintf("%s(%s)", s.name, value)
	switch {
	case g.chance(15):
		return fact
	case g.chance(12):
		return "not " + fact
	case s.kind == cell && g.chance(40):
		old, flipped := g.variable(), g.variable()
		return fmt.Sprintf("%s%s(%s) -> %[1]s%[2]s(%[4]s), (%[3]s == 0 -> %[4]s = 1 ; %[4]s = 0)", s.reach, s.name, old, flipped)
	case s.kind == cell:
		return fmt.Sprintf("%s%s(%s) -> %[1]s%[4]s", s.reach, s.name, pick(g, "_", "_", g.value()), fact)
	case s.kind == bag && g.chance(12):
		return fmt.Sprintf("%s%s -> %[1]s%[3]s(_), %[1]s%[3]s(_) -> ", s.reach, fact, s.name)
	case g.chance(45):
		return s.reach + fact + " -> "
	case s.kind == set:
		return fmt.Sprintf("not %s, -> %s%[1]s", fact, s.reach)
	default:
		return fmt.Sprintf("room_%s, -> %s%s", s.name, s.reach, fact)
	}
}

// conditions returns the conditions of one rule, on different stores. They may bind the variable X.
func (g *generator) conditions(stores []store) (conditions []string) {
	if g.chance(20) {
		conditions = append(conditions, pick(g, "member(X, [0, 1])", "between(0, 1, X)", "member(X, [1, 1, 0])"))
	}
	wanted := pick(g, 0, 1, 1, 1, 1, 2)
	for _, i := range g.random.Perm(len(stores))[:min(wanted, len(stores))] {
		conditions = append(conditions, g.condition(stores[i], pick(g, "X", g.value(), g.value())))
	}
	if g.chance(3) {
		conditions = append(conditions, "(X == 0 -> _ is 1 // X ; true)")
	}
	return conditions
}
