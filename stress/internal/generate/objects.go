package generate

import (
	"fmt"
	"slices"
	"strings"
)

// objects writes two types: a server, which calls nobody, and a client, which calls a server and the
// world. Only a server is aborted or killed repeatedly, so unheard calls cannot pile up.
func (g *generator) objects() {
	stores, procedures := g.worldProcedures(g.between(1, 2), g.between(1, 2))
	outer := slices.Clone(stores[:g.between(0, 1)])
	for i := range outer {
		outer[i].reach = "world:"
	}
	g.line("state posted/1.\npost(O) <= not posted(_), -> posted(O).\nfetch(O) <= posted(O)%s.", pick(g, "", " -> "))
	g.serverType(outer)
	g.clientType(outer, procedures)
	g.actions = append(g.actions, "_:ask(_)", "_:work(_)", "fetch(_)")
	g.goals = append(g.goals, "object(_, server(_))", "object(_, client(_))", "posted(_)", "ready(ask(_))")

	server, client := pick(g, "S", "S", "srv"), pick(g, "C", "C", "cli(1)")
	ask := func() string { return g.call(server, "ask") }
	work := func() string {
		return pick(g, g.call(client, "work"), g.call(client, "work"), ask(), g.use(procedures, "R"))
	}
	create := func(name string) string { return fmt.Sprintf("create(%s, server(%s))", name, g.value()) }
	both := fmt.Sprintf("%s%screate(%s, client(%s))", create(server), pick(g, ", ", " / "), client, server)
	switch g.between(0, 7) {
	case 0:
		g.rule("churn", fmt.Sprintf("%s, %s, kill(%s), churn", create(server), g.tree(g.between(1, 2), 50, ask), server))
		g.start([]string{"churn", pick(g, "churn", g.use(procedures), g.thread("loop", g.call("srv", "ask"), 50))})
	case 1:
		end := pick(g, "kill("+server+")", "kill("+client+")", client+":abort", server+":abort", "abort")
		g.line("-> %s, %s / %s, %s.", both, g.tree(g.between(1, 2), 50, work), end, work())
	case 2:
		g.rule("again(S, C)", g.tree(g.between(1, 2), 40, work)+", again(S, C)")
		other := pick(g, "again(S, C)", work(), "kill("+client+")", client+":abort")
		g.line("-> %s, again(%s, %s) / %s.", both, server, client, strings.Replace(other, "(S, C)", "("+server+", "+client+")", 1))
	case 3:
		g.rule("visit", fmt.Sprintf("fetch(O), %s%s", g.call("O", "ask"), pick(g, "", ", post(O), visit", ", kill(O)")))
		g.start([]string{"(" + create("A") + ", post(A))", "(" + create("B") + ", B:announce)", "visit"})
	case 4:
		g.rule("own", fmt.Sprintf("create(O, server(0)), %s%s", g.call("O", "ask"), pick(g, "", ", kill(O)", ", kill(O), O:ask(0)")))
		g.line("-> each(between(1, %d, _), own).", g.between(2, 3))
	case 5:
		g.interpreter(stores, procedures)
	case 6:
		g.peers()
	default:
		g.line("-> %s / %s, %s.", create(server), create("T"), fmt.Sprintf("create(%s, client(%s)), %[1]s:via(T, R) / %[3]s", client, server, work()))
	}
}

func (g *generator) call(object, action string) string {
	call := fmt.Sprintf("%s:%s(%s)", object, action, pick(g, "0", "1", "_", "R"))
	if g.chance(25) {
		return fmt.Sprintf("try(%s, %s)", call, pick(g, "_", "_", "B", "B", "true"))
	}
	return call
}

func (g *generator) serverType(outer []store) {
	g.line("type server(Bias).")
	g.rule("ask(X)", pick(g, "", "q0(X)", "q1(X)", "q0(Bias), q1(X)", "q0(X) / q1(0)", "q1(X), abort", "q0(X)"), pick(g, nil, nil, []string{"X = Bias"})...)
	if g.chance(70) {
		g.line("ask(_) -> .")
	}
	g.line("announce <= self(Me), not posted(_), -> world:posted(Me).\n#")
	own := g.stores("own", 1)
	procedures := g.procedures("q", 2, append(own, outer...), g.builtin)
	g.goals = append(g.goals, "(_:own0(0))", "(_:own0(1))", "(srv:own0(_))")
	if g.chance(30) {
		g.line("-> %s.", g.thread("tick", g.use(procedures), 60))
	}
	if g.chance(25) {
		g.line("idle %s(_).", pick(g, procedures...))
	}
	g.line("*")
}

func (g *generator) clientType(outer []store, worldProcedures []string) {
	leaf := func() string {
		return pick(g, "Server:ask(X)", "Server:ask(X)", g.call("Server", "ask"), g.use(worldProcedures, "X"), "r0(X)")
	}
	g.line("type client(Server).")
	g.rule("work(X)", g.tree(g.between(1, 2), 40, leaf))
	g.rule("via(O, X)", pick(g, "O:ask(X)", "O:ask(X) / Server:ask(X)", "O:ask(X), kill(O)", "self_call(X)"))
	g.line("#\nself_call(X) -> Me:work(X) <= self(Me).")
	g.procedures("r", 1, append(g.stores("mine", 1), outer...), g.builtin)
	if g.chance(25) {
		g.line("-> %s.", g.thread("poll", g.call("Server", "ask"), 50))
	}
	g.line("*")
}

func (g *generator) interpreter(stores []store, procedures []string) {
	goal := pick(g, pick(g, stores...).name+"(V)", "between(0, 1, V)")
	g.line("drain(I) -> try(I:next(X), More), handle(More, I, X).")
	g.line("handle(true, I, X) -> %s, drain(I).\nhandle(false, I, _) -> kill(I).", g.use(procedures, "X", "X"))
	scan := fmt.Sprintf("(create(I, interpreter(%s, V)), %s)", goal, pick(g, "drain(I)", "drain(I) / I:next(_)"))
	g.start([]string{g.thread("scan", scan, 40), g.thread("loop", g.use(procedures), 40)})
}

// peers writes look-alike objects that hold each other's fresh names, in a ring or in pairs.
func (g *generator) peers() {
	g.line("type peer(Next).")
	g.rule("poke(From)", pick(g, "", "note(From)", "note(From)", "kill(From)", "Next:note(From)"))
	g.line("note(From) <= not seen(_), -> seen(From).\nnote(From) <= seen(_) -> %s.\n#", pick(g, "seen(From)", ""))
	g.rule("greet", "Next:poke(Me)"+pick(g, "", "", ", greet", ", kill(Me)", ", abort"), "self(Me)")
	g.line("-> greet.\n*")
	g.actions = append(g.actions, "_:poke(_)")
	g.line("-> %s.", pick(g,
		"create(A, peer(B)) / create(B, peer(A))",
		"create(A, peer(B)) / create(B, peer(C)) / create(C, peer(A))",
		"create(A, peer(B)) / create(B, peer(A)) / create(C, peer(C))",
		"each(between(1, 2, _), create(A, peer(A)))"))
	g.line("%s", pick(g, "never self_seen <- O:seen(O).", "reachable both_seen <- A:seen(B), B:seen(A), A \\== B.", "always listed <- forall(_:seen(O), object(O, _))."))
}
