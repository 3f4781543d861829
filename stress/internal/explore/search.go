package explore

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A search goes in batches. The workers expand a batch against a model and a store that stand still; then what
// the model lacked is learnt, and the new states are numbered, both in a fixed order. So nothing is locked, and
// every number and every result is the same for any number of workers. While one worker numbers the new states, the
// others begin on the next batch.
type search struct {
	ctx     context.Context
	options Options
	program *adt.Program
	model   *model.Model
	store   *store
	workers []*worker
	free    []*chunk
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
	s.store.begin(1)
	s.store.add(packed, s.store.published.hash(packed), 0)
	s.store.publish()
	s.levels, s.batchSize = []uint32{1}, 1
	for {
		if err := s.confirmReductions(); err != nil || s.expanded == s.store.count {
			return err
		}
		for chunks := s.nextBatch(s.expanded); len(chunks) > 0; {
			if chunks, err = s.batch(chunks, false); err != nil {
				return err
			}
		}
	}
}

// nextBatch returns chunks for some of the stored states from first on.
func (s *search) nextBatch(first uint32) []*chunk {
	return s.fillChunks(min(s.batchSize, int(s.store.count-first)), func(i int) uint32 { return first + uint32(i) })
}

// batch expands the states of some chunks, and returns those of the next batch if it has begun on that.
// Repairing is expanding in full a state where one thread should not have been chosen.
func (s *search) batch(chunks []*chunk, repairing bool) (ahead []*chunk, err error) {
	if err := s.expand(chunks, repairing); err != nil {
		return nil, err
	}
	count, coming, size := 0, 0, 0
	for _, c := range chunks {
		count, coming, size = count+len(c.expansions), coming+len(c.successors), size+len(c.packed)
	}
	if err := s.lookAround(coming); err != nil {
		return nil, err
	}
	if size > mostBatchSize {
		s.batchSize = max(1, count/2)
	} else {
		s.batchSize = min(max(s.batchSize, 2*count), largestBatch)
	}
	if next := s.expanded + uint32(count); !repairing && !s.confirmationDue(next) {
		ahead = s.nextBatch(next)
	}
	s.parallel(1+len(ahead), func(worker, i int) {
		if i > 0 {
			s.workers[worker].expandChunk(ahead[i-1], false)
			return
		}
		s.store.begin(coming)
		for k := 0; k < len(chunks) && err == nil; k++ {
			err = s.absorb(chunks[k], repairing)
		}
	})
	s.store.publish()
	s.free = append(s.free, chunks...)
	return ahead, cmp.Or(s.audit(), err)
}

// expand finishes some chunks, and learns what that takes.
func (s *search) expand(chunks []*chunk, repairing bool) error {
	var needs []model.Need
	for pending := slices.Clone(chunks); ; needs = needs[:0] {
		if pending = slices.DeleteFunc(pending, func(c *chunk) bool { return c.finished }); len(pending) == 0 {
			return nil
		}
		s.parallel(len(pending), func(worker, i int) { s.workers[worker].expandChunk(pending[i], repairing) })
		for _, c := range pending {
			needs = append(needs, c.needs...)
		}
		if len(needs) > 0 {
			if err := s.learn(needs); err != nil {
				return err
			}
		}
	}
}

func (s *search) learn(needs []model.Need) error {
	if err := s.model.Learn(needs, s.share); err != nil {
		return err
	}
	return s.lookAround(0)
}

func (s *search) fillChunks(count int, state func(int) uint32) (chunks []*chunk) {
	for i := range count {
		if i%chunkSize == 0 {
			chunks = append(chunks, s.emptyChunk())
		}
		c := chunks[i/chunkSize]
		c.expansions = append(c.expansions, expansion{state: state(i)})
	}
	return chunks
}

func (s *search) emptyChunk() *chunk {
	last := len(s.free) - 1
	if last < 0 {
		return &chunk{}
	}
	c := s.free[last]
	s.free = s.free[:last]
	c.reset()
	return c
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
	s.sampleForAudit(e.state)
	return s.judge(e, c.verdicts[e.verdicts:])
}

func (s *search) link(from uint32, to *successor, c *chunk) error {
	number := to.number - 1
	if to.number == 0 {
		packed, found := c.packed[to.packed.from:to.packed.to], false
		if number, found = s.store.findRecent(packed, to.hash); !found {
			if int64(s.store.count) >= s.options.MaxStates {
				return errStates
			}
			number = s.store.add(packed, to.hash, from)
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

// lookAround attends to the context, the memory and the progress report before some states are added.
func (s *search) lookAround(coming int) error {
	if t := &s.store.published.table; t.tooSmall(int(s.store.count)+coming) && !s.hasRoom(2*8*int64(len(t.slots))) {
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
