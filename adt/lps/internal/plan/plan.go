// Package plan is the compiled form of an LPS program.
//
// An antecedent, a consequent and the body of a composite event each become a plan: a Prolog list of
// steps. What is left of a plan is again a term, so a run can be saved and compared. Whatever is asked of
// a single moment (constraints, effects, intensional fluents) becomes a Prolog goal.
package plan

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// The steps. The first argument of each is an index into [Program.Sites]; the comments give the others.
var (
	Call     = term.NewAtom("call")     // Goal: timeless
	Compare  = term.NewAtom("compare")  // Goal: arithmetic, which waits for its variables
	Test     = term.NewAtom("test")     // Goal, T: about the state at T
	Check    = term.NewAtom("check")    // Goal, T1, T2: about all the events from T1 to T2
	Event    = term.NewAtom("event")    // Event, T1, T2: simple or composite
	Either   = term.NewAtom("either")   // Plans: alternatives
	If       = term.NewAtom("if")       // Condition, Then, Else, and the Condition's negation or []
	Together = term.NewAtom("together") // Start, Plans: side by side
	AnyOrder = term.NewAtom("any")      // Steps: a partially ordered part of an antecedent
)

// The predicates that join compiled goals to the engine.
var (
	State   = term.NewAtom("$state")   // Fluent, T: it is stored
	Holds   = term.NewAtom("$holds")   // Fluent, T: it is stored or derived
	Next    = term.NewAtom("$next")    // Fluent: it is in the state being built
	Happens = term.NewAtom("$happens") // Event, T1, T2
	Moment  = term.NewAtom("$moment")  // Time, Value: an unbound time is now
	// Expand(Event, Use, T1, T2, Rest, Closing, Plan) gives the body of a composite event followed by Rest
	// or, if the body says nothing of T2, by Closing.
	Expand = term.NewAtom("$expand")
)

// The uses of a composite event.
const (
	Matching term.Int = iota // in an antecedent
	Acting                   // in a consequent
)

// The actions that every program has.
var (
	Initiate  = term.NewAtom("initiate")
	Terminate = term.NewAtom("terminate")
	Update    = term.NewAtom("update") // Old-New, Fluent
	Halt      = term.NewAtom("lps_terminate")
)

// BuiltIn holds those actions.
var BuiltIn = map[term.Indicator]bool{
	{Name: Initiate, Arity: 1}: true, {Name: Terminate, Arity: 1}: true, {Name: Update, Arity: 2}: true,
	{Name: Halt}: true, {Name: Halt, Arity: 1}: true,
}

// A Kind is the set of things that a name stands for.
type Kind uint8

// The kinds.
const (
	Fluent Kind = 1 << iota
	Intensional
	External // an event that is only observed
	Action
	Composite
	Timeless // has Prolog clauses in the program

	AnyFluent = Fluent | Intensional
	AnyEvent  = External | Action | Composite
)

// An Agent is one file.
type Agent struct {
	Name  string
	Start text.Place // of its text
	Scope *prolog.Database
	Kinds map[term.Indicator]Kind
}

// KindOf returns what the name of t stands for.
func (a *Agent) KindOf(t term.Term) Kind {
	name, _, _ := term.Callable(t)
	return a.Kinds[name]
}

// Suggest returns the end of a message about an unknown name, or "" if no name of a wanted kind is near.
func (a *Agent) Suggest(name term.Indicator, wanted Kind) string {
	var known []string
	for other, kind := range a.Kinds {
		if kind&wanted != 0 {
			known = append(known, other.String())
		}
	}
	slices.Sort(known)
	if nearest := text.Nearest(name.String(), known); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

// A Site is where something was written.
type Site struct {
	Place text.Place
	Agent *Agent
}

// A Rule is a reactive rule, or the recogniser of a composite event that has effects.
type Rule struct {
	Site       int
	Recogniser bool
	Plans      term.Frozen // Antecedent-Consequent; a recogniser's consequent is its event step
}

// A Law is a clause that is solved as one goal.
type Law struct {
	Site
	Event term.Indicator // that it is about; zero for any
	Query *prolog.Query
}

// A Program is one or more agents over one state. It is immutable.
type Program struct {
	Agents []*Agent
	Sites  []Site
	Rules  []Rule

	MaxTime      []Law           // T; one for each agent that says
	Initially    []Law           // Fluents
	Observations map[int64][]Law // T1, T2, Events; by T2, or under 0 if that is computed
	Effects      []Law           // Event, T1, T2, Ended, Started: two lists. Those that only end come first, updates last.
	// Preconditions (Event, T1, T2) succeed if the event may not join those chosen so far.
	Preconditions []Law
	// Invariants (T1, T2) are the constraints that need all of a cycle's events, or the next state.
	Invariants []Law

	Checksum uint32 // of the clauses, whatever their layout, comments and names of variables

	ReadsClock bool // it may depend on what the time is, and not only on the distances between times
}

// Split takes a plan apart. The step's name is zero at the end.
func Split(plan term.Term) (step Step, rest term.Term) {
	cell, ok := term.Match(plan, term.Cons, 2)
	if !ok {
		return Step{}, term.Nil
	}
	return StepOf(cell[0]), cell[1]
}

// A Step is a view of a step's term.
type Step struct {
	Term term.Term
	Name term.Atom
	Site int
	Args []term.Term // after the site
}

// StepOf takes a step's term apart.
func StepOf(t term.Term) Step {
	c := term.Deref(t).(*term.Compound)
	return Step{c, c.Name(), int(c.Arg(0).(term.Int)), c.Args()[1:]}
}

// New returns the term of a step.
func New(name term.Atom, site int, args ...term.Term) term.Term {
	return term.New(name, append([]term.Term{term.Int(site)}, args...)...)
}

// Times returns when a step begins and ends, or nil twice if it has no time of its own.
func (s Step) Times() (start, end term.Term) {
	switch s.Name {
	case Test:
		return s.Args[1], s.Args[1]
	case Event, Check:
		return s.Args[1], s.Args[2]
	}
	return nil, nil
}

// Items returns the items of a proper list.
func Items(list term.Term) []term.Term {
	items, _ := term.Items(list)
	return items
}

// Append returns one plan followed by another.
func Append(first, second term.Term) term.Term { return term.ListWithTail(Items(first), second) }

// Replace returns a fluent with New in the place of each argument, at any depth, that is Old. Two lists
// pair up several such changes.
func Replace(fluent, old, new term.Term) term.Term {
	olds, news := []term.Term{old}, []term.Term{new}
	if o, n := Items(old), Items(new); len(o) > 0 && len(o) == len(n) {
		olds, news = append(olds, o...), append(news, n...)
	}
	return Rewrite(fluent, func(t term.Term) term.Term {
		for i, old := range olds {
			if term.Equal(t, old) {
				return news[i]
			}
		}
		return nil
	})
}

// Rewrite copies an acyclic term, with each outermost part for which with is not nil replaced by that.
func Rewrite(t term.Term, with func(term.Term) term.Term) term.Term {
	var made []*term.Compound
	for slots := []*term.Term{&t}; len(slots) > 0; {
		slot := slots[len(slots)-1]
		slots = slots[:len(slots)-1]
		*slot = term.Deref(*slot)
		if other := with(*slot); other != nil {
			*slot = other
		} else if c, ok := (*slot).(*term.Compound); ok {
			fresh := term.Alloc(c.Name(), c.Arity())
			for i, arg := range c.Args() {
				fresh.Args()[i] = arg
				slots = append(slots, &fresh.Args()[i])
			}
			*slot, made = fresh, append(made, fresh)
		}
	}
	for i := len(made) - 1; i >= 0; i-- {
		made[i].Seal()
	}
	return t
}
