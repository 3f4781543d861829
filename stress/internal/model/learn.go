package model

import (
	"slices"
)

// A Need is something that an Expander found the model not to know.
type Need struct {
	gap
	state []ID // a state that has the need, or the parts of the join to close
}

// A gap identifies a need, so that it is met once however many states have it.
type gap struct {
	kind   needKind
	item   ID
	index  int    // the position in the item, or the number of the goal
	at     *memo  // where the look-up stopped
	answer uint64 // and the answer that it had no edge for
	key    string // the ranks to rename to, or the parts to close
}

type needKind uint8

const (
	needStep needKind = iota
	needGoal
	needRenaming
	needClosing
)

// A lesson is what meets a need. It is worked out without changing the model, and then installed.
type lesson func()

// Learn meets the needs. parallel must call work for every i below n, on as many goroutines as it likes.
// No Expander may be at work meanwhile.
func (m *Model) Learn(needs []Need, parallel func(n int, work func(i int))) error {
	seen := make(map[gap]bool, min(len(needs), 64))
	needs = slices.DeleteFunc(needs, func(need Need) bool {
		repeated := seen[need.gap]
		seen[need.gap] = true
		return repeated
	})
	lessons, errs := make([]lesson, len(needs)), make([]error, len(needs))
	parallel(len(needs), func(i int) {
		if errs[i] = m.ctx.Err(); errs[i] == nil {
			lessons[i], errs[i] = m.study(&needs[i])
		}
	})
	if err := m.ctx.Err(); err != nil {
		return err
	}
	for i, install := range lessons {
		if errs[i] != nil {
			return errs[i]
		}
		install()
	}
	return nil
}

func (m *Model) study(need *Need) (lesson, error) {
	switch need.kind {
	case needStep:
		return m.studyStep(need)
	case needGoal:
		return m.studyGoal(need)
	case needRenaming:
		return m.studyRenaming(need), nil
	}
	return m.studyClosing(need), nil
}

func inTurn(n int, work func(int)) {
	for i := range n {
		work(i)
	}
}
