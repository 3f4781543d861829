package syntax

import (
	"unicode"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/text"
)

var keywords = map[string]Kind{
	"initially": Initially, "state": State, "idle": Idle, "include": Include, "type": Type,
	"always": Always, "never": Never, "reachable": Reachable, "progress": Progress, "symmetric": Symmetric,
}

// arrows end the head of a rule. The last two are other languages', and are only here to be refused.
var arrows = []string{"->", "<=", "<-", ":-", "-->", "=>"}

// item reads one item, and always moves on. A type whose heading is broken is still a type, with no Head.
func (p *parser) item() *Item {
	p.Begin()
	p.strayArrow = 0
	item := &Item{Start: p.Peek().Start}
	err := p.itemBody(item)
	if err == nil {
		item.End, item.Vars = p.Peek().End, p.Vars()
		err = p.End()
	}
	if err == nil {
		p.warnOfSwallowedFact(item)
		if p.strayArrow != 0 {
			p.file.Warnings = append(p.file.Warnings, p.errorf(p.strayArrow,
				"warning: this -> continues the item above; is a full stop missing there? If not, indent it"))
		}
		return item
	}
	p.errs = append(p.errs, p.likelierCause(item, err))
	p.Recover()
	if item.Kind == Type {
		return &Item{Kind: Type, Start: item.Start, End: p.Peek().Start}
	}
	return &Item{Kind: Broken, Start: item.Start, End: p.Peek().Start, Head: item.Head}
}

func (p *parser) itemBody(item *Item) (err *text.Error) {
	switch first := p.Peek(); {
	case p.accept("->"):
		return p.agenda(item)
	case p.accept(":-"):
		return p.errorf(first.Start, "a .las file has no directives; %s", directiveAdvice(p.Peek().Text))
	case p.accept("?-", "<-"):
		return p.errorf(first.Start, "a .las file holds no queries; ask with `las query`, or start actions with `-> action.`")
	}
	if item.Kind = p.keyword(); item.Kind == Broken {
		return p.rule(item)
	}
	if item.Head, err = p.term(arrows...); err != nil {
		return err
	}
	switch item.Kind {
	case State, Idle, Include, Type:
		return nil
	}
	return p.declaredGoal(item)
}

func directiveAdvice(name string) string {
	switch name {
	case "dynamic":
		return "declare assertions that change with `state name/arity.`"
	case "include", "consult", "ensure_loaded":
		return "write `include \"file.las\".`"
	case "use_module":
		return "the library is always loaded, and `include \"file.las\".` reads another file"
	case "initialization":
		return "start the program with an initial agenda, `-> action.`"
	case "discontiguous":
		return "clauses may stand in any order, so leave this out"
	case "op":
		return "the operators are fixed"
	}
	return "to start an action, write `-> action.`"
}

// keyword takes a keyword that stands before a term. Otherwise it takes nothing and returns Broken.
func (p *parser) keyword() Kind {
	word := p.Peek()
	if word.Kind != text.Word || word.Functor || keywords[word.Text] == Broken {
		return Broken
	}
	p.Take()
	next := p.Peek()
	initial, _ := utf8.DecodeRuneInString(next.Text)
	switch {
	case next.Kind == text.FullStop, next.Kind == text.EndOfText:
	case next.Kind == text.Word && !unicode.IsLetter(initial):
	case next.Kind == text.Punctuation && !next.Is("(") && !next.Is("[") && !next.Is("{"):
	default:
		return keywords[word.Text]
	}
	p.Seek(word.Start)
	return Broken
}

// declaredGoal reads what follows the head of a property, or of initially.
func (p *parser) declaredGoal(item *Item) (err *text.Error) {
	if !p.accept("<-", ":-") {
		switch {
		case p.Peek().Is("<="), p.Peek().Is("->"):
			return p.errorf(p.Peek().Start, "write <- here, before the goal")
		case item.Kind == Initially:
			return nil
		case item.Kind == Symmetric:
			return p.Unexpected("<- and the goal that gives the values")
		}
		return p.Unexpected("<- and a goal after the property's name")
	}
	if item.Body, err = p.term("~>"); err != nil {
		return err
	}
	if item.Kind != Progress {
		if p.Peek().Is("~>") {
			return p.errorf(p.Peek().Start, "only a progress property has ~>")
		}
		return nil
	}
	if !p.accept("~>") {
		return p.Unexpected("~> and the goal that must follow, as in `progress name <- P ~> Q.`")
	}
	item.Then, err = p.term()
	return err
}

func (p *parser) agenda(item *Item) *text.Error {
	item.Kind = Agenda
	if err := p.expression(item); err != nil {
		return err
	}
	if p.Peek().Is("<=") {
		return p.errorf(p.Peek().Start, "an initial agenda has no conditions; a rule needs its action before the ->")
	}
	return nil
}

func (p *parser) rule(item *Item) (err *text.Error) {
	if item.Head, err = p.term(arrows...); err != nil {
		return err
	}
	switch arrow := p.Peek(); {
	case p.accept("<-", ":-"):
		item.Kind = WorldRule
		item.Body, err = p.term()
		return err
	case p.accept("-->", "=>"):
		return p.errorf(arrow.Start, "%s makes no rule here; write -> for an action rule or <- for a world rule", arrow.Text)
	case p.accept("->"):
		item.Kind, err = ActionRule, p.expression(item)
	default:
		item.Kind = Fact
	}
	if err == nil && p.accept("<=") {
		item.Kind = ActionRule
		item.Conditions, err = p.conditions()
	}
	return err
}

// expression reads what follows the -> of a rule or an agenda, which may be nothing.
func (p *parser) expression(item *Item) (err *text.Error) {
	if !p.atFullStop() && !p.Peek().Is("<=") {
		if item.Body, err = p.term(arrows...); err != nil {
			return err
		}
	}
	switch next := p.Peek(); {
	case next.Is("<-"), next.Is(":-"):
		return p.errorf(next.Start, "the conditions of an action rule follow <=, not %s", next.Text)
	case next.Is("->") && !p.StartsClause(next):
		return p.errorf(next.Start, "a second -> cannot stand among actions; is a full stop missing, or the <= before a transition?")
	}
	return nil
}

func (p *parser) conditions() ([]Condition, *text.Error) {
	if p.atFullStop() {
		return nil, nil
	}
	start := p.Peek().Start
	var all []Condition
	for {
		c, err := p.condition()
		if err != nil {
			return nil, err
		}
		if all = append(all, c); p.accept(",") {
			continue
		}
		switch next := p.Peek(); {
		case next.Is(";"), next.Is("|"), next.Is("*->"):
			return p.disjunction(start, all)
		case next.Is("->") && !p.StartsClause(next):
			return nil, p.errorf(next.Start, "a transition has one ->; is a comma missing?")
		}
		return all, nil
	}
}

var conditionStops = []string{",", "->", ";", "|", "*->", ":-"}

func (p *parser) condition() (c Condition, err *text.Error) {
	if !p.Peek().Is("->") {
		if c.Goal, err = p.term(conditionStops...); err != nil || !p.Peek().Is("->") {
			return c, err
		}
	}
	c = Condition{Delete: c.Goal, Arrow: p.Take().Start}
	if c.Delete == nil || !p.atFullStop() && !p.Peek().Is(",") {
		c.Create, err = p.term(conditionStops...)
	}
	return c, err
}

// disjunction reads the conditions again as one goal, because a semicolon binds looser than their commas.
func (p *parser) disjunction(start int, before []Condition) ([]Condition, *text.Error) {
	mixed := p.errorf(p.Peek().Start, "%s cannot stand beside a transition; put the disjunction or if-then-else in brackets", p.Peek().Text)
	for _, c := range before {
		if c.Goal == nil {
			return nil, mixed
		}
	}
	p.Seek(start)
	goal, err := p.term("->")
	if p.Peek().Is("->") {
		return nil, mixed
	}
	return []Condition{{Goal: goal}}, err
}
