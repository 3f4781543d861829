package main

// A row is one comparison, with its target.
type row struct {
	name      string
	speed     float64 // the least that the fastest peer's time, divided by that of las, should be; 0 for none
	lean      bool    // las should take no more memory than the leanest peer
	maxMemory int64   // the most bytes that las should take; 0 for no bound
	reduction bool    // one of the rows of which reductionsNeeded should meet their target
	onRequest bool
	workload  func(*lab, size) workload
}

// A workload is a row at one size. Its first contender is las, and the rest are the peers.
type workload struct {
	title      string
	contenders []contender
}

const reductionsNeeded = 2

func rows() []row {
	return []row{
		{name: "ring", speed: 2, lean: true, workload: ring.everyState},
		{name: "commit", speed: 1, workload: commit.everyState},
		{name: "paxos", speed: 1, workload: paxos.everyState},
		{name: "pool", speed: 1, workload: pool.everyState},
		{name: "commit-reduced", speed: 5, reduction: true, workload: commit.reduced},
		{name: "paxos-reduced", speed: 5, reduction: true, workload: paxos.reduced},
		{name: "pool-reduced", speed: 5, reduction: true, workload: pool.reduced},
		{name: "verdict", speed: 20, workload: smallRing.fromSource},
		{name: "steps", speed: 1.5, workload: ringSteps},
		{name: "nrev", speed: 1.0 / 3, workload: nrev},
		{name: "queens", speed: 1.0 / 3, workload: queens},
		{name: "join", speed: 1.0 / 3, workload: join},
		{name: "calls", speed: 0.5, workload: calls},
		{name: "cores-run", speed: 1.6, workload: busyObjects},
		{name: "cores-check", speed: 1.6, workload: ring.onCores},
		{name: "huge", maxMemory: hugeMemory, onRequest: true, workload: huge},
	}
}
