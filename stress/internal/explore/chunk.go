package explore

import (
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A chunk is the share of a batch that one worker expands. Expanding changes neither the model nor the store.
type chunk struct {
	expansions []expansion
	needs      []model.Need
	successors []successor
	packed     []byte
	moves      []int16
	flags      []liveness.Flags
	verdicts   []verdict
	touched    uint64 // keeps the compiler from dropping store.touch
	_          [64]byte
}

// An expansion is what a worker found out about one state. Its ranges are in its chunk's slices.
type expansion struct {
	state             uint32
	successors, flags span
	verdicts          uint32 // where they start
	transitions       uint32
	chosen            uint16 // 1 + the first position of the only thread expanded, or 0 if all were
	done              bool
	deadlock, fault   bool
	tooLarge          bool
}

type span struct{ from, to uint32 }

type successor struct {
	packed span
	hash   uint32
	number uint32 // plus 1; 0 if the store did not have it
	move   liveness.Move
	moves  span // if not empty, replaces move
}

type verdict uint8

const (
	goalFalse verdict = iota
	goalTrue
	goalError
)

func (c *chunk) reset() {
	c.expansions, c.successors, c.packed = c.expansions[:0], c.successors[:0], c.packed[:0]
	c.moves, c.flags, c.verdicts = c.moves[:0], c.flags[:0], c.verdicts[:0]
}

// A worker expands states for a search.
type worker struct {
	*model.Expander
	search *search
	*chunk
}

// expandChunk expands those states of the chunk that are not done, as far as the model allows.
func (w *worker) expandChunk(c *chunk, repairing bool) {
	w.chunk, w.Needs = c, c.needs[:0]
	for i := range c.expansions {
		if e := &c.expansions[i]; !e.done {
			successors, packed := len(c.successors), len(c.packed)
			if e.done = w.expand(e, repairing); !e.done {
				c.successors, c.packed = c.successors[:successors], c.packed[:packed]
			}
		}
	}
	c.needs, w.Needs = w.Needs, nil
}

func (w *worker) expand(e *expansion, repairing bool) bool {
	if !w.Load(w.search.store.state(e.state)) {
		return false
	}
	if e.tooLarge = w.TooLarge(); e.tooLarge {
		return true
	}
	first := uint32(len(w.successors))
	e.successors = span{first, first}
	if repairing {
		if e.chosen = w.search.chosen[e.state]; w.Independent(w.ThreadAt(int(e.chosen) - 1)) {
			return true
		}
	}
	w.judge(e)
	if e.chosen = 0; w.search.reducing && !repairing && !w.expandOneThread(e) {
		return false
	}
	if e.chosen == 0 && !w.generate(0, len(w.Positions)) {
		return false
	}
	if e.chosen == 0 {
		w.lookUp(first)
	}
	e.transitions = uint32(len(w.successors)) - first
	if w.search.graph == nil {
		w.dropKnown(first)
	}
	e.successors.to = uint32(len(w.successors))
	return true
}

func (w *worker) judge(e *expansion) {
	enabled, stuck := false, false
	e.flags.from, e.verdicts = uint32(len(w.flags)), uint32(len(w.verdicts))
	for i := range w.Positions {
		p := &w.Positions[i]
		enabled, stuck, e.fault = enabled || len(p.Outcomes) > 0, stuck || !p.Excused, e.fault || p.Fails
		if w.search.graph != nil {
			w.flags = append(w.flags, flagsOf(p))
		}
	}
	e.flags.to, e.deadlock = uint32(len(w.flags)), stuck && !enabled
	for _, goal := range w.Goals {
		v := goalFalse
		if goal.Fails {
			v = goalError
		} else if goal.Holds {
			v = goalTrue
		}
		w.verdicts = append(w.verdicts, v)
	}
}

func flagsOf(p *model.Position) (flags liveness.Flags) {
	if len(p.Outcomes) > 0 {
		flags |= liveness.Enabled
	}
	if p.Excused {
		flags |= liveness.Excused
	}
	return flags
}

// expandOneThread looks for an independent thread whose steps all lead to later states. The second condition
// means that every cycle has a state that is expanded in full, so no thread is put off for ever.
func (w *worker) expandOneThread(e *expansion) bool {
	first, packed := uint32(len(w.successors)), len(w.packed)
	for at := 0; at < len(w.Positions); {
		thread := w.ThreadAt(at)
		if len(thread) < len(w.Positions) && !thread[0].Twin && w.Independent(thread) {
			if !w.generate(at, at+len(thread)) {
				return false
			}
			w.lookUp(first)
			later := true
			for _, s := range w.successors[first:] {
				later = later && (s.number == 0 || s.number-1 > e.state)
			}
			if later {
				e.chosen = uint16(at + 1)
				return true
			}
			w.successors, w.packed = w.successors[:first], w.packed[:packed]
		}
		at += len(thread)
	}
	return true
}

// generate appends the successors by some of the positions. It goes on after a need, to find the others too.
func (w *worker) generate(from, to int) (complete bool) {
	complete = true
	tracking := w.search.graph != nil
	for i := from; i < to; i++ {
		p := &w.Positions[i]
		// Twins lead to the same states, but fairness has to know which of them stepped.
		if p.Twin && !tracking {
			continue
		}
		for k := range p.Outcomes {
			if o := &p.Outcomes[k]; !o.Fault {
				complete = w.add(i, o, tracking) && complete
			}
		}
	}
	return complete
}

func (w *worker) add(position int, o *model.Outcome, tracking bool) (ok bool) {
	p := &w.Positions[position]
	s := successor{packed: span{from: uint32(len(w.packed))}}
	simple := true
	if tracking {
		var to int
		to, simple = w.Slide(p, o)
		s.move = liveness.Slide(position, to)
	}
	if simple {
		w.packed, ok = w.Successor(w.packed, p, o)
	} else {
		s.moves.from = uint32(len(w.moves))
		w.packed, w.moves, ok = w.Track(w.packed, w.moves, p, o)
		s.moves.to = uint32(len(w.moves))
	}
	if ok {
		s.packed.to = uint32(len(w.packed))
		s.hash = w.search.store.hash(w.packed[s.packed.from:])
		w.successors = append(w.successors, s)
	}
	return ok
}

func (w *worker) lookUp(first uint32) {
	store, successors := w.search.store, w.successors[first:]
	for i := range successors {
		w.touched += store.touch(successors[i].hash)
	}
	for i := range successors {
		s := &successors[i]
		if number, found := store.find(w.packed[s.packed.from:s.packed.to], s.hash); found {
			s.number = number + 1
		}
	}
}

func (w *worker) dropKnown(first uint32) {
	kept := w.successors[:first]
	for _, s := range w.successors[first:] {
		if s.number == 0 {
			kept = append(kept, s)
		}
	}
	w.successors = kept
}
