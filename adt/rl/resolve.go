package rl

import (
	"maps"
	"slices"
)

// resolve gives every slot its domain, and numbers the names in the rules.
func (p *parser) resolve() ([]*slot, []*rule) {
	whole := len(p.errs) == 0
	named := p.declaredSlots()
	p.addUndeclaredSlots(named)
	names := &Program{number: map[string]int{}}
	for i, name := range slices.Sorted(maps.Keys(named)) {
		names.slots, names.number[name] = append(names.slots, named[name]), i
		named[name].input = len(p.inputs) == 0
	}
	rules := p.resolveRules(names)
	for _, name := range p.inputs {
		if s := named[name.text]; s != nil {
			s.input = true
		} else if whole && len(p.errs) < mostErrors { // otherwise the slot may be in what did not read
			_, err := names.findSlot(name.text)
			p.errorf(name.at, "%v", err)
		}
	}
	return names.slots, rules
}

func (p *parser) errorf(at int, format string, args ...any) {
	p.errs = append(p.errs, p.source.Errorf(at, format, args...))
}

func (s *slot) add(value string) {
	s.number[value], s.values = len(s.values), append(s.values, value)
}

func (p *parser) declaredSlots() map[string]*slot {
	named := map[string]*slot{}
	for _, declared := range p.slots {
		if named[declared.name.text] != nil {
			p.errorf(declared.name.at, "slot %s is declared twice", declared.name.text)
			continue
		}
		s := &slot{name: declared.name.text, number: map[string]int{}}
		for _, value := range declared.values {
			if _, twice := s.number[value.text]; twice {
				p.errorf(value.at, "%s is a value of %s already", value.text, s.name)
			}
			s.add(value.text)
		}
		named[s.name] = s
	}
	return named
}

func (p *parser) addUndeclaredSlots(named map[string]*slot) {
	mentioned := map[string][]string{}
	for _, r := range p.rules {
		for _, m := range slices.Concat(r.when, r.assigns) {
			if named[m.slot.text] == nil {
				mentioned[m.slot.text] = append(mentioned[m.slot.text], m.value.text)
			}
		}
	}
	for name, values := range mentioned {
		slices.Sort(values)
		other := "other"
		for slices.Contains(values, other) {
			other += "_"
		}
		named[name] = &slot{name: name, number: map[string]int{}}
		for _, value := range slices.Insert(slices.Compact(values), 0, other) {
			named[name].add(value)
		}
	}
}

func (p *parser) resolveRules(names *Program) (rules []*rule) {
	find := func(m mention) pair {
		if len(p.errs) >= mostErrors {
			return pair{}
		}
		found, err := names.find(m.slot.text, m.value.text)
		if err != nil {
			p.errorf(m.value.at, "%v", err)
		}
		return found
	}
	labelled := map[string]*rule{}
	for _, written := range p.rules {
		r := &rule{label: written.label, place: p.source.At(written.at)}
		if old := labelled[r.label]; old != nil && r.label != "" {
			p.errorf(written.at, "the label %s is in use, at line %d", r.label, old.place.Line())
		}
		for _, m := range written.when {
			r.when = append(r.when, literal{find(m), m.changes, m.negated})
		}
		for _, m := range written.assigns {
			if assigned := find(m); !slices.Contains(r.assigns, assigned) {
				r.assigns, names.slots[assigned.slot].input = append(r.assigns, assigned), false
			}
		}
		rules, labelled[r.label] = append(rules, r), r
	}
	return rules
}
