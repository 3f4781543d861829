package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func ringSteps(l *lab, s size) workload {
	steps := [3]int{20_000, 2_000_000, 20_000_000}[s]
	byHand := swipl(l.model("ring_atomic.pl"), steps, "%s steps")
	byHand.name += ", by hand"
	rewrite := func() string { return fmt.Sprintf("set show breakdown on .\nrew [%d] start .\nq\n", steps) }
	return workload{fmt.Sprintf("ring_atomic.las for %d steps", steps), []contender{
		{
			name:  "las",
			timed: [][]string{{l.built("las"), "run", l.model("ring_atomic.las"), "--stats", fmt.Sprint("--steps=", steps)}},
			work:  captured(`(?m)^steps +(\d+)`, "%s steps"),
		},
		byHand,
		{
			name:  "maude",
			files: map[string]func() (string, error){"ring.maude": l.extended("ring_atomic.maude", rewrite)},
			timed: [][]string{{"maude", "-no-banner", "ring.maude"}},
			work:  captured(`rule rewrites: (\d+)`, "%s steps"),
		},
	}}
}

func nrev(l *lab, s size) workload {
	times := [3]int{1000, 50_000, 500_000}[s]
	return workload{fmt.Sprintf("naive reverse of 30 items, %d times", times), l.query(l.model("nrev.pl"), times)}
}

func queens(l *lab, s size) workload {
	n := [3]int{7, 11, 12}[s]
	return workload{fmt.Sprintf("all ways to place %d queens", n), l.query(l.model("queens.pl"), n)}
}

func join(l *lab, s size) workload {
	facts := [3]int{2000, 100_000, 1_000_000}[s]
	edges := func() string {
		var text strings.Builder
		random, nodes := rand.New(rand.NewPCG(1, 2)), facts/5
		for range facts {
			fmt.Fprintf(&text, "edge(n%d, n%d).\n", random.IntN(nodes), random.IntN(nodes))
		}
		return text.String()
	}
	contenders := l.query("join.pl", facts)
	for i := range contenders {
		contenders[i].files = map[string]func() (string, error){"join.pl": l.extended("join.pl", edges)}
	}
	return workload{fmt.Sprintf("load %d facts and join them", facts), contenders}
}

// query has las and SWI-Prolog solve main(N, Answer) in the same file.
func (l *lab) query(file string, n int) []contender {
	las := contender{
		name:  "las",
		timed: [][]string{{l.built("las"), "query", file, fmt.Sprintf("main(%d, Answer)", n), "--max-inferences=100000000000"}},
		work:  captured(`Answer = (\S+)`, "answer %s"),
	}
	return []contender{las, swipl(file, n, "answer %s")}
}

func swipl(file string, n int, workFormat string) contender {
	goal := fmt.Sprintf("main(%d, Answer), format('Answer = ~w~n', [Answer])", n)
	return contender{name: "swipl -O", timed: [][]string{{"swipl", "-O", "-g", goal, "-t", "halt", file}}, work: captured(`Answer = (\S+)`, workFormat)}
}

func calls(l *lab, s size) workload {
	rounds := [3]int{10_000, 500_000, 5_000_000}[s]
	work := captured(`^(\d+)\n$`, "%s round trips")
	return workload{fmt.Sprintf("one object calls another %d times", rounds), []contender{
		{name: "las", timed: l.runRounds("pingpong.las", rounds), work: work},
		{name: "bare Proto.Actor", timed: [][]string{{l.built("pingpong"), fmt.Sprint(rounds)}}, work: work},
	}}
}

func busyObjects(l *lab, s size) workload {
	rounds := [3]int{10_000, 500_000, 5_000_000}[s]
	work := func(output string) (string, error) {
		if strings.Repeat(fmt.Sprintln(rounds), 8) != output {
			return "", fmt.Errorf("wrong counts: %s", excerpt(output))
		}
		return fmt.Sprint(8*rounds, " ticks"), nil
	}
	return workload{fmt.Sprintf("eight objects each count to %d", rounds), twoCoresAndOne(func(int) contender {
		return contender{timed: l.runRounds("busy.las", rounds), work: work}
	})}
}

func (l *lab) runRounds(model string, rounds int) [][]string {
	return [][]string{{l.built("las"), "run", l.model(model), "--set", fmt.Sprintf("rounds(%d)", rounds)}}
}

func twoCoresAndOne(on func(cores int) contender) []contender {
	two, one := on(2), on(1)
	two.name, two.env = "las on two cores", []string{"GOMAXPROCS=2"}
	one.name, one.env = "las on one core", []string{"GOMAXPROCS=1"}
	return []contender{two, one}
}
