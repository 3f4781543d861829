// Package generate writes small programs from seeds, for testing checkers and runtimes against each other.
//
// Every program loads, has finitely many states (mostly tens to thousands, now and then far more), and
// does not depend on the order of fresh names. It may deadlock, fault, starve or run for ever.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Family is a style of program.
type Family string

// The families.
const (
	Rules       Family = "rules"       // choice, priority, negation and multisets, in the world alone
	Shapes      Family = "shapes"      // nested sequences and joins, look-alike branches, shared variables
	Machines    Family = "machines"    // endless loops that compete, so that fairness decides
	Objects     Family = "objects"     // calls, names, abort, kill and interpreters
	Independent Family = "independent" // many steps that commute, and a few that do not
	Symmetric   Family = "symmetric"   // the same rules for each of several values, nearly always interchangeable
)

// Families returns all the families.
func Families() []Family {
	return []Family{Rules, Shapes, Machines, Objects, Independent, Symmetric}
}

// Options narrow the choice of programs. The zero value is fine.
type Options struct {
	Family          Family // "" lets the seed choose
	DeclareSymmetry bool   // a Symmetric program declares its values interchangeable
}

// Program returns the source text of the program with this seed.
func Program(seed uint64, options Options) string {
	g := &generator{random: rand.New(rand.NewPCG(seed, 0x6c6173))}
	family := pick(g, append(Families(), Objects)...)
	if options.Family != "" {
		family = options.Family
	}
	g.line("%% Family %s, seed %d.", family, seed)
	switch family {
	case Rules:
		g.rules()
	case Shapes:
		g.shapes()
	case Machines:
		g.machines()
	case Objects:
		g.objects()
	case Independent:
		g.independent()
	case Symmetric:
		g.symmetric(options.DeclareSymmetry)
	}
	g.properties()
	return g.text.String()
}

type generator struct {
	random    *rand.Rand
	text      strings.Builder
	variables int
	goals     []string // what a property may ask; those with variables use only _
	actions   []string // patterns of the world's actions, for idle and ready/1
}

func (g *generator) line(format string, args ...any) {
	fmt.Fprintf(&g.text, format+"\n", args...)
}

func (g *generator) rule(head, expr string, conditions ...string) {
	if len(conditions) == 0 {
		g.line("%s -> %s.", head, expr)
	} else {
		g.line("%s -> %s <= %s.", head, expr, strings.Join(conditions, ", "))
	}
}

func (g *generator) chance(percent int) bool { return g.random.IntN(100) < percent }

func (g *generator) between(low, high int) int { return low + g.random.IntN(high-low+1) }

func pick[T any](g *generator, items ...T) T { return items[g.random.IntN(len(items))] }

func (g *generator) value() string { return pick(g, "0", "1") }

func (g *generator) variable() string {
	g.variables++
	return fmt.Sprintf("V%d", g.variables)
}

// tree returns an expression with this many leaves.
func (g *generator) tree(leaves, parallelPercent int, leaf func() string) string {
	if leaves <= 1 {
		return leaf()
	}
	left := g.between(1, leaves-1)
	connective := ", "
	if g.chance(parallelPercent) {
		connective = " / "
	}
	return "(" + g.tree(left, parallelPercent, leaf) + connective + g.tree(leaves-left, parallelPercent, leaf) + ")"
}

func (g *generator) properties() {
	switch {
	case g.chance(12):
		g.line("idle _.")
	case g.chance(35):
		for range g.between(1, 2) {
			g.line("idle %s.", pick(g, g.actions...))
		}
	}
	for i := range g.between(0, 4) {
		switch pick(g, "always", "never", "reachable", "progress", "progress") {
		case "always":
			g.line("always a%d <- (%s ; %s).", i, g.goal(), g.goal())
		case "never":
			g.line("never n%d <- %s, %s.", i, g.goal(), g.goal())
		case "reachable":
			g.line("reachable r%d <- %s, %s.", i, g.goal(), g.goal())
		default:
			g.line("progress p%d <- %s ~> %s.", i, pick(g, "true", g.goal(), g.goal()), g.goal())
		}
	}
}

func (g *generator) goal() string {
	goal := "ready(" + pick(g, g.actions...) + ")"
	if len(g.goals) > 0 && g.chance(70) {
		goal = pick(g, g.goals...)
	}
	if g.chance(30) {
		return "not(" + goal + ")"
	}
	return goal
}
