package rl

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var (
	valueName   = term.NewAtom("value")
	initialName = term.NewAtom("$rl initial")
	knownName   = term.NewAtom("$rl known")
	respondName = term.NewAtom("$rl respond")
)

// An objectType is rl(File). It is an ordinary type: a slot is an assertion value(Slot, V), and the
// actions are rules whose goals are pure functions.
type objectType struct {
	*adt.Type
	file     term.Term
	programs map[string]*Program
	widths   map[int]bool // of the rules for stimulate so far
}

// Define adds the type rl(File) to a program that is being built. It returns the function that makes
// an RL program available under a file's name.
func Define(to *adt.Program) (add func(file string, p *Program) error) {
	t := &objectType{file: term.NewVar(), programs: map[string]*Program{}, widths: map[int]bool{}}
	var err error
	if t.Type, err = to.DefineType(compound("rl", t.file), text.Place{}); err == nil {
		err = t.defineState()
	}
	return func(file string, p *Program) error {
		if err != nil {
			return err
		}
		t.programs[file] = p
		return t.defineActions(len(p.slots))
	}
}

func compound(name string, args ...term.Term) term.Term { return term.New(term.NewAtom(name), args...) }

func (t *objectType) defineState() error {
	t.Scope().DefineSearch(term.Indicator{Name: initialName, Arity: 3}, func(_ *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
		p, err := t.program(args[0])
		if err != nil {
			return nil, err
		}
		return &initialValues{p.slots}, nil
	})
	t.Scope().Define(term.Indicator{Name: knownName, Arity: 3}, t.known)
	t.Scope().Define(term.Indicator{Name: respondName, Arity: 5}, t.respond)
	slot, value := term.NewVar(), term.NewVar()
	return t.AddInitially(term.New(valueName, slot, value), term.New(initialName, t.file, slot, value), text.Place{})
}

func (t *objectType) defineActions(slots int) (err error) {
	if len(t.widths) == 0 {
		slot, value := term.NewVar(), term.NewVar()
		head := term.New(valueName, slot, value)
		goals := []agenda.Condition{{Term: term.New(knownName, t.file, slot, value)}, {Term: head}}
		err = t.AddRule(agenda.RuleText{Head: head, Conditions: goals}, true)
	}
	for changes := 0; changes <= slots && err == nil; changes++ {
		if w := width(changes, slots); !t.widths[w] {
			t.widths[w], err = true, t.AddRule(t.stimulateRule(w), true)
		}
	}
	return err
}

// width returns how many assertions a step replaces. A rule has a fixed number of transitions, so
// there is a rule for each width. Large numbers are rounded up to keep the rules few.
func width(changes, slots int) int {
	const exact = 8
	if changes <= exact {
		return changes
	}
	return min(1<<bits.Len(uint(changes-1)), slots)
}

func (t *objectType) stimulateRule(width int) agenda.RuleText {
	changes, response, state, fact := term.NewVar(), term.NewVar(), term.NewVar(), term.New(valueName, term.NewVar(), term.NewVar())
	predicate := t.State(term.Indicator{Name: valueName, Arity: 2})
	var moves []term.Term
	var transitions []agenda.Condition
	for range width {
		slot, value := term.NewVar(), term.NewVar()
		moves = append(moves, compound("=", slot, value))
		transitions = append(transitions,
			agenda.Condition{Role: agenda.Delete, Predicate: predicate, Term: term.New(valueName, slot, term.NewVar())},
			agenda.Condition{Role: agenda.Create, Predicate: predicate, Term: term.New(valueName, slot, value)})
	}
	goals := []agenda.Condition{
		{Term: compound("findall", fact, fact, state)},
		{Term: term.New(respondName, t.file, state, changes, term.List(moves...), response)},
	}
	return agenda.RuleText{Head: compound("stimulate", changes, response), Conditions: append(goals, transitions...)}
}

func (t *objectType) program(file term.Term) (*Program, error) {
	if p := t.programs[text.Plain(file)]; p != nil {
		return p, nil
	}
	return nil, fmt.Errorf(`%s was not loaded with the program, whose text must name it as in rl("file.rl")`, text.Brief(file))
}

type initialValues struct{ slots []*slot }

func (c *initialValues) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	if len(c.slots) == 0 {
		return prolog.Exhausted, nil
	}
	s := c.slots[0]
	if c.slots = c.slots[1:]; m.Unify(args[1], termOf(s.name)) && m.Unify(args[2], termOf(s.values[0])) {
		return prolog.Found, nil
	}
	return prolog.Retry, nil
}

// known makes a fault of a value/2 that could only wait for ever.
func (t *objectType) known(_ *prolog.Machine, args []term.Term) (bool, error) {
	p, err := t.program(args[0])
	if _, anySlot := term.Deref(args[1]).(*term.Var); err != nil || anySlot {
		return err == nil, err
	}
	if _, anyValue := term.Deref(args[2]).(*term.Var); anyValue {
		_, err = p.findSlot(nameOf(args[1]))
	} else {
		_, err = p.find(nameOf(args[1]), nameOf(args[2]))
	}
	return err == nil, err
}

// respond takes the file, the assertions and the changes. It gives the slots to replace, and the response.
func (t *objectType) respond(m *prolog.Machine, args []term.Term) (bool, error) {
	p, err := t.program(args[0])
	if err != nil {
		return false, err
	}
	s, err := p.situationOf(args[1], args[2])
	if err != nil {
		return false, err
	}
	o := p.network.settle(s)
	if flaws := p.flaws(o); len(flaws) > 0 {
		return m.Unify(args[3], term.Nil) && m.Unify(args[4], compound("refused", p.flawTerm(flaws[0]))), nil
	}
	changed := p.changes(o)
	moves := slices.Clone(changed)
	for slot, value := range s.state {
		if len(moves) < width(len(changed), len(p.slots)) && !slices.ContainsFunc(p.network.pairs[slot], func(g pairGates) bool { return o.on(g.changes.yes) }) {
			moves = append(moves, pair{slot, value})
		}
	}
	return m.Unify(args[3], p.pairsTerm(moves)) && m.Unify(args[4], compound("accepted", p.pairsTerm(changed))), nil
}

func (p *Program) situationOf(assertions, changes term.Term) (situation, error) {
	s := p.atRest()
	facts, _ := term.Items(assertions)
	for _, fact := range facts {
		parts, ok := term.Match(fact, valueName, 2)
		if !ok {
			return s, errors.New("the state is not that of an RL object")
		}
		found, err := p.find(nameOf(parts[0]), nameOf(parts[1]))
		if err != nil {
			return s, err
		}
		s.state[found.slot] = found.value
	}
	if len(facts) < len(p.slots) {
		return s, errors.New("the rules have gained a slot since this object was saved; restore it with the file as it was")
	}
	items, tail := term.Items(changes)
	if tail != term.Term(term.Nil) {
		return s, fmt.Errorf("the changes must be a list of Slot=Value, not %s", text.Brief(changes))
	}
	for _, item := range items {
		parts, ok := term.Match(item, term.NewAtom("="), 2)
		if !ok || !term.Ground(item) {
			return s, fmt.Errorf("a change must be Slot=Value, with both bound, not %s", text.Brief(item))
		}
		found, err := p.findChange(nameOf(parts[0]), nameOf(parts[1]))
		if err != nil {
			return s, err
		}
		if old := s.stimulus[found.slot]; old != untouched && old != found.value {
			return s, fmt.Errorf("%s is given two values", p.slots[found.slot].name)
		}
		s.stimulus[found.slot] = found.value
	}
	return s, nil
}

// termOf returns an integer for a name that is written as one, and otherwise an atom.
func termOf(name string) term.Term {
	if name[0] <= '9' {
		if n, ok := new(big.Int).SetString(name, 10); ok && n.String() == name {
			return term.NewInteger(n)
		}
	}
	return term.NewAtom(name)
}

// nameOf undoes termOf. For any other term it returns text that is no name.
func nameOf(t term.Term) string {
	if atom, ok := term.Deref(t).(term.Atom); ok && atom.String() != "" && termOf(atom.String()) == term.Term(atom) {
		return atom.String()
	}
	return text.Brief(t)
}

func (p *Program) pairsTerm(pairs []pair) term.Term {
	var items []term.Term
	for _, at := range pairs {
		items = append(items, compound("=", termOf(p.slots[at.slot].name), termOf(p.slots[at.slot].values[at.value])))
	}
	return term.List(items...)
}

func (p *Program) flawTerm(f flaw) term.Term {
	var slots, rules []term.Term
	for _, slot := range f.slots {
		slots = append(slots, termOf(p.slots[slot].name))
	}
	for _, i := range f.rules {
		if r := p.rules[i]; r.label != "" {
			rules = append(rules, termOf(r.label))
		} else {
			rules = append(rules, compound("line", term.Int(r.place.Line())))
		}
	}
	if f.kind == Conflict {
		return compound(f.kind, slots[0], term.List(rules...))
	}
	return compound(f.kind, term.List(slots...), term.List(rules...))
}
