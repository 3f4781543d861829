package text

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// Options say how [Write] spells a term. The zero value is write_term/2 without options.
type Options struct {
	Quoted     bool // quote atoms and strings so that they read back
	IgnoreOps  bool // write operators as ordinary names
	NumberVars bool // write '$VAR'(0) as A, '$VAR'(1) as B, and so on
	Spaced     bool // put a space after the comma between arguments
	Priority   int  // bracket the term if its own priority is higher; 0 means 1200
	Ops        *Ops // nil means those of a .las file

	// VarNames names some variables. The others are _G1, _G2 and so on by first occurrence or, with
	// Letters, _ if they occur once and otherwise _A, _B and so on. So the text never depends on
	// when a variable was made.
	VarNames map[*term.Var]string
	Letters  bool

	MaxSize int // in bytes; 0 means DefaultMaxSize
}

// DefaultMaxSize bounds the text of a term when [Options] do not. A small term that shares its
// parts can have a text of any length.
const DefaultMaxSize = 64 << 20

// ErrTooLong is the error for a term whose text is longer than allowed.
var ErrTooLong = errors.New("the text of a term is longer than the limit")

// Write returns the text of t. With the error [ErrTooLong] or [term.ErrCyclic] it returns the start of the text.
func Write(t term.Term, options Options) (string, error) {
	options.Ops = cmp.Or(options.Ops, writtenOps)
	options.MaxSize = cmp.Or(options.MaxSize, DefaultMaxSize)
	options.Priority = cmp.Or(options.Priority, maxPriority)
	w := writer{Options: options, nameVar: numbered()}
	if options.Letters && !term.Ground(t) {
		w.nameVar = lettered(t, options)
	}
	err := w.write(t)
	return string(w.out), err
}

// Plain returns t as write/1 does. The text of a cyclic or overlong term is cut short with "...".
func Plain(t term.Term) string { return orCut(Write(t, Options{NumberVars: true})) }

// Quoted returns t as writeq/1 does. The text of a cyclic or overlong term is cut short with "...".
func Quoted(t term.Term) string { return orCut(Write(t, Options{Quoted: true, NumberVars: true})) }

const briefSize = 200

// Brief returns t for a report: quoted, cut short with "..." after 200 bytes, and with its variables
// written _ or, if they occur again, _A, _B and so on.
func Brief(t term.Term) string {
	return orCut(Write(t, Options{Quoted: true, NumberVars: true, Letters: true, Ops: lasOps, MaxSize: briefSize}))
}

func orCut(text string, err error) string {
	if err != nil {
		return text + "..."
	}
	return text
}

func numbered() func(*term.Var) string {
	return inOrder(func(i int) string { return "_G" + strconv.Itoa(i+1) })
}

// lettered writes t once for nothing, to count the variables in the part of it that will be seen.
func lettered(t term.Term, options Options) func(*term.Var) string {
	uses := map[*term.Var]int{}
	trial := writer{Options: options, nameVar: func(v *term.Var) string { uses[v]++; return "_" }}
	_ = trial.write(t) // the real writing meets the same error
	taken := map[string]bool{}
	for _, name := range options.VarNames {
		taken[name] = true
	}
	skipped := 0
	letter := inOrder(func(i int) string {
		for taken["_"+letterName(i+skipped)] {
			skipped++
		}
		return "_" + letterName(i+skipped)
	})
	return func(v *term.Var) string {
		if uses[v] == 1 {
			return "_"
		}
		return letter(v)
	}
}

// inOrder names variables by the order in which it first sees them.
func inOrder(name func(int) string) func(*term.Var) string {
	var names map[*term.Var]string
	return func(v *term.Var) string {
		if names == nil {
			names = map[*term.Var]string{}
		}
		if names[v] == "" {
			names[v] = name(len(names))
		}
		return names[v]
	}
}

// letterName counts A to Z, A1 to Z1, and so on.
func letterName(i int) string {
	name := string(rune('A' + i%26))
	if i >= 26 {
		name += strconv.Itoa(i / 26)
	}
	return name
}
