package saved

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A state fits a program, whatever has become of its rules, if the program still has the state's types,
// state predicates and pending actions, and expects no initial assertions that the state's objects never got.

// A fit gathers what is wrong between a state and a program.
type fit struct {
	program *adt.Program
	misfits []string
	noted   map[any]bool
}

// mostMisfits is where a list stops being of use to a reader.
const mostMisfits = 50

// first reports whether this is the first that is heard of a matter.
func (f *fit) first(matter any) bool {
	if f.noted[matter] {
		return false
	}
	if f.noted == nil {
		f.noted = map[any]bool{}
	}
	f.noted[matter] = true
	return true
}

func (f *fit) note(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); f.first(line) {
		f.misfits = append(f.misfits, line)
	}
}

func (f *fit) verdict() error {
	lines := f.misfits
	if more := len(lines) - mostMisfits; more > 0 {
		lines = append(lines[:mostMisfits], fmt.Sprintf("and %d more", more))
	}
	return fmt.Errorf("%w:\n  %s", ErrMisfit, strings.Join(lines, "\n  "))
}

func typeNamed(program *adt.Program, name term.Indicator) *adt.Type {
	if name == program.World().Indicator {
		return program.World()
	}
	return program.Type(name)
}

func typeOfImage(program *adt.Program, o *adt.ObjectImage) *adt.Type {
	name, _, _ := term.Callable(o.Type.Thaw(nil))
	return typeNamed(program, name)
}

func describe(t *adt.Type) string {
	if t.Indicator == (term.Indicator{Name: adt.WorldName}) {
		return "the world"
	}
	return "type " + t.Indicator.String()
}

// typeOf returns nil for a type that is gone.
func (f *fit) typeOf(name term.Indicator, object term.Term) *adt.Type {
	t := typeNamed(f.program, name)
	if t == nil && f.first(name) {
		f.note("the object %s is of type %s, which the program does not define", text.Brief(object), name)
	}
	return t
}

// state returns nil for a predicate, or a type, that is gone.
func (f *fit) state(of *adt.Type, name term.Indicator) *agenda.Predicate {
	if of == nil {
		return nil
	}
	p := of.State(name)
	if p == nil {
		f.note("there are assertions of %s, which is not state in %s", name, describe(of))
	}
	return p
}

// A savedType is a type that had objects, with the state predicates that it had then.
type savedType struct {
	name  term.Indicator
	state []term.Indicator
}

func typesIn(program *adt.Program, image *adt.Image) (types []*adt.Type) {
	var seen fit
	for i := range image.Objects {
		if t := typeOfImage(program, &image.Objects[i]); seen.first(t) {
			types = append(types, t)
		}
	}
	return types
}

func (f *fit) checkNewState(types []savedType) {
	for _, old := range types {
		t := typeNamed(f.program, old.name)
		if t == nil {
			continue
		}
		for _, p := range t.StatePredicates() {
			if !slices.Contains(old.state, p.Indicator) && t.StartsWith(p) {
				f.note("%s is new state in %s, and its initial assertions are not in the saved state", p.Indicator, describe(t))
			}
		}
	}
}

// A use is the name of an action, or of a type to create, in the agenda of an object of some type.
type use struct {
	in      *adt.Type
	name    term.Indicator
	creates bool
}

// String is stored, so it must not change.
func (u use) String() string {
	if u.creates {
		return fmt.Sprintf("an agenda in %s creates the type %s", describe(u.in), u.name)
	}
	return fmt.Sprintf("an agenda in %s holds the action %s", describe(u.in), u.name)
}

// checkAgendas excuses what was undefined already when it was saved, as a computed action may be.
func (f *fit) checkAgendas(image *adt.Image, excused []string) {
	for _, u := range undefinedIn(f.program, image) {
		if !slices.Contains(excused, u.String()) {
			f.note("%s, which the program does not define", u)
		}
	}
}

func undefinedIn(program *adt.Program, image *adt.Image) (undefined []use) {
	var seen fit
	for i := range image.Objects {
		in := typeOfImage(program, &image.Objects[i])
		if in == nil {
			continue
		}
		for _, u := range usesIn(in, image.Objects[i].Tasks) {
			if (u.creates && program.Type(u.name) == nil || !u.creates && !in.KnowsAction(u.name)) && seen.first(u) {
				undefined = append(undefined, u)
			}
		}
	}
	return undefined
}

var (
	create = term.Indicator{Name: term.NewAtom("create"), Arity: 2}
	each   = term.Indicator{Name: term.NewAtom("each"), Arity: 2}
)

// usesIn leaves out what O:Action means, as loading does.
func usesIn(in *adt.Type, tasks []adt.TaskImage) (uses []use) {
	var pending []term.Term
	for _, t := range tasks {
		for _, n := range t.Nodes {
			// What has been sent is judged in its callee, or else finishes false.
			if n.Action != nil && !n.Sent {
				pending = append(pending, n.Action)
			}
			pending = append(pending, n.Then...)
		}
	}
	seen := map[term.Term]bool{}
	for i := 0; i < len(pending); i++ {
		expr := term.Deref(pending[i])
		name, args, ok := term.Callable(expr)
		if !ok || seen[expr] {
			continue
		}
		seen[expr] = true
		switch connective, _, _ := agenda.Split(expr); {
		case connective != agenda.Single:
			pending = append(pending, args...)
		case name == each && in.BuiltinAction(each):
			pending = append(pending, args[1])
		case name == create:
			if typeName, _, ok := term.Callable(args[1]); ok {
				uses = append(uses, use{in, typeName, true})
			}
		default:
			uses = append(uses, use{in, name, false})
		}
	}
	return uses
}
