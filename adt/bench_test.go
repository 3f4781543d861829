package adt_test

import (
	"testing"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
)

func tills(b *testing.B) (*adt.Program, *adt.Simulation) {
	program, err := las.LoadString("tills.las", `
		free(1). free(2). free(3). takings(0).
		type till(K).
			ring(N) <= cash(N) -> cash(M), M is (N + K) mod 3, world:takings(_) -> world:takings(M).
		#
			cash(0).
		*
		serve(T) -> take(F), T:ring(_), give(F), serve(T).
		take(F) <= free(F) -> .
		give(F) <= -> free(F).
		-> create(A, till(1)) / create(B, till(2)), serve(A) / serve(A) / serve(B) / serve(B).`)
	if err != nil {
		b.Fatal(err)
	}
	sim, err := adt.NewSimulation(b.Context(), program.Compiled(), adt.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return program.Compiled(), sim
}

func step(sim *adt.Simulation) {
	for !sim.Step(sim.Candidates()[0], nil) {
	}
}

func BenchmarkSimulationStep(b *testing.B) {
	_, sim := tills(b)
	b.ReportAllocs()
	for b.Loop() {
		step(sim)
	}
}

func BenchmarkRestoreAndStep(b *testing.B) {
	program, sim := tills(b)
	for range 20 {
		step(sim)
	}
	image := sim.Image()
	b.ReportAllocs()
	for b.Loop() {
		sim, err := adt.NewSimulation(b.Context(), program, adt.Options{From: image, Observe: func(*adt.Event) {}})
		if err != nil {
			b.Fatal(err)
		}
		step(sim)
		sim.Image()
	}
}
