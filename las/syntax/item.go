// Package syntax reads the text of a .las file into items. It keeps every position and comment, and
// knows nothing of what the items mean.
package syntax

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A File is one source, read.
type File struct {
	Source   *text.Source
	Items    []*Item
	Comments []text.Comment
	Warnings text.Errors // about items that read, but likely not as they were meant
}

// A Kind is the form of an [Item].
type Kind uint8

// The kinds of item, with the fields that each uses. Those in square brackets may be missing.
const (
	Broken     Kind = iota // text with a syntax error; [Head]
	Fact                   // Head.
	WorldRule              // Head <- Body.
	ActionRule             // Head -> [Body] <= [Conditions].
	Agenda                 // -> [Body].
	Initially              // initially Head <- [Body].
	State                  // state Head.
	Idle                   // idle Head.
	Include                // include Head.
	Type                   // type Head. [External] # [Internal] *
	Always                 // always Head <- Body.
	Never                  // never Head <- Body.
	Reachable              // reachable Head <- Body.
	Progress               // progress Head <- Body ~> Then.
	Symmetric              // symmetric Head <- Body.
)

// An Item is a clause, a rule or a declaration. Offsets are in bytes.
type Item struct {
	Kind       Kind
	Start, End int // from the first token to after the full stop; for a type, those of its heading
	Head       *text.Node
	Body       *text.Node
	Then       *text.Node
	Conditions []Condition
	Vars       map[string]*term.Var

	External, Internal []*Item
	Hash, Star         int // the offsets of a type's # and *, or 0 for one that is missing
}

// Nodes returns the item's terms, without those of a type's members.
func (it *Item) Nodes() []*text.Node {
	nodes := []*text.Node{it.Head, it.Body, it.Then}
	for _, c := range it.Conditions {
		nodes = append(nodes, c.Goal, c.Delete, c.Create)
	}
	return slices.DeleteFunc(nodes, func(n *text.Node) bool { return n == nil })
}

// A Condition is a goal, or a transition with a deletion, a creation or both.
type Condition struct {
	Goal           *text.Node
	Delete, Create *text.Node
	Arrow          int // the offset of a transition's ->
}
