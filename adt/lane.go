package adt

// A lane is a branch's identity and its source of random numbers. Both derive from the branch that
// forked or called it, so neither depends on scheduling.
type lane struct {
	id, seed uint64
	order    uint64 // sorts the branches of one expression from left to right
}

func newLane(id uint64) lane { return lane{id: id, seed: scramble(^id)} }

// draw returns the lane's next pseudo-random number, by the SplitMix64 method.
func (l *lane) draw() uint64 {
	l.seed += 0x9e3779b97f4a7c15
	return scramble(l.seed)
}

// fork returns a new lane. Its id has 53 bits, so that it survives JSON.
func (l *lane) fork() lane { return newLane(l.draw() >> 11) }

func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
