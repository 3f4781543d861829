package explore

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A search goes in batches. The workers expand a batch against a model and a store that stand still; then what
// the model lacked is learnt, and the new states are numbered, both in a fixed order. So nothing is locked, and
// every number and every result is the same for any number of workers.
type search struct {
	ctx     context.Context
	options Options
	program *adt.Program
	model   *model.Model
	store   *store
	workers []*worker
	chunks  []*chunk
	spare   *model.Expander // for work between batches

	expanded    uint32
	batchSize   int
	transitions int64
	levels      []uint32 // the number of states at or within each depth, while the order is breadth first

	judgement
	reduction
	graph *liveness.Graph // if liveness is checked

	concluding bool // every state has been expanded
	lastLook   time.Time
}

const (
	chunkSize     = 64
	largestBatch  = 64 * chunkSize
	mostBatchSize = 8 << 20 // bytes of successors
)

// Errors that end a search.
var (
	errFound  = errors.New("found")
	errStates = errors.New("too many states")
	errMemory = errors.New("too much memory")
)

func (s *search) run(initial *adt.Image) error {
	packed, _, err := s.spare.Pack(initial, nil)
	if err != nil {
		return err
	}
	hash := s.store.hash(packed)
	slot, _ := s.store.find(packed, hash)
	s.store.add(packed, hash, slot, 0)
	s.levels, s.batchSize = []uint32{1}, 1
	for {
		if err := s.confirmReductions(); err != nil || s.expanded == s.store.count {
			return err
		}
		first, count := s.expanded, min(s.batchSize, int(s.store.count-s.expanded))
		if err := s.batch(count, false, func(i int) uint32 { return first + uint32(i) }); err != nil {
			return err
		}
	}
}

// batch expands some states. Repairing is expanding in full a state where one thread should not have been chosen.
func (s *search) batch(count int, repairing bool, state func(i int) uint32) error {
	chunks := s.fillChunks(count, state)
	var needs []model.Need
	for pending := chunks; len(pending) > 0; {
		s.parallel(len(pending), func(worker, i int) { s.workers[worker].expandChunk(pending[i], repairing) })
		var lacking []*chunk
		needs = needs[:0]
		for _, c := range pending {
			if len(c.needs) > 0 {
				lacking, needs = append(lacking, c), append(needs, c.needs...)
			}
		}
		if pending = lacking; len(needs) > 0 {
			if err := s.learn(needs); err != nil {
				return err
			}
		}
	}
	if err := s.lookAround(chunks); err != nil {
		return err
	}
	size := 0
	for _, c := range chunks {
		size += len(c.packed)
		if err := s.absorb(c, repairing); err != nil {
			return err
		}
	}
	if size > mostBatchSize {
		s.batchSize = max(1, count/2)
	} else {
		s.batchSize = min(max(s.batchSize, 2*count), largestBatch)
	}
	return nil
}

func (s *search) learn(needs []model.Need) error {
	if err := s.model.Learn(needs, s.share); err != nil {
		return err
	}
	return s.lookAround(nil)
}

func (s *search) fillChunks(count int, state func(int) uint32) []*chunk {
	used := (count + chunkSize - 1) / chunkSize
	for len(s.chunks) < used {
		s.chunks = append(s.chunks, &chunk{})
	}
	for i := range count {
		c, e := s.chunks[i/chunkSize], expansion{state: state(i)}
		if i%chunkSize == 0 {
			c.reset()
		}
		c.expansions = append(c.expansions, e)
	}
	return s.chunks[:used]
}

func (s *search) parallel(n int, work func(worker, i int)) {
	var next atomic.Int64
	loop := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(worker, i)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(len(s.workers), n/2); worker++ {
		others.Go(func() { loop(worker) })
	}
	loop(0)
	others.Wait()
}

// share is parallel for work that needs no worker of its own.
func (s *search) share(n int, work func(i int)) { s.parallel(n, func(_, i int) { work(i) }) }

// absorb takes in what a chunk has found, in order.
func (s *search) absorb(c *chunk, repairing bool) error {
	for i := range c.successors {
		c.touched += s.store.touch(c.successors[i].hash)
	}
	for i := range c.expansions {
		e := &c.expansions[i]
		if e.tooLarge {
			return model.ErrTooLarge
		}
		if repairing {
			s.chosen[e.state] = e.chosen
		} else if err := s.note(e, c); err != nil {
			return err
		}
		s.transitions += int64(e.transitions)
		for k := e.successors.from; k < e.successors.to; k++ {
			if err := s.link(e.state, &c.successors[k], c); err != nil {
				return err
			}
		}
		if s.graph != nil {
			s.graph.EndState(c.flags[e.flags.from:e.flags.to])
		}
		if !repairing && s.expanded == s.levels[len(s.levels)-1] && s.expanded < s.store.count {
			s.levels = append(s.levels, s.store.count)
		}
	}
	return nil
}

func (s *search) note(e *expansion, c *chunk) error {
	s.expanded++
	if s.reducing {
		s.noteChoice(e.chosen)
	}
	if err := s.judge(e, c.verdicts[e.verdicts:]); err != nil {
		return err
	}
	if len(s.symmetries) > 0 {
		return s.audit(e.state)
	}
	return nil
}

func (s *search) link(from uint32, to *successor, c *chunk) error {
	number := to.number - 1
	if to.number == 0 {
		packed, found := c.packed[to.packed.from:to.packed.to], false
		if number, found = s.store.find(packed, to.hash); !found {
			if int64(s.store.count) >= s.options.MaxStates {
				return errStates
			}
			number = s.store.add(packed, to.hash, number, from)
		}
	}
	if s.graph != nil {
		if to.moves.to > to.moves.from {
			to.move = s.graph.Tabulate(c.moves[to.moves.from:to.moves.to])
		}
		s.graph.AddEdge(liveness.Edge{To: number, Move: to.move})
	}
	return nil
}

func (s *search) counts() Counts {
	return Counts{States: int64(s.store.count), Transitions: s.transitions, Depth: max(len(s.levels)-1, 0)}
}

// lookAround attends to the context, the memory and the progress report before the chunks are absorbed.
func (s *search) lookAround(chunks []*chunk) error {
	coming := 0
	for _, c := range chunks {
		coming += len(c.successors)
	}
	if s.store.crowded(coming) && !s.hasRoom(2*8*int64(len(s.store.slots))) {
		return errMemory
	}
	const interval = 20 * time.Millisecond
	if now := time.Now(); now.Sub(s.lastLook) >= interval {
		s.lastLook = now
		if s.options.Progress != nil {
			s.options.Progress(s.counts())
		}
		if !s.hasRoom(0) {
			return errMemory
		}
	}
	return s.ctx.Err()
}

// hasRoom reports whether the process can take more memory and stay within the bound.
func (s *search) hasRoom(more int64) bool {
	limit := s.options.MaxMemory
	heap := func() int64 {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	if limit == 0 || heap()+more <= limit {
		return true
	}
	// Some of that is garbage. The margin keeps this from collecting again and again near the bound.
	runtime.GC()
	return heap()+more <= limit-limit/8
}
