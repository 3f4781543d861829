package explore_test

import (
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/stress/internal/explore"
)

// Each of these is a way in which checkers go wrong. The answers are worked out from the language's
// definition, so they test the naive checker too.
var oraclePitfalls = []struct {
	name, source string
	weak, strong string // the findings, starvation included
}{
	{
		name: "a fair cycle lies inside an unfair component",
		source: `at(a).
			walk -> walk <= at(From) -> at(To), member(From-To, [a-b, b-a, b-c, c-b]).
			leave <= at(c), -> left.
			idle leave.
			progress leaves <- true ~> left.
			-> walk / leave.`,
		weak: "progress:leaves", strong: "progress:leaves",
	},
	{
		name: "the component is fair only through a step that keeps the promise",
		source: `spin -> spin <= not done.
			spin -> spin <= done -> .
			finish -> finish <= not done, -> done.
			finish -> finish.
			progress finishes <- true ~> done.
			-> spin / finish.`,
	},
	{
		name: "a fair cycle must take in several loops of its component",
		source: `state never_set/0.
			a(0) -> a(1).  a(1) -> a(0).  b -> b.  c(N) -> c(M) <= M is (N + 1) mod 3.
			stuck <= never_set.
			-> a(0) / b / b / c(0) / stuck.`,
		weak: "starvation", strong: "starvation",
	},
	{
		name: "there is no fairness among solutions",
		source: `toss -> landed(Side) <= member(Side, [heads, tails]).
			landed(tails) -> toss.
			landed(heads) <= -> won.
			progress wins <- true ~> won.
			-> toss.`,
		weak: "progress:wins", strong: "progress:wins",
	},
	{
		name:   "a run finishes with a promise open",
		source: "state answered/0. ask <= -> asked. progress answer <- asked ~> answered. -> ask.",
		weak:   "progress:answer", strong: "progress:answer",
	},
	{
		name:   "a run goes idle with a promise open",
		source: "state asked/0. serve <= asked -> served. idle serve. progress service <- true ~> served. -> serve.",
		weak:   "progress:service", strong: "progress:service",
	},
	{
		name:   "a run deadlocks with a promise open",
		source: "state asked/0. serve <= asked -> served. progress service <- true ~> served. -> serve.",
		weak:   "deadlock progress:service", strong: "deadlock progress:service",
	},
	{
		name:   "a run that ends in a fault breaks no promise",
		source: "spin -> spin. crash <= _ is 1 // 0, -> done. progress ends <- true ~> done. -> spin / crash.",
		weak:   "fault", strong: "fault",
	},
	{
		name: "a path that owes joins a shorter one that does not",
		source: `state answered/0.
			start -> go(Way) <= member(Way, [short, long]).
			go(short) -> spin.
			go(long) -> forget <= -> asked.
			forget -> spin <= asked -> .
			spin -> spin.
			progress answer <- asked ~> answered.
			-> start.`,
		weak: "progress:answer", strong: "progress:answer",
	},
	{
		name: "a path that has paid joins one that has not",
		source: `start -> go(Way) <= member(Way, [pay, dodge]).
			go(pay) -> tidy <= -> paid.
			go(dodge) -> linger, linger, rest.
			tidy -> rest <= paid -> .
			linger -> .  rest -> .
			progress payment <- ready(start) ~> paid.
			-> start.`,
		weak: "progress:payment", strong: "progress:payment",
	},
	{
		name: "a violation lies on one side of a diamond",
		source: `a <= -> did(a).  b <= -> did(b).
			never a_first <- did(a), not did(b).
			never b_first <- did(b), not did(a).
			-> a / b.`,
		weak: "never:a_first never:b_first", strong: "never:a_first never:b_first",
	},
	{
		name:   "a private loop must not hide the other branches",
		source: "spin(0) -> spin(1). spin(1) -> spin(0). skip -> . bad <= -> broken. never broken <- broken. -> spin(0) / (skip, bad).",
		weak:   "never:broken", strong: "never:broken",
	},
	{
		name: "a private step must not hide an abort",
		source: `skip -> .
			never early <- ready(skip), ready(abort).
			-> (sleep(1), skip) / (sleep(1), abort).`,
		weak: "never:early", strong: "never:early",
	},
	{
		name:   "twins that take turns are both served",
		source: "tick -> tick. -> tick / tick / tick.",
	},
	{
		name:   "one twin can starve behind another",
		source: "lock. enter -> leave <= lock -> . leave -> enter <= -> lock. -> enter / enter / enter.",
		weak:   "starvation",
	},
	{
		name:   "twins under a join are both served, while another action starves",
		source: "state never_set/0. a -> . stuck <= never_set. loop -> (a / a), loop. -> loop / stuck.",
		weak:   "starvation", strong: "starvation",
	},
	{
		name:   "a bystander is owed its step while objects come and go",
		source: "type t. # * churn -> create(O, t), kill(O), churn. once <= -> done. progress ends <- true ~> done. -> churn / once.",
	},
	{
		name:   "twin loops with joins both step in the cycle",
		source: "state done/0. a -> . b -> . loop -> (a / b), loop. progress ends <- true ~> done. -> loop / loop.",
		weak:   "progress:ends", strong: "progress:ends",
	},
	{
		name: "a call starves in its callee, whose name is new on each lap",
		source: `lock.
			type guest. visit -> leave <= world:lock -> . # leave <= -> world:lock. *
			host -> create(G, guest), G:visit, kill(G), host.
			-> host / host.`,
		weak: "starvation",
	},
	{
		name:   "an action that is always replaced by its like does not starve",
		source: "state never_set/0. type post. # stuck <= never_set. -> stuck. * churn -> create(P, post), kill(P), churn. -> churn.",
	},
	{
		name: "one abort ends several calls under a join",
		source: `type server. ask(X) -> serve(X) <= X = 0. ask(_) -> . # serve(1) -> . *
			type client(S). work(X) -> S:ask(X). # *
			last -> .
			-> create(s, server), create(c, client(s)), c:work(1) / c:work(_) / c:abort, last.`,
		weak: "deadlock", strong: "deadlock",
	},
	{
		name: "a rule orders the values that are declared symmetric",
		source: `node(x). node(y). node(z).
			symmetric N <- node(N).
			step(N, 1) -> step(N, 2) <= not flag(N), -> flag(N).
			step(N, 1) -> step(N, 2) <= flag(M), M @< N.
			step(N, 2) -> step(N, 1) <= flag(_) -> .
			-> each(node(N), step(N, 1)).`,
		weak: "starvation", strong: "starvation",
	},
	{
		name:   "a property's goal raises an error",
		source: "n(1). down <= n(1) -> n(0). always sane <- n(N), 1 // N > 0. -> down.",
		weak:   "fault:sane", strong: "fault:sane",
	},
}

func TestPitfalls(t *testing.T) {
	for _, pitfall := range oraclePitfalls {
		t.Run(pitfall.name, func(t *testing.T) {
			o := newOracle(t, pitfall.source, 1000)
			for strong, want := range map[bool]string{false: pitfall.weak, true: pitfall.strong} {
				if got := strings.Join(claimNames(o.graph.Findings(true, strong)), " "); got != want {
					t.Errorf("with strong=%v the naive checker finds %q, want %q", strong, got, want)
				}
			}
			for _, mode := range oracleModes {
				o.agree(mode, 2, 5)
			}
		})
	}
}

// Its levels are wide enough to be shared out, and each holds many violations to choose from.
const oracleWideProgram = `
	initially at(W, 0) <- between(1, 5, W).
	count(W) -> count(W) <= at(W, N) -> at(W, M), N < 3, M is N + 1.
	count(W) -> count(W) <= at(W, 3) -> at(W, 0), not at(_, 2).
	never three_on_top <- aggregate_all(count, at(_, 3), 3).
	progress level <- at(1, 1) ~> forall(at(_, N), N =:= 0).
	-> each(at(W, _), count(W)).`

func TestResultDoesNotDependOnWorkers(t *testing.T) {
	o := newOracle(t, oracleWideProgram, 2000)
	for _, mode := range oracleModes {
		o.agree(mode, 2, 3, 5, 16)
	}
}

func TestBoundIsNoFinding(t *testing.T) {
	o := newOracle(t, `
		count(N) -> count(M) <= N < 6, M is N + 1.
		count(_) <= -> done.
		reachable finished <- done.
		progress finishes <- true ~> done.
		-> count(0) / count(3).`, 1000)
	for bound := int64(1); bound < int64(o.graph.States()); bound++ {
		options := explore.Options{All: true, NoReduce: true, Starvation: true, MaxStates: bound}
		if result := o.agree(options, 2); result.Stopped != explore.ByStates || len(result.Findings) > 0 {
			t.Errorf("a bound of %d states of %d gives %+v", bound, o.graph.States(), result)
		}
	}
}
