package live

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
)

// A disturber steps in between a turn's work and its commit, where races are decided. How often it does
// each thing differs from run to run.
type disturber struct {
	plan     campaign.Plan
	attached chan struct{}
	system   *adt.System

	conflictEvery, pauseEvery int

	lock     sync.Mutex
	random   *rand.Rand
	crashes  campaign.Crashes
	injected int64

	// A step may choose while it holds the system's lock, which a crash waits for with lock held.
	choosing sync.Mutex
	choices  *rand.Rand
}

const (
	yieldEvery   = 4
	longestPause = 200 * time.Microsecond
)

func newDisturber(plan campaign.Plan, number int) *disturber {
	random := campaign.Random(plan.Seed, number)
	return &disturber{
		plan: plan, attached: make(chan struct{}), random: random, crashes: campaign.NewCrashes(random),
		choices:       campaign.Random(random.Uint64(), 0),
		conflictEvery: 4 << (2 * random.IntN(4)), pauseEvery: 64 << (2 * random.IntN(3)),
	}
}

func (d *disturber) attach(system *adt.System) {
	d.system = system
	close(d.attached)
}

func (d *disturber) beforeCommit() (allowed bool) {
	<-d.attached
	d.lock.Lock()
	allowed, yield := d.random.IntN(d.conflictEvery) > 0, d.random.IntN(yieldEvery) == 0
	if !allowed {
		d.injected++
	}
	var pause time.Duration
	if d.random.IntN(d.pauseEvery) == 0 {
		pause = time.Duration(d.random.Int64N(int64(longestPause)))
	}
	if len(d.plan.Crash) > 0 && d.crashes.Due(d.random) {
		d.crash()
	}
	d.lock.Unlock()
	if time.Sleep(pause); yield {
		runtime.Gosched()
	}
	return allowed
}

func (d *disturber) choose(n int) int {
	d.choosing.Lock()
	defer d.choosing.Unlock()
	return d.choices.IntN(n)
}

func (d *disturber) crash() {
	var victim *adt.Object
	d.system.Inspect(func() { victim = d.crashes.Pick(d.plan, d.system, d.random) })
	if victim != nil {
		d.system.Kill(victim.Name())
	}
}
