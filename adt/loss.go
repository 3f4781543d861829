package adt

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// When a node is lost its objects are killed, but their ground names are not free to be waited for: calls to
// them finish false until a new object takes the name. The node itself is remembered as a lost name too.

// A Fate says what the loss of a node means for an object.
type Fate uint8

// The fates. Only a program that [Program.MayLose] a node has exposed objects.
const (
	Safe Fate = iota
	Exposed
	Lost // only its name is left
)

var (
	nodeMark   = term.NewAtom("$node")
	loseAction = builtin("$lose", 1, doLose)
)

func (s *System) nodeLost(node term.Term) bool {
	_, dead := s.names.find(term.New(nodeMark, node))
	return dead
}

// MayLose gives the world one more initial action: to lose the node, or never to, at any moment. The objects
// that are placed on it still run locally. So the checker and the simulator can explore the loss.
func (p *Program) MayLose(node string) error {
	switch {
	case p.mayLose != nil:
		return errors.New("the loss of only one node can be explored")
	case node == MainNode:
		return errors.New("the node main cannot be lost, since the run ends with it")
	case node == AnyNode:
		return errors.New("any is not the name of a node; to lose the objects that are placed on any, make up a name")
	}
	p.mayLose = term.NewAtom(node)
	return p.world.AddAgenda(agenda.Expr{Term: term.New(loseAction.Name, p.mayLose)}, text.Place{})
}

// NodeToLose returns the node that was given to [Program.MayLose], or "".
func (p *Program) NodeToLose() string {
	if p.mayLose == nil {
		return ""
	}
	return text.Plain(p.mayLose)
}

// Loses returns the node, if the action is the one that [Program.MayLose] adds. Its choice 0 loses the node.
func Loses(action term.Term) (node string, ok bool) {
	args, ok := term.Match(action, loseAction.Name, 1)
	if !ok {
		return "", false
	}
	return text.Plain(args[0]), true
}

func (o *Object) lose(b *Branch, node term.Term) (stepped bool, err error) {
	s := o.system
	if o.choose(b, 2) == 0 {
		for _, victim := range s.createdObjects() {
			if victim.fate == Exposed {
				s.kill(victim)
				s.bury(victim.name, true)
			}
		}
		s.bury(term.New(nodeMark, node), true)
	}
	return o.finished(b)
}

// bury ends a name that no object here has.
func (s *System) bury(name term.Term, lost bool) {
	s.wakeCallers(s.names.update(name, func(e *nameEntry) {
		if e.object != nil {
			e.object.dead.Store(true)
		}
		e.object, e.reserved, e.lost = nil, false, lost && !isFresh(name)
	}))
}

// LoseNode gives up a node of the network. It is for the main node only.
func (s *System) LoseNode(node int) {
	s.lock.Lock()
	defer s.lock.Unlock()
	n := s.network
	if n.fault != nil {
		s.driver.End(n.fault)
	}
	for _, key := range slices.SortedFunc(maps.Keys(n.incoming), func(a, b origin) int { return cmp.Compare(a.call, b.call) }) {
		if call := n.incoming[key]; key.node == node {
			delete(n.incoming, key)
			s.abandon(call)
		}
	}
	lost := []term.Term{term.New(nodeMark, term.NewAtom(n.Nodes[node]))}
	for e := range s.names.all() {
		if e.object != nil && int(e.object.node) == node || e.reserved && int(e.holder) == node {
			lost = append(lost, e.name)
		}
	}
	for _, name := range lost {
		s.bury(name, true)
		s.publish(lostMessage, name)
	}
	for _, number := range slices.Sorted(maps.Keys(n.outgoing)) {
		if call := n.outgoing[number]; call.crossing.to == node {
			s.answer(call, Reply{})
		}
	}
}

// lostImages returns the names that have been lost.
func (s *System) lostImages() (images []ObjectImage) {
	if s.program.mayLose == nil {
		return nil
	}
	for e := range s.names.all() {
		if e.lost {
			images = append(images, ObjectImage{Name: e.name, Type: s.world.typeTerm, Fate: Lost})
		}
	}
	slices.SortFunc(images, func(a, b ObjectImage) int { return term.Compare(a.Name, b.Name) })
	return images
}
