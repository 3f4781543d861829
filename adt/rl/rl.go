// Package rl runs and checks programs in RL, the reactive rule language of Lin, Malec and
// Nadjm-Tehrani, and makes them a type of object. See docs/rl.md.
//
// The constructive semantics is compiled into one network of and-gates and or-gates. A response is
// the network's least fixed point, and the check asks a satisfiability solver about the same network.
package rl

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Program is the slots and rules of an RL file. It is immutable, and safe for concurrent use.
type Program struct {
	slots   []*slot // by name
	number  map[string]int
	rules   []*rule
	network *network
}

type slot struct {
	name   string
	values []string // the first is the initial one
	number map[string]int
	input  bool
}

// A pair is a slot and one of its values, by number.
type pair struct{ slot, value int }

type literal struct {
	pair
	changes bool // *=, as opposed to |=
	negated bool
}

type rule struct {
	label   string
	place   text.Place
	when    []literal // the trigger, then the condition
	assigns []pair
}

func newProgram(slots []*slot, rules []*rule) *Program {
	p := &Program{slots: slots, rules: rules, number: map[string]int{}}
	for i, s := range slots {
		p.number[s.name] = i
	}
	p.network = newNetwork(p)
	return p
}

func (r *rule) name() string {
	if r.label == "" {
		return fmt.Sprintf("line %d", r.place.Line())
	}
	return r.label
}

// pairs returns all that the rule mentions.
func (r *rule) pairs() []pair {
	all := slices.Clone(r.assigns)
	for _, l := range r.when {
		all = append(all, l.pair)
	}
	return all
}

// Values gives some slots a value each. It is a state, a stimulus, or the changes of a response.
type Values map[string]string

// String returns the values in order of slot, as in "brake=on lamp=lit".
func (v Values) String() string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(v)) {
		words = append(words, name+"="+v[name])
	}
	return strings.Join(words, " ")
}

// Initial returns the first value of every slot.
func (p *Program) Initial() Values {
	state := Values{}
	for _, s := range p.slots {
		state[s.name] = s.values[0]
	}
	return state
}

func (p *Program) findSlot(name string) (int, error) {
	if n, ok := p.number[name]; ok {
		return n, nil
	}
	return 0, fmt.Errorf("there is no slot %s%s", name, advice(name, "slots", slices.Sorted(maps.Keys(p.number))))
}

func (s *slot) findValue(name string) (int, error) {
	if n, ok := s.number[name]; ok {
		return n, nil
	}
	return 0, fmt.Errorf("%s is not a value of %s%s", name, s.name, advice(name, "values", s.values))
}

func (p *Program) find(name, value string) (found pair, err error) {
	if found.slot, err = p.findSlot(name); err == nil {
		found.value, err = p.slots[found.slot].findValue(value)
	}
	return found, err
}

// findChange is find for a part of a stimulus.
func (p *Program) findChange(name, value string) (pair, error) {
	if n, ok := p.number[name]; !ok || p.slots[n].input {
		return p.find(name, value)
	}
	var inputs []string
	for _, s := range p.slots {
		if s.input {
			inputs = append(inputs, s.name)
		}
	}
	return pair{}, fmt.Errorf("%s is not an input, so no stimulus may change it%s", name, choices("inputs", inputs))
}

func advice(wrong, plural string, right []string) string {
	if nearest := text.Nearest(wrong, right); nearest != "" && len(wrong) > 1 {
		return "; did you mean " + nearest + "?"
	}
	return choices(plural, right)
}

func choices(plural string, names []string) string {
	if len(names) == 0 {
		return "; there are no " + plural
	}
	return "; the " + plural + " are " + abridged(names)
}

func abridged(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
