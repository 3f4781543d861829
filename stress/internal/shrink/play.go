package shrink

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// A move also says what its step looked like. Dropping a fork or a call changes the IDs of the later
// ones, and their steps are then found by their looks.
type move struct {
	play.Move
	object term.Term
	kind   *adt.Type
	action term.Indicator
	hash   uint32 // of the action, if it is ground
	rule   *agenda.Rule
}

// startWork is the cost of starting a run, in steps.
const startWork = 20

// play takes those of the moves that can be taken, at most so many, until the claim shows. If strict, it
// skips a move that would now use another rule, and so a branch that has lost moves falls back into step.
func (s *shrinker) play(moves []move, strict bool, most int) (taken []move, cycle int, shows bool) {
	s.work -= startWork + len(moves)
	p, err := play.New(s.ctx, s.setup, false)
	if err != nil {
		return nil, 0, false
	}
	monitor := play.NewMonitor(p, s.claim.Concerns)
	atEnd := s.claim.Kind == play.Deadlock || s.claim.Kind == string(adt.Progress)
	lasso := &play.Lasso{Strong: s.strong}
	if s.cycle > 0 {
		monitor.Lasso = lasso
	}
	seen := monitor.Look()
	for seen == nil && len(taken) < most && s.ctx.Err() == nil {
		var next move
		if len(moves) > 0 {
			next, moves = moves[0], moves[1:]
		} else if candidates := p.Sim.Candidates(); atEnd && len(candidates) > 0 {
			// The run may be a few steps short of its end.
			next.Branch, strict = candidates[0].ID(), false
			s.work--
		} else {
			break
		}
		if done, ok := take(p, next, strict); ok {
			taken, seen = append(taken, done), monitor.Look()
			s.work -= len(monitor.Watches)
		}
	}
	if seen != nil {
		cycle, shows = lasso.Length, seen.Same(s.claim)
	} else if atEnd {
		shows = p.Possible() == nil && slices.ContainsFunc(monitor.End(), s.claim.Same)
	}
	s.work -= lasso.Work
	return taken, cycle, shows && s.ctx.Err() == nil
}

func take(p *play.Player, m move, strict bool) (done move, ok bool) {
	if m.Crash != "" {
		return m, p.Take(m.Move) == nil
	}
	b := p.Find(m.Branch)
	if m.kind != nil && (b == nil || b.Called() && likeness(b, m) == 0) {
		b = lookAlike(p, m)
	}
	if b == nil {
		return m, false
	}
	done = move{Move: m.Move, object: b.Object().Name(), kind: b.Object().Type(), hash: term.Hash(b.Action())}
	done.Branch = b.ID()
	done.action, _, _ = term.Callable(b.Action())
	done.rule, _ = p.Sim.Peek(b)
	if strict && (done.action != m.action || done.rule != m.rule) {
		return m, false
	}
	return done, p.Take(done.Move) == nil
}

func lookAlike(p *play.Player, m move) (best *adt.Branch) {
	closest := 0
	for _, b := range p.Sim.Candidates() {
		if score := likeness(b, m); score > closest {
			best, closest = b, score
		}
	}
	return best
}

// likeness is 0 if the action cannot stand for that of the move.
func likeness(b *adt.Branch, m move) int {
	if action, _, _ := term.Callable(b.Action()); action != m.action || b.Object().Type() != m.kind {
		return 0
	}
	score := 1
	if term.Equal(b.Object().Name(), m.object) {
		score += 2
	} else if _, fresh := m.object.(term.Name); !fresh {
		return 0
	}
	if term.Hash(b.Action()) == m.hash {
		score++
	}
	return score
}
