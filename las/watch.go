package las

import (
	"cmp"
	"context"
	"iter"
	"sync"

	"github.com/logical-action-systems/las-go/stm"
)

// A Commit is the net change that one or more steps have made to the world's assertions, all at once.
type Commit struct {
	Deleted, Added []Term
	// Missed counts the commits before this one that were dropped because the watcher was behind.
	// If it is not 0, start afresh from State.
	Missed int64
	State  *Snapshot // the world just after the commit
}

// defaultBacklog is the default of Watch's backlog.
const defaultBacklog = 4096

// Watch returns the world as it is now, and every later commit to it, in order. The commits can be
// ranged over once. They end with ctx, or when the system has ended and all have been seen; until then,
// or until the loop is left, the watch takes memory.
//
// The system never waits for a watcher. When more than backlog changes (0 means 4096) have not been seen,
// it drops the oldest commits, though never the latest, and the next that is seen says how many.
func (s *System) Watch(ctx context.Context, backlog int) (*Snapshot, iter.Seq[Commit]) {
	w := &watcher{backlog: cmp.Or(max(backlog, 0), defaultBacklog), signal: make(chan struct{}, 1)}
	var start *Snapshot
	s.core().Inspect(func() {
		if s.watchers == nil {
			s.watchers = map[*watcher]struct{}{}
		}
		s.watchers[w], start = struct{}{}, s.Snapshot()
	})
	ctx, cancel := context.WithCancel(ctx)
	context.AfterFunc(ctx, func() { s.core().Inspect(func() { delete(s.watchers, w) }) })
	return start, func(yield func(Commit) bool) {
		defer cancel()
		for ended := false; ctx.Err() == nil; {
			if commit, ok := w.take(); ok {
				if !yield(commit) {
					return
				}
				continue
			} else if ended {
				return
			}
			select {
			case <-w.signal:
			case <-s.done:
				ended = true
			case <-ctx.Done():
			}
		}
	}
}

// publish runs under the lock of the adt.System, so commits come in order.
func (s *System) publish(changes []stm.Change) {
	if len(s.watchers) == 0 {
		return
	}
	commit := queuedCommit{changes, s.Snapshot()}
	for w := range s.watchers {
		w.put(commit)
	}
}

type queuedCommit struct {
	changes []stm.Change
	state   *Snapshot
}

// A watcher holds the commits that its loop has yet to see.
type watcher struct {
	backlog int
	signal  chan struct{} // holds a value after a put

	lock    sync.Mutex
	queue   []queuedCommit
	changes int // in the queue
	missed  int64
}

func (w *watcher) put(commit queuedCommit) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.queue, w.changes = append(w.queue, commit), w.changes+len(commit.changes)
	for w.changes > w.backlog && len(w.queue) > 1 {
		w.pop()
		w.missed++
	}
	select {
	case w.signal <- struct{}{}:
	default:
	}
}

func (w *watcher) pop() queuedCommit {
	oldest := w.queue[0]
	w.queue[0], w.queue, w.changes = queuedCommit{}, w.queue[1:], w.changes-len(oldest.changes)
	return oldest
}

func (w *watcher) take() (commit Commit, ok bool) {
	w.lock.Lock()
	if len(w.queue) == 0 {
		w.lock.Unlock()
		return commit, false
	}
	oldest := w.pop()
	commit.State, commit.Missed, w.missed = oldest.state, w.missed, 0
	w.lock.Unlock()
	for _, change := range oldest.changes {
		if t := (Term{change.Assertion.Term}); change.Added {
			commit.Added = append(commit.Added, t)
		} else {
			commit.Deleted = append(commit.Deleted, t)
		}
	}
	return commit, true
}
