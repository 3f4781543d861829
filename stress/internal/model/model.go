// Package model turns a program into a transition system whose steps are mostly table look-ups.
//
// A state is a multiset of interned items: assertions, objects, and threads, which are the pieces of the
// agendas that share no variable or call with any other piece. Nothing here knows what a step means.
// The first time a ready action meets some circumstances, an adt.Simulation takes the step and reports
// what it read; the result is then remembered under those reads (see memo.go).
//
// A Model changes only in Learn. Between calls of that, any number of Expanders may read it at once.
package model

import (
	"context"
	"sync"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
)

// Options adjust a Model.
type Options struct {
	adt.Options
	MaxChoices int             // the most ways in which one action may step
	Goals      []*prolog.Query // of properties
	Symmetries []Symmetry
	Footprints bool // keep what partial-order reduction needs
}

// A Model is what is known so far of a program's transition system.
type Model struct {
	ctx     context.Context
	program *adt.Program
	options Options

	items   []item
	byKey   map[string]ID
	headers map[string]int32

	queries    []*query
	queryByKey map[string]queryID
	topics     map[topic]*subscribers

	goals    []*memo
	closings map[string]*rewrite
	symbols  symbols
	futures  futures
	fired    map[*agenda.Rule]bool

	continuations map[string]continuation
	steppers      sync.Pool
	sums          []uint64 // scratch for remember, by query
}

// New returns a model that knows nothing yet. Its goals end when ctx does.
func New(ctx context.Context, program *adt.Program, options Options) *Model {
	return &Model{
		ctx: ctx, program: program, options: options,
		byKey: map[string]ID{}, headers: map[string]int32{},
		queryByKey: map[string]queryID{}, topics: map[topic]*subscribers{},
		goals: make([]*memo, len(options.Goals)), closings: map[string]*rewrite{}, continuations: map[string]continuation{},
		symbols: newSymbols(options.Symmetries), fired: map[*agenda.Rule]bool{},
	}
}

// SetContext replaces the context that ends the model's goals.
func (m *Model) SetContext(ctx context.Context) { m.ctx = ctx }

// Fired returns the rules that can step in some state that has been expanded.
func (m *Model) Fired() map[*agenda.Rule]bool { return m.fired }

// An ID names an item. IDs are dense, and depend only on the order of the calls of Learn.
type ID = uint32

// An item is an interned form, with what expanding a state needs to know of it.
type item struct {
	matches []match     // the queries that it is part of the answer to
	steps   []*memo     // for a thread, one for each position
	uses    []symbolUse // its symbols
	header  int32       // for a part of an opened join, or a join that can be opened, which one; else 0
	opening *rewrite    // for a join that can be opened
	*form

	shape   uint64 // a hash that is blind to which symbol is which
	blank   ID     // the same item with its symbols blanked out, if footprints are kept
	renamed renamings
}

// intern returns the item with the form's key, adding it if need be.
func (m *Model) intern(f *form) ID {
	if f.interned != 0 {
		return f.interned - 1
	}
	if id, ok := m.byKey[f.key]; ok {
		f.interned = id + 1
		return id
	}
	id := ID(len(m.items))
	f.interned = id + 1
	m.byKey[f.key] = id
	m.items = append(m.items, item{form: f, steps: make([]*memo, len(f.positions)), blank: id})
	m.publish(id)
	m.noteSymbols(id)
	if f.thread != nil {
		m.noteJoin(id)
	}
	return id
}

// hashKey is FNV-1a with a finishing mix. It is fixed, so that every run numbers its states alike.
func hashKey[T string | []byte](key T) uint64 {
	h := uint64(0xcbf29ce484222325)
	for i := range len(key) {
		h = (h ^ uint64(key[i])) * 0x100000001b3
	}
	return mix(h)
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31 + 0x9e3779b97f4a7c15
}
