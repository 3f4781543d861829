package text

import (
	"maps"
	"strings"
)

// An OpType says where an operator stands and how it associates.
type OpType uint8

// The types of op/3.
const (
	XFX OpType = iota
	XFY
	YFX
	FY
	FX
	XF
	YF
)

// An Op is one definition of an operator. A priority of 0 means that there is none.
type Op struct {
	Priority int
	Type     OpType
}

// Left returns the highest priority that the left operand may have.
func (op Op) Left() int {
	if op.Type == YFX || op.Type == YF {
		return op.Priority
	}
	return op.Priority - 1
}

// Right returns the highest priority that the right operand may have.
func (op Op) Right() int {
	if op.Type == XFY || op.Type == FY {
		return op.Priority
	}
	return op.Priority - 1
}

// Ops is an immutable table of operators.
type Ops struct{ byName map[string]definitions }

type definitions struct{ prefix, infix, postfix Op }

// With returns a table that also has these operators. A priority of 0 removes them.
func (ops *Ops) With(priority int, kind OpType, names ...string) *Ops {
	changed := &Ops{map[string]definitions{}}
	maps.Copy(changed.byName, ops.byName)
	for _, name := range names {
		d := changed.byName[name]
		op := Op{priority, kind}
		if priority == 0 {
			op = Op{}
		}
		switch kind {
		case FY, FX:
			d.prefix = op
		case XF, YF:
			d.postfix = op
		default:
			d.infix = op
		}
		changed.byName[name] = d
	}
	return changed
}

// Lookup returns the definitions of a name.
func (ops *Ops) Lookup(name string) (prefix, infix, postfix Op) {
	d := ops.byName[name]
	return d.prefix, d.infix, d.postfix
}

func (ops *Ops) has(name string) bool { return ops.byName[name] != definitions{} }

const (
	maxPriority = 1200
	argPriority = 999
)

var prologOps = new(Ops).
	With(1200, XFX, ":-", "-->", "=>").
	With(1200, FX, ":-", "?-").
	With(1150, FX, strings.Fields(`dynamic discontiguous initialization meta_predicate module_transparent
		multifile public table thread_initialization thread_local volatile`)...).
	With(1105, XFY, "|").
	With(1100, XFY, ";").
	With(1050, XFY, "->", "*->").
	With(1000, XFY, ",").
	With(900, FY, `\+`).
	With(800, XFX, ":=").
	With(700, XFX, strings.Fields(`< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<`)...).
	With(600, XFY, ":").
	With(500, YFX, "+", "-", `/\`, `\/`).
	With(400, YFX, strings.Fields(`* / // mod rdiv << >> rem div xor`)...).
	With(200, XFX, "**").
	With(200, XFY, "^").
	With(200, FY, "-", "+", `\`).
	With(1, FX, "$")

// writtenOps leaves out not, so that not(x) as data is written as Prolog writes it.
var (
	writtenOps = prologOps.With(200, XFY, ":")
	lasOps     = writtenOps.With(900, FY, "not")
)

// A Syntax is what a [Reader] accepts. Start from [LAS] or [Prolog].
type Syntax struct {
	Ops        *Ops
	DotLists   bool // H.T is [H|T]
	MaxNesting int  // brackets open at once; 0 means DefaultMaxNesting
	MaxDigits  int  // digits of one integer; 0 means DefaultMaxDigits
}

// The limits of a [Syntax] that sets none.
const (
	DefaultMaxNesting = 100_000
	DefaultMaxDigits  = 1_000_000
)

// Prolog returns the syntax of SWI-Prolog.
func Prolog() Syntax { return Syntax{Ops: prologOps} }

// LAS returns the syntax of terms in a .las file: that of [Prolog] with H.T, the prefix operator not,
// and a colon that binds tighter than a slash.
func LAS() Syntax { return Syntax{Ops: lasOps, DotLists: true} }
