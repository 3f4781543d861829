package generate

import (
	"fmt"
	"strings"
)

// independent writes workers whose steps are mostly private. The few shared steps, and the loops that
// could hide them from a partial-order reduction, are what matters.
func (g *generator) independent() {
	shared := g.stores("s", 1)
	g.goals = shared[0].goals()
	g.line("state at/2, done/1.\nskip(_) -> .")
	g.line("mark(W) <= at(W, N) -> at(W, M), M is 1 - N.\nfinish(W) <= not done(W), -> done(W).\nfinish(_) -> .")
	g.line("after(W) <= done(W).\nbefore(W) <= not done(W).\npeek(W) <= at(W, 1), not at(W, 0).\npeek(W) -> skip(W).")
	g.line("type helper(W).\nturn <= bit(N) -> bit(M), M is 1 - N.\n#\nbit(0).\n*")
	procedures := g.procedures("p", 2, shared, g.builtin)
	g.actions = []string{"p0(_)", "p1(_)", "after(_)", "before(_)", "skip(1)", "mark(2)"}
	workers := g.between(2, 4)
	var threads []string
	for w := 1; w <= workers; w++ {
		g.line("at(%d, 0).", w)
		g.goals = append(g.goals, fmt.Sprintf(pick(g, "at(%d, 1)", "done(%d)"), w))
		leaf := func() string {
			switch {
			case g.chance(15):
				return g.use(procedures)
			case g.chance(15):
				return fmt.Sprintf("%s(%d)", pick(g, "after", "before", "peek"), g.between(1, workers))
			}
			return fmt.Sprintf("%s(%d)", pick(g, "skip", "skip", "mark", "mark", "finish"), w)
		}
		expr := g.tree(g.between(1, 6-workers), 15, leaf)
		if g.chance(15) {
			expr = fmt.Sprintf("(create(H%d, helper(%[1]d)), H%[1]d:turn, %s, kill(H%[1]d))", w, leaf())
		}
		threads = append(threads, g.thread(fmt.Sprint("loop", w), expr, 35))
	}
	g.start(threads)
}

// symmetric writes one automaton, run by each of several nodes. Now and then it tells them apart by
// their order, which makes the declaration false: a checker must notice.
func (g *generator) symmetric(declare bool) {
	nodes := pick(g, []string{"x", "y"}, []string{"x", "y", "z"}, []string{"x", "y", "z"}, []string{"11", "12", "13"})
	g.line("node(%s).", strings.Join(nodes, ").\nnode("))
	if declare {
		g.line("symmetric N <- node(N).")
	}
	g.line("state owner/1, flag/1, link/2, free/0.\nfree.")
	if g.chance(15) {
		g.line("initially flag(N) <- node(N).")
	}
	// The second of each pair undoes the first, so that loops keep going.
	pairs := [][2]string{
		{"free -> owner(N)", pick(g, "owner(N) -> free", "owner(_) -> free")},
		{"not flag(N), -> flag(N)", pick(g, "flag(N) -> ", "flag(_) -> ")},
		{"node(M), M \\== N, not link(N, _), -> link(N, M)", pick(g, "link(_, N) -> ", "link(N, _) -> ")},
	}
	others := []string{
		"true", "not owner(_)", "flag(M), M \\== N", "forall(node(M), flag(M))", "not link(_, N)",
		"link(M, N), not link(N, M)", "owner(N) -> owner(M), node(M)", pick(g, pairs...)[0], pick(g, pairs...)[1],
	}
	if g.chance(15) {
		others = []string{"flag(M), M @< N", "once(node(M)), M == N", "once(flag(M)), flag(M) -> ", "findall(M, link(_, M), [N | _])"}
	}
	size, pair := g.between(2, 4), pick(g, pairs...)
	for at := 1; at <= size; at++ {
		head, next := fmt.Sprintf("step(N, %d)", at), fmt.Sprintf("step(N, %d)", at%size+1)
		switch at {
		case 1:
			g.rule(head, next, pair[0])
		case size:
			g.rule(head, pick(g, next, next, next, ""), pair[1])
		default:
			g.rule(head, next, pick(g, others...))
		}
		if g.chance(55) {
			g.rule(head, pick(g, next, next, fmt.Sprintf("step(N, %d)", g.between(1, size))), pick(g, "true", pick(g, others...)))
		}
		g.actions = append(g.actions, fmt.Sprintf("step(_, %d)", at))
	}
	g.line("all_flags <- forall(node(N), flag(N)).\nmutual <- link(A, B), link(B, A).\nflagged_owner <- owner(N), flag(N).")
	g.goals = []string{"free", "flag(_)", "link(_, _)", "all_flags", "mutual", "flagged_owner"}
	if g.chance(10) {
		g.line("first_flagged <- once(node(N)), flag(N).\nupward <- link(A, B), A @< B.")
		g.goals = append(g.goals, "first_flagged", "upward")
	}
	switch {
	case g.chance(20):
		g.line("type agent(N).\n#\n-> step(N, 1).\n*\n-> each(node(N), create(%s, agent(N))).", pick(g, "_", "N", "agent(N)"))
	case g.chance(20):
		g.line("last -> .\n-> each(node(N), step(N, 1)), last.")
	default:
		g.line("-> each(node(N), step(N, 1)).")
	}
}
