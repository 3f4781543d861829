package prolog

// An instruction is a node in the graph that a clause's body compiles to.
type instruction struct {
	op          opcode
	last        bool         // a call after which the clause has nothing to do
	inPlace     bool         // a last call whose arguments can overwrite the frame one by one
	transparent bool         // an opCallTerm whose cuts go to barrier
	barrier     barrier      // where to cut to, or where to save the height of the choice stack
	next        *instruction // where to go on success
	otherwise   *instruction // where to go on failure; of an opTry, on backtracking
	args        []pattern
	predicate   *predicate // the one called, or the one to blame for an error
	scope       *Database  // where goals passed as terms resolve; nil means the caller's
	loop        *loop
	left, right *expression
	accepts     orderings
}

type opcode uint8

const (
	opCall       opcode = iota // call a predicate made of clauses, or a search
	opLoop                     // an opCall by which a clause calls its own predicate last
	opProceed                  // return to the caller
	opBuiltin                  // call a Builtin
	opUnify                    // build args[0] and match args[1] with it
	opIs                       // evaluate args[0] and match args[1] with it
	opCompare                  // compare the values of args[0] and args[1]
	opCut                      // drop the choices above the barrier
	opBacktrack                // resume the newest choice
	opTry                      // leave a choice, having saved the height
	opMark                     // only save the height
	opSoftCut                  // disable the choice left at the barrier
	opFresh                    // fill the slots in args with new variables
	opCallTerm                 // call args[0] with the other args appended
	opFindall                  // start a collection, saving where it starts
	opCollect                  // add a copy of args[0] to the collection
	opFound                    // end the collection with the tail args[0], and match args[1] with it
	opCatch                    // leave a choice that catches balls
	opLeaveCatch               // drop that choice if it is the newest
	opYield                    // the query has a solution
	opHalt                     // the search is over, for the reason in Machine.err if there is one
)

// A barrier is a height of the choice stack: the one saved in a slot, plus above.
type barrier struct{ slot, above int32 }

// clauseBarrier is the height at which the clause was called, which its frame holds.
var clauseBarrier = barrier{slot: -1}

var (
	proceeding   = &instruction{op: opProceed}
	backtracking = &instruction{op: opBacktrack}
	halting      = &instruction{op: opHalt}
)

func (in *instruction) after(succeeded bool) *instruction {
	if succeeded {
		return in.next
	}
	return in.otherwise
}

// orderings is a set of outcomes of a comparison.
type orderings uint8

const (
	orderLess orderings = 1 << iota
	orderEqual
	orderGreater
	orderNone // a NaN took part
)

// has takes -1, 0 or 1, or arith.Unordered.
func (o orderings) has(order int) bool { return o>>uint(order+1)&1 != 0 }
