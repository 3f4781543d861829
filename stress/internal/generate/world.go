package generate

import (
	"fmt"
	"strings"
)

// procedures defines actions of one argument and returns their names. Each calls only those before it,
// and what other returns, so all of them end or wait.
func (g *generator) procedures(prefix string, count int, stores []store, other func() string) (names []string) {
	for i := range count {
		name := fmt.Sprint(prefix, i)
		leaf := func() string {
			if len(names) > 0 && g.chance(60) {
				return g.use(names, "X", "Y")
			}
			return other()
		}
		rules := pick(g, 1, 2, 2, 3)
		for r := range rules {
			expr := ""
			if g.chance(40) {
				expr = g.tree(pick(g, 1, 1, 2), 40, leaf)
			}
			conditions := g.conditions(stores)
			if r > 0 && r == rules-1 && g.chance(70) {
				conditions = nil
			}
			g.rule(fmt.Sprintf("%s(%s)", name, pick(g, "X", "X", "X", "X", "X", g.value())), expr, conditions...)
		}
		names = append(names, name)
	}
	return names
}

// use returns a use of one of the procedures.
func (g *generator) use(procedures []string, variables ...string) string {
	return fmt.Sprintf("%s(%s)", pick(g, procedures...), pick(g, append(variables, "0", "1")...))
}

func (g *generator) builtin() string {
	return pick(g, "sleep(1)", "print(hello)", "random(0, 1, _)", "sleep(0)")
}

// worldProcedures defines the world's stores and some actions on them.
func (g *generator) worldProcedures(storeCount, count int) ([]store, []string) {
	stores := g.stores("s", storeCount)
	for _, s := range stores {
		g.goals = append(g.goals, s.goals()...)
	}
	names := g.procedures("p", count, stores, g.builtin)
	for _, name := range names {
		g.actions = append(g.actions, name+"(_)", name+"("+g.value()+")")
	}
	return stores, names
}

// thread returns the expression itself or an action that repeats it for ever.
func (g *generator) thread(name, expr string, loopPercent int) string {
	if !g.chance(loopPercent) {
		return expr
	}
	g.rule(name, expr+", "+name)
	return name
}

// start makes the expressions the initial agenda, as one item or as several.
func (g *generator) start(threads []string) {
	if g.chance(50) {
		threads = []string{strings.Join(threads, " / ")}
	}
	for _, thread := range threads {
		g.line("-> %s.", thread)
	}
}

func (g *generator) rules() {
	stores, procedures := g.worldProcedures(g.between(1, 3), g.between(2, 4))
	leaf := func() string {
		v := g.variable()
		switch {
		case g.chance(8):
			return fmt.Sprintf("each(%s(%s), %s)", pick(g, stores...).name, v, g.use(procedures, v, v))
		case g.chance(8):
			return fmt.Sprintf("(random(0, 1, %s), %s(%[1]s))", v, pick(g, procedures...))
		}
		return g.use(procedures, "S", "_")
	}
	var threads []string
	for i := range pick(g, 2, 3, 3) {
		if i > 0 && g.chance(25) {
			threads = append(threads, threads[i-1])
		} else {
			threads = append(threads, g.thread(fmt.Sprint("loop", i), g.tree(g.between(1, 3), 25, leaf), 50))
		}
	}
	g.start(threads)
}

func (g *generator) shapes() {
	g.line("state token/0.")
	if g.chance(60) {
		g.line("token.")
	}
	g.line("a -> .\nb -> .\ntake <= token -> .\ngive <= not token, -> token.\ngive -> .")
	g.line("bind(X) <= member(X, [0, 1]).\nbind(_) -> .\nawait(X) <= nonvar(X).\nsame(X, X) -> .\nsame(_, _) -> .\nis_a(a) -> .")
	g.actions = []string{"a", "b", "take", "give", "await(_)", "await(0)", "bind(_)"}
	g.goals = []string{"token", "(aggregate_all(count, ready(a), 2))", "(aggregate_all(count, ready(_), 3))"}
	leaves := []string{"a", "a", "b", pick(g, "take", "b"), pick(g, "give", "a")}
	if g.chance(50) {
		leaves = append(leaves, "bind(S)", "await(S)", pick(g, "bind(T)", "same(S, T)", "await(T)"))
	}
	leaf := func() string { return pick(g, leaves...) }
	g.rule("sub", g.tree(g.between(2, 3), 60, leaf))
	leaves = append(leaves, pick(g, "sub", "sub", "each(between(1, 2, _), "+leaf()+")", "(is_a(A) / A)"))
	join := func() string {
		branches := []string{leaf(), leaf(), g.tree(g.between(1, 2), 0, leaf)}
		return fmt.Sprintf("((%s), %s)", strings.Join(branches, " / "), leaf())
	}
	switch g.between(0, 3) {
	case 0:
		twin := g.thread("loop", join(), 50)
		g.start([]string{twin, twin})
	case 1:
		g.start([]string{g.thread("loop", fmt.Sprintf("((%s / %s), %s)", join(), pick(g, join(), leaf()), leaf()), 50)})
	case 2:
		g.rule("spawn", fmt.Sprintf("%s / (take, spawn)", pick(g, "give", "(a, give)", "((a / b), give)")))
		g.start([]string{"(take, spawn)", g.tree(g.between(1, 3), 50, func() string { return pick(g, "a", "b", "take") })})
	default:
		g.start([]string{g.thread("loop0", g.tree(g.between(2, 6), 55, leaf), 50), g.thread("loop1", g.tree(g.between(1, 3), 50, leaf), 50)})
	}
}

// machines writes automata whose steps test and change a few stores.
func (g *generator) machines() {
	stores := g.stores("s", g.between(1, 2))
	for _, s := range stores {
		g.goals = append(g.goals, s.goals()...)
	}
	var threads []string
	for m := range g.between(2, 3) {
		size := pick(g, 1, 2, 2, 3, 3)
		location := func() string { return fmt.Sprintf("m%d(%d)", m, g.between(1, size)) }
		for at := 1; at <= size; at++ {
			head, next := fmt.Sprintf("m%d(%d)", m, at), fmt.Sprintf("m%d(%d)", m, at%size+1)
			g.actions = append(g.actions, head)
			for range g.between(1, 2) {
				conditions := g.conditions(stores)
				if g.chance(15) {
					g.rule(head, fmt.Sprintf("m%d(To)", m), append(conditions, fmt.Sprintf("between(1, %d, To)", size))...)
				} else {
					g.rule(head, pick(g, next, next, next, next, next, location(), location(), ""), conditions...)
				}
			}
			if g.chance(40) {
				g.rule(head, next)
			}
		}
		threads = append(threads, location())
		if g.chance(30) {
			threads = append(threads, location())
		}
	}
	if g.chance(40) {
		s := pick(g, stores...)
		g.line("blink -> blink <= %s(V) -> %[1]s(W), (V == 0 -> W = 1 ; W = 0), not %[1]s(W).", s.name)
		threads = append(threads, "blink")
	}
	g.start(threads)
	g.line("progress served <- %s ~> %s.", g.goal(), g.goal())
}
