package agenda

import (
	"iter"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Expr is an action expression as it was read.
type Expr struct {
	Term   term.Term    // actions joined by ','/2 and '/'/2; nil for the empty expression
	Places []text.Place // of its actions, left to right; may be short

	// Names are those of the variables in the item that the expression is part of. They are for reports.
	Names map[string]*term.Var
}

// A Connective says how an expression is put together.
type Connective int

// The connectives.
const (
	Single Connective = iota
	Sequence
	Parallel
)

// Split takes an expression apart at its outermost connective.
func Split(expr term.Term) (c Connective, left, right term.Term) {
	if t, ok := term.Deref(expr).(*term.Compound); ok && t.Arity() == 2 {
		switch t.Name() {
		case term.Comma:
			return Sequence, t.Args()[0], t.Args()[1]
		case term.Slash:
			return Parallel, t.Args()[0], t.Args()[1]
		}
	}
	return Single, nil, nil
}

// Actions returns the single actions of an expression, left to right and dereferenced.
func Actions(expr term.Term) []term.Term {
	var actions []term.Term
	for stack := []term.Term{expr}; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if c, left, right := Split(next); c != Single {
			stack = append(stack, right, left)
		} else {
			actions = append(actions, term.Deref(next))
		}
	}
	return actions
}

// Distinct is [Actions] for an expression that was computed, and may be vast through sharing its parts:
// it leaves out those that it has been through before.
func Distinct(expr term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		var seen map[term.Term]bool
		var later []term.Term
		for {
			expr = term.Deref(expr)
			if c, left, right := Split(expr); c == Single {
				if !yield(expr) {
					return
				}
			} else if !seen[expr] {
				if seen == nil {
					seen = map[term.Term]bool{}
				}
				seen[expr], later, expr = true, append(later, right), left
				continue
			}
			if len(later) == 0 {
				return
			}
			expr, later = later[len(later)-1], later[:len(later)-1]
		}
	}
}

// A Site is where in the program's text an expression came from. Sites mirror the expression's
// connectives, and spare a running action the look-up of its name.
type Site struct {
	Place       text.Place
	Definition  *Definition // nil until linked, and where the text does not fix the action's name
	name        term.Indicator
	named       bool
	left, right *Site
	computed    *Site
	written     term.Term // a single action, as it was read; never bound
	names       map[string]*term.Var
}

// NewSite returns the site of an expression that stands in the item at place.
func NewSite(expr Expr, place text.Place) *Site {
	type part struct {
		expr term.Term
		site *Site
	}
	root, places := &Site{Place: place}, expr.Places
	for stack := []part{{expr.Term, root}}; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		site := next.site
		if c, left, right := Split(next.expr); c != Single {
			site.left, site.right = &Site{Place: place}, &Site{Place: place}
			stack = append(stack, part{right, site.right}, part{left, site.left})
			continue
		}
		site.name, _, site.named = term.Callable(next.expr)
		site.written, site.names = next.expr, expr.Names
		if len(places) > 0 {
			site.Place, places = places[0], places[1:]
		}
	}
	return root
}

// Link gives each action of the site's expression its definition.
func (s *Site) Link(resolve func(term.Indicator) *Definition) {
	for stack := []*Site{s}; len(stack) > 0; {
		site := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if site.left != nil {
			stack = append(stack, site.left, site.right)
		} else if site.named {
			site.Definition, site.computed = resolve(site.name), &Site{Place: site.Place, written: site.written, names: site.names}
		}
	}
}

// Parts returns the sites of the two sides of a connective. An expression that was computed, and so
// has no text of its own, stands wholly at the site of the variable that it replaced.
func (s *Site) Parts() (left, right *Site) {
	if s.left == nil {
		return s, s
	}
	return s.left, s.right
}

// Computed returns the site for an expression that the action at this site hands on, as a call does.
func (s *Site) Computed() *Site {
	if s.computed == nil {
		return s
	}
	return s.computed
}
