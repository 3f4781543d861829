package explore

import (
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A chunk is the share of a batch that one worker expands.
type chunk struct {
	expansions []expansion
	finished   bool
	needs      []model.Need
	successors []successor // those that were not known or, if edges are kept, all
	packed     []byte
	moves      []int16
	flags      []liveness.Flags
	verdicts   []verdict
	_          [64]byte
}

// An expansion is what a worker found out about one state. Its ranges are in its chunk's slices.
type expansion struct {
	state             uint32
	successors, flags span
	verdicts          uint32 // where they start
	transitions       uint32
	chosen            uint16 // 1 + the first position of the only thread expanded, or 0 if all were
	passedOver        uint16 // the positions whose threads may not be chosen
	done              bool
	deadlock, fault   bool
	tooLarge          bool
}

type span struct{ from, to uint32 }

type successor struct {
	packed span
	hash   uint32
	number uint32 // plus 1; 0 if it was not known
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
	c.finished = false
}
