package explore

import (
	"bytes"

	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A worker expands states for a search, and changes neither the model nor the store. Memory that passes between
// cores is slow, so it makes successors in buffers of its own, and puts in a chunk only what the search needs.
type worker struct {
	*model.Expander
	search             *search
	tracking, reducing bool // copies, since the search's fields are written while these are read

	chunk      *chunk
	known      catalog
	generated  []*expansion // their successors are still in the buffers
	successors []successor
	packed     []byte
	touched    uint64 // keeps the compiler from dropping reads that only fetch memory
	_          [64]byte
}

// groupSize is how many successors are looked up together.
const groupSize = 256

// expandChunk expands those states of the chunk that are not done, as far as the model allows.
func (w *worker) expandChunk(c *chunk, repairing bool) {
	w.chunk, w.known = c, w.search.store.published
	for again := true; again; {
		again, w.Needs = false, c.needs[:0]
		for i := range c.expansions {
			if e := &c.expansions[i]; !e.done {
				if successors, packed := len(w.successors), len(w.packed); w.expand(e, repairing) {
					w.generated = append(w.generated, e)
				} else {
					w.successors, w.packed = w.successors[:successors], w.packed[:packed]
				}
			}
			if len(w.successors) >= groupSize || i == len(c.expansions)-1 {
				again = !w.flush() || again
			}
		}
		c.needs, w.Needs = w.Needs, nil
	}
	c.finished, w.known = len(c.needs) == 0, catalog{}
}

func (w *worker) expand(e *expansion, repairing bool) bool {
	if !w.Load(w.known.state(e.state)) {
		return false
	}
	e.successors = span{uint32(len(w.successors)), uint32(len(w.successors))}
	if e.tooLarge = w.TooLarge(); e.tooLarge {
		return true
	}
	if repairing {
		if e.chosen = w.search.chosen[e.state]; w.Independent(w.ThreadAt(int(e.chosen) - 1)) {
			return true
		}
	}
	w.judge(e)
	from, to := 0, len(w.Positions)
	if e.chosen = 0; w.reducing && !repairing {
		from, to = w.chooseThread(e)
	}
	complete := w.generate(from, to)
	e.successors.to = uint32(len(w.successors))
	return complete
}

func (w *worker) judge(e *expansion) {
	c, enabled, stuck := w.chunk, false, false
	e.flags.from, e.verdicts = uint32(len(c.flags)), uint32(len(c.verdicts))
	for i := range w.Positions {
		p := &w.Positions[i]
		enabled, stuck, e.fault = enabled || len(p.Outcomes) > 0, stuck || !p.Excused, e.fault || p.Fails
		if w.tracking {
			c.flags = append(c.flags, flagsOf(p))
		}
	}
	e.flags.to, e.deadlock = uint32(len(c.flags)), stuck && !enabled
	for _, goal := range w.Goals {
		v := goalFalse
		if goal.Fails {
			v = goalError
		} else if goal.Holds {
			v = goalTrue
		}
		c.verdicts = append(c.verdicts, v)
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

// chooseThread returns the positions of an independent thread or, if there is none, all.
func (w *worker) chooseThread(e *expansion) (from, to int) {
	for at := 0; at < len(w.Positions); {
		thread := w.ThreadAt(at)
		if at >= int(e.passedOver) && len(thread) < len(w.Positions) && !thread[0].Twin && w.Independent(thread) {
			e.chosen = uint16(at + 1)
			return at, at + len(thread)
		}
		at += len(thread)
	}
	return 0, len(w.Positions)
}

// generate appends the successors by some of the positions. It goes on after a need, to find the others too.
func (w *worker) generate(from, to int) (complete bool) {
	complete = true
	for i := from; i < to; i++ {
		p := &w.Positions[i]
		// Twins lead to the same states, but fairness has to know which of them stepped.
		if p.Twin && !w.tracking {
			continue
		}
		for k := range p.Outcomes {
			if o := &p.Outcomes[k]; !o.Fault {
				complete = w.add(i, o) && complete
			}
		}
	}
	return complete
}

func (w *worker) add(position int, o *model.Outcome) (ok bool) {
	p := &w.Positions[position]
	from, simple := uint32(len(w.packed)), true
	var move liveness.Move
	var moves span
	if w.tracking {
		var to int
		to, simple = w.Slide(p, o)
		move = liveness.Slide(position, to)
	}
	if simple {
		w.packed, ok = w.Successor(w.packed, p, o)
	} else {
		moves.from = uint32(len(w.chunk.moves))
		w.packed, w.chunk.moves, ok = w.Track(w.packed, w.chunk.moves, p, o)
		moves.to = uint32(len(w.chunk.moves))
	}
	if ok {
		w.successors = append(w.successors, successor{})
		s := &w.successors[len(w.successors)-1]
		s.packed, s.move, s.moves = span{from, uint32(len(w.packed))}, move, moves
	}
	return ok
}

// flush empties the buffers into the chunk. It reports false if some state has to be expanded again.
func (w *worker) flush() (done bool) {
	w.lookUp()
	done = true
	for _, e := range w.generated {
		e.done = w.keep(e)
		done = done && e.done
	}
	w.generated, w.successors, w.packed = w.generated[:0], w.successors[:0], w.packed[:0]
	return done
}

// lookUp numbers the successors that are known. Each pass reads what the one before found, for all of them, so
// that the cache misses overlap.
func (w *worker) lookUp() {
	known, successors, packed, touched := &w.known, w.successors, w.packed, w.touched
	for i := range successors {
		s := &successors[i]
		s.hash = known.hash(packed[s.packed.from:s.packed.to])
	}
	for i := range successors {
		touched += known.touch(successors[i].hash)
	}
	for i := range successors {
		successors[i].number = known.guess(successors[i].hash)
	}
	for i := range successors {
		if number := successors[i].number; number != 0 {
			touched += uint64(known.state(number - 1)[0])
		}
	}
	for i := range successors {
		s := &successors[i]
		if state := packed[s.packed.from:s.packed.to]; s.number != 0 && !bytes.Equal(known.state(s.number-1), state) {
			s.number = 0
			if number, found := known.number(state, s.hash); found {
				s.number = number + 1
			}
		}
	}
	w.touched = touched
}

// keep copies a state's successors to the chunk. It reports false if a chosen thread leads to a state that is not
// later. That rule gives every cycle a state that is expanded in full, so no thread is put off for ever.
func (w *worker) keep(e *expansion) bool {
	c, successors := w.chunk, w.successors[e.successors.from:e.successors.to]
	for i := 0; e.chosen != 0 && i < len(successors); i++ {
		if number := successors[i].number; number != 0 && number-1 <= e.state {
			e.passedOver = e.chosen
			return false
		}
	}
	e.transitions, e.successors.from = uint32(len(successors)), uint32(len(c.successors))
	for i := range successors {
		s := &successors[i]
		if s.number != 0 && !w.tracking {
			continue
		}
		c.successors = append(c.successors, *s)
		if s.number == 0 {
			from := uint32(len(c.packed))
			c.packed = append(c.packed, w.packed[s.packed.from:s.packed.to]...)
			c.successors[len(c.successors)-1].packed = span{from, uint32(len(c.packed))}
		}
	}
	e.successors.to = uint32(len(c.successors))
	return true
}
