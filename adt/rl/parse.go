package rl

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// A mention is a slot and a value, as they were written.
type mention struct {
	slot, value      token
	changes, negated bool
}

type ruleText struct {
	label         string
	at            int
	when, assigns []mention
}

type slotText struct {
	name   token
	values []token
}

// A parser reads a file. A keyword is special only where no name can stand, so x := true is an assignment.
type parser struct {
	*scanner
	errs   text.Errors
	slots  []slotText
	inputs []token
	rules  []ruleText
}

// mostErrors ends the reading of a file that is plainly not RL.
const mostErrors = 100

// Parse reads a program. The error is a [text.Errors].
func Parse(source *text.Source) (*Program, error) {
	p := &parser{scanner: newScanner(source)}
	for p.more() && len(p.errs) < mostErrors {
		start := p.next
		if p.item(); p.err != nil {
			p.recover(start)
		}
	}
	slots, rules := p.resolve()
	if len(p.errs) > 0 {
		return nil, p.errs.Err()
	}
	return newProgram(slots, rules), nil
}

// recover skips to the start of the next item.
func (p *parser) recover(start token) {
	p.errs, p.err = append(p.errs, p.err), nil
	for p.more() && (p.next == start || !p.previous.is(";") && !p.next.is("WHEN")) {
		p.take()
	}
}

func (p *parser) item() {
	switch at := p.next.at; {
	case p.next.word && p.then.is(":"):
		label := p.take()
		p.take()
		p.expect("WHEN", "WHEN after the label")
		p.rule(label.text, at)
	case p.accept("WHEN"):
		p.rule("", at)
	case p.accept("SLOT"):
		s := slotText{name: p.word("a slot")}
		p.expect(":", `":" and the slot's values`)
		if s.values = p.words("a value"); p.err == nil {
			p.slots = append(p.slots, s)
		}
	case p.accept("INPUT"):
		p.inputs = append(p.inputs, p.words("a slot")...)
	default:
		p.unexpected("WHEN, SLOT, INPUT or a label")
	}
	if p.more() && !p.accept(";") {
		p.fail(p.previous.end(), `expected ";" before %.40q`, p.next.text)
	}
}

func (p *parser) words(expected string) []token {
	all := []token{p.word(expected)}
	for p.accept(",") {
		all = append(all, p.word(expected))
	}
	return all
}

func (p *parser) rule(label string, at int) {
	r := ruleText{label: label, at: at}
	if p.keyword("NOT") {
		p.fail(p.previous.at, "a trigger cannot be negated; put NOT in the condition, after IF")
	}
	trigger := p.mention("*=", "*= (a trigger is a change)")
	p.expect("IF", "IF and a condition, which may be TRUE")
	r.when = append([]mention{trigger}, p.condition()...)
	p.expect("THEN", "AND or THEN")
	braced := p.accept("{")
	for more := true; more; more = braced && p.accept(",") {
		r.assigns = append(r.assigns, p.mention(":=", ":="))
	}
	if braced {
		p.expect("}", `"," or "}"`)
	} else if p.next.is(",") {
		p.fail(p.next.at, "several assignments go in braces, as in {x := a, y := b}")
	}
	if p.err == nil {
		p.rules = append(p.rules, r)
	}
}

func (p *parser) mention(operator, expected string) mention {
	m := mention{slot: p.word("a slot"), changes: operator == "*="}
	p.expect(operator, expected)
	m.value = p.word("a value")
	return m
}

// keyword takes a keyword where a slot of that name could stand too.
func (p *parser) keyword(name string) bool {
	return !p.then.is("*=") && !p.then.is("|=") && p.accept(name)
}

func (p *parser) condition() (all []mention) {
	brackets := []bool{false} // for the whole and each open bracket, whether its content is negated
	for {
		negated := brackets[len(brackets)-1]
		for {
			if p.keyword("NOT") {
				negated = !negated
			} else if p.accept("(") {
				brackets = append(brackets, negated)
			} else {
				break
			}
		}
		if negated || !p.keyword("TRUE") {
			all = append(all, p.literal(negated))
		}
		for len(brackets) > 1 && p.accept(")") {
			brackets = brackets[:len(brackets)-1]
		}
		if !p.accept("AND") {
			break
		}
		if slices.Contains(brackets, true) {
			p.fail(p.previous.at, "NOT applies to one test, not to a conjunction; write a rule for each alternative")
		}
	}
	if len(brackets) > 1 {
		p.unexpected(`AND or ")"`)
	}
	return all
}

func (p *parser) literal(negated bool) mention {
	operator := "|="
	if p.then.is("*=") {
		operator = "*="
	}
	m := p.mention(operator, "*= (changes to) or |= (was)")
	m.negated = negated
	return m
}
