package adt

import "github.com/logical-action-systems/las-go/prolog/term"

// Call is [System.Call], with the action among the candidates as soon as it returns.
func (sim *Simulation) Call(name, action term.Term, done func(Reply)) (*Call, error) {
	call, err := sim.System.Call(name, action, done)
	sim.deliver()
	return call, err
}
