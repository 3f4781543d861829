package agenda

import "github.com/logical-action-systems/las-go/prolog/term"

// Every shows each way in which [Stepper.Step] could step an action, in the order of their numbers, until show
// returns false. The bindings of a way stand only while it is shown. An error is one more way, and the last.
func (s *Stepper) Every(def *Definition, action term.Term, show func(*Outcome, *StepError) bool) {
	_, args, _ := term.Callable(action)
	defer s.machine.Stop()
	for _, rule := range def.Rules {
		found, err := s.solve(rule, args)
		if !found && err == nil {
			continue
		}
		choice := 0
		for ; found; choice++ {
			if err := s.conclude(rule, choice); err != nil {
				found = show(nil, &StepError{rule.Place, choice, err})
			} else {
				found = show(&s.outcome, nil)
			}
			if !found {
				return
			}
			found, err = s.machine.Next()
		}
		if err != nil {
			show(nil, &StepError{rule.Place, choice, err})
		}
		return
	}
}
