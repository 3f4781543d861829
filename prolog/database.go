package prolog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Database is a scope of predicates. One goroutine builds it; from the first run on it is
// read-only, and any number of machines may share it.
type Database struct {
	parent     *Database // nil only in the library
	predicates map[term.Atom][]*predicate
	qualifiers map[term.Atom]*Database
	fallback   *predicate
}

// A Builtin is a predicate with at most one solution, written in Go.
// The arguments are not dereferenced, and the slice is only valid during the call.
type Builtin func(m *Machine, args []term.Term) (bool, error)

// A Search is a predicate with any number of solutions, written in Go. A nil Cursor fails.
// The arguments stay valid while the cursor lives.
type Search func(m *Machine, args []term.Term) (Cursor, error)

// A Cursor gives the solutions of one call of a [Search]. The bindings of the last solution are
// undone before Next is called again. A cursor may be abandoned without notice.
type Cursor interface {
	Next(m *Machine, args []term.Term) (Answer, error)
}

// An Answer is what a [Cursor] has to say.
type Answer int

// After Exhausted or Last, the cursor is never used again.
const (
	Exhausted Answer = iota // there is no further solution
	Retry                   // this candidate failed: undo its bindings and call Next again
	Found                   // a solution, and there may be more
	Last                    // a solution, and there are no more
)

// A predicate is a builtin, a search, or else a list of clauses.
type predicate struct {
	term.Indicator
	home    *Database
	builtin Builtin
	search  Search
	sources []term.Term
	meta    []int

	inline  func(c *compiler, p *predicate, args []term.Term) // compiles a call in place
	control bool                                              // cannot be redefined
	test    bool                                              // never binds, never leaves a choice
	joins   bool                                              // a cut in its arguments is the caller's

	// Clauses are compiled at the first call, when it is settled what each name means.
	compiling sync.Mutex
	code      atomic.Pointer[clauseSet]
}

var library struct {
	once       sync.Once
	ifThenElse map[term.Atom]*predicate // by arrow
	goalQuery  *Query                   // calls its one argument
	*Database
}

func libraryDatabase() *Database {
	library.once.Do(func() {
		library.Database = &Database{}
		defineControl(library.Database)
		defineCore(library.Database)
		defineLibrary(library.Database)
		goal := term.NewVar()
		library.goalQuery = newQuery(library.Database, 1, []term.Term{goal, goal})
	})
	return library.Database
}

// NewDatabase returns an empty database. A name in it means its own definition if it has one and
// otherwise the parent's. A nil parent is the library.
func NewDatabase(parent *Database) *Database {
	if parent == nil {
		parent = libraryDatabase()
	}
	return &Database{parent: parent}
}

func (d *Database) isLibrary() bool { return d.parent == nil }

func (d *Database) own(name term.Indicator) *predicate {
	for _, p := range d.predicates[name.Name] {
		if p.Arity == name.Arity {
			return p
		}
	}
	return nil
}

func (d *Database) lookup(name term.Indicator) *predicate {
	for ; d != nil; d = d.parent {
		if p := d.own(name); p != nil {
			return p
		}
	}
	return nil
}

func (d *Database) isControl(name term.Indicator) bool {
	p := d.lookup(name)
	return p != nil && p.control
}

func (d *Database) declare(name term.Indicator) *predicate {
	p := d.own(name)
	if p == nil {
		if d.predicates == nil {
			d.predicates = map[term.Atom][]*predicate{}
		}
		p = &predicate{Indicator: name, home: d}
		d.predicates[name.Name] = append(d.predicates[name.Name], p)
	}
	return p
}

// Add appends a fact or a clause (Head :- Body). The term's variables are neither bound nor kept.
func (d *Database) Add(clause term.Term) error {
	clause, err := term.Copy(clause, nil)
	if err != nil {
		return err
	}
	head, body := splitClause(clause)
	name, _, ok := term.Callable(head)
	if !ok {
		return notCallable(head)
	}
	if p := d.own(name); d.isControl(name) || p != nil && (p.builtin != nil || p.search != nil) {
		return permissionError("modify", "static_procedure", name.Term())
	}
	if _, err := inspectBody(body, nil); err != nil {
		return err
	}
	p := d.declare(name)
	if len(p.sources) == cap(p.sources) {
		p.sources = slices.Grow(p.sources, len(p.sources)) // append grows a large table by only a quarter
	}
	p.sources = append(p.sources, clause)
	p.code.Store(nil)
	return nil
}

// Declare makes a predicate known, so that without clauses it fails. It ignores a control construct.
func (d *Database) Declare(name term.Indicator) {
	if !d.isControl(name) {
		d.declare(name)
	}
}

// Define gives a predicate a definition in Go. It ignores a control construct other than ':'/2.
func (d *Database) Define(name term.Indicator, builtin Builtin) { d.define(name, builtin, nil) }

// DefineSearch is [Database.Define] for a predicate that may have several solutions.
func (d *Database) DefineSearch(name term.Indicator, search Search) { d.define(name, nil, search) }

func (d *Database) define(name term.Indicator, builtin Builtin, search Search) {
	if name == qualifiedGoal || !d.isControl(name) {
		p := d.declare(name)
		p.builtin, p.search, p.control = builtin, search, name == qualifiedGoal
	}
}

// SetFallback makes a goal whose predicate d does not know call handler(Goal), which clauses of d
// must define. That is the way to predicates that change as a program runs.
func (d *Database) SetFallback(handler term.Atom) {
	d.fallback = d.declare(term.Indicator{Name: handler, Arity: 1})
}

// Qualify makes name:Goal, in d and its children, solve Goal in other.
// Goals with any other qualifier go to ':'/2, which a database may define.
func (d *Database) Qualify(name term.Atom, other *Database) {
	if d.qualifiers == nil {
		d.qualifiers = map[term.Atom]*Database{}
	}
	d.qualifiers[name] = other
}

// qualified returns the database that a qualifier stands for, or nil.
func (d *Database) qualified(qualifier term.Term) *Database {
	name, ok := term.Deref(qualifier).(term.Atom)
	for ; ok && d != nil; d = d.parent {
		if other := d.qualifiers[name]; other != nil {
			return other
		}
	}
	return nil
}

// Knows reports whether the predicate is defined here, in an ancestor or in the library.
func (d *Database) Knows(name term.Indicator) bool { return d.lookup(name) != nil }

// Indicators returns all that the database [Database.Knows], by name and arity.
func (d *Database) Indicators() []term.Indicator {
	known := map[term.Indicator]bool{}
	for ; d != nil; d = d.parent {
		for _, namesakes := range d.predicates {
			for _, p := range namesakes {
				known[p.Indicator] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(known), func(a, b term.Indicator) int {
		return cmp.Or(strings.Compare(a.Name.String(), b.Name.String()), cmp.Compare(a.Arity, b.Arity))
	})
}

// MetaArguments describes a control construct or a library predicate that calls its arguments. For
// each argument it gives the number of extra arguments that it is called with, or -1 if it is no
// goal. For any other predicate it returns nil.
func (d *Database) MetaArguments(name term.Indicator) []int {
	if p := d.lookup(name); p != nil {
		return slices.Clone(p.meta)
	}
	return nil
}

func (d *Database) declareMeta(name term.Indicator, extra ...int) { d.declare(name).meta = extra }
