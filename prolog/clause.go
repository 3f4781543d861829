package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A clause is compiled. Its frame starts with the arguments of the call.
type clause struct {
	key     uint32      // keys[position], for the position that its predicate looks at first
	final   bool        // no later clause admits that key
	slots   int32       // the size of its frame
	args    []term.Term // the head's arguments, whose variables are never bound
	ground  bool        // a fact without variables, which needs no head patterns
	head    []argumentPattern
	body    *instruction
	keys    []uint32 // indexKey of each argument
	outputs []int32  // the slots of a query's outputs
}

type argumentPattern struct {
	pattern
	position int
}

func splitClause(clause term.Term) (head, body term.Term) {
	if parts, ok := term.Match(clause, neckAtom, 2); ok {
		return parts[0], parts[1]
	}
	return clause, term.True
}

func (p *predicate) compiled() *clauseSet {
	if code := p.code.Load(); code != nil {
		return code
	}
	return p.compile()
}

func (p *predicate) compile() *clauseSet {
	p.compiling.Lock()
	defer p.compiling.Unlock()
	if code := p.code.Load(); code != nil {
		return code
	}
	storage := make([]clause, len(p.sources))
	keys := make([]uint32, 0, len(p.sources)*p.Arity)
	clauses := make([]*clause, len(p.sources))
	for i, source := range p.sources {
		storage[i] = p.compileClause(source)
		for _, arg := range storage[i].args {
			keys = append(keys, indexKey(arg))
		}
		storage[i].keys = keys[i*p.Arity:]
		clauses[i] = &storage[i]
	}
	code := newClauseSet(clauses, nil, p.Arity)
	code.chooseFirstPosition()
	for _, c := range clauses {
		code.markLoops(p, c)
	}
	p.code.Store(code)
	return code
}

func (p *predicate) compileClause(source term.Term) clause {
	head, body := splitClause(source)
	_, args, _ := term.Callable(head)
	if body == term.Term(term.True) && term.Hash(head) != 0 {
		return clause{slots: int32(len(args)), args: args, ground: true, body: proceeding}
	}
	c := newCompiler(p.home, args)
	c.joining = p.joins
	c.goal(body)
	return c.finish(opProceed)
}

// A Query is an anonymous clause. Any number of machines may run it at once.
type Query struct{ predicate }

// Compile returns the query whose head has the given arguments. After a solution,
// [Machine.Output] gives the values of the outputs. The terms' variables are neither bound nor kept.
func (d *Database) Compile(head []term.Term, body term.Term, outputs []*term.Var) (*Query, error) {
	parts := append(slices.Clone(head), body)
	for _, output := range outputs {
		parts = append(parts, output)
	}
	source, err := term.Copy(term.New(neckAtom, parts...), nil)
	if err != nil {
		return nil, err
	}
	if _, err := inspectBody(body, nil); err != nil {
		return nil, err
	}
	return newQuery(d, len(head), source.(*term.Compound).Args()), nil
}

// newQuery takes the head's arguments, then the body, then the outputs.
func newQuery(d *Database, arity int, parts []term.Term) *Query {
	return &Query{predicate{Indicator: term.Indicator{Arity: arity}, home: d, sources: parts}}
}

func (q *Query) clause() *clause {
	if code := q.code.Load(); code != nil {
		return code.clauses[0]
	}
	c := newCompiler(q.home, q.sources[:q.Arity])
	c.goal(q.sources[q.Arity])
	for _, output := range q.sources[q.Arity+1:] {
		c.clause.outputs = append(c.clause.outputs, c.store(output))
	}
	compiled := c.finish(opYield)
	// Machines that get here together compile the same code, and any of them may win.
	q.code.Store(&clauseSet{clauses: []*clause{&compiled}})
	return &compiled
}
