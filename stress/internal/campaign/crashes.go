package campaign

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
)

// Crashes says how often one run kills an object. Most runs kill only a few, and then show what follows.
type Crashes struct{ period, left int }

// NewCrashes draws the habits of a run.
func NewCrashes(random *rand.Rand) Crashes {
	return Crashes{period: 2 << random.IntN(8), left: []int{1, 1, 2, 3, math.MaxInt}[random.IntN(5)]}
}

// Due reports whether this is a moment for a crash.
func (c *Crashes) Due(random *rand.Rand) bool { return c.left > 0 && random.IntN(c.period) == 0 }

// Pick returns a living object of a type that the plan crashes, or nil.
func (c *Crashes) Pick(plan Plan, system *adt.System, random *rand.Rand) *adt.Object {
	var objects []*adt.Object
	for _, o := range system.Objects()[1:] {
		if slices.Contains(plan.Crash, o.Type().Indicator.String()) {
			objects = append(objects, o)
		}
	}
	if len(objects) == 0 {
		return nil
	}
	c.left--
	return objects[random.IntN(len(objects))]
}
