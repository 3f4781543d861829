package main

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
)

// saveFlags let a run go on where another stopped.
type saveFlags struct{ save, restore string }

func (f *saveFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.save, "save", "", "when the run stops, unless by a fault, save its state to this `FILE`")
	flags.StringVar(&f.restore, "restore", "", "start in the state that --save wrote to this `FILE`")
}

// prepare refuses what would lose a file, and returns the state to start in, or nil.
func (f *saveFlags) prepare(program *las.Program, path, trace string) (*adt.Image, error) {
	switch {
	case trace != "" && f.restore != "":
		return nil, usagef("--trace cannot go with --restore, since a trace begins in the program's initial state")
	case trace != "" && filepath.Clean(trace) == filepath.Clean(f.save):
		return nil, usagef("--trace and --save name the same file")
	}
	if err := checkDestination(f.save, path); err != nil || f.restore == "" {
		return nil, err
	}
	image, err := program.LoadImage(f.restore)
	if err != nil {
		return nil, loadError{err}
	}
	return image, nil
}

// saveRun saves a run that has been closed. failure is what ended it, and is returned too.
func (f *saveFlags) saveRun(program *las.Program, runtime *actors.Runtime, failure error) error {
	if f.save == "" || errors.As(failure, new(*adt.Fault)) {
		return failure
	}
	image, err := runtime.Capture()
	if err == nil {
		err = program.SaveImage(f.save, image)
	}
	return errors.Join(failure, err)
}

// saveStart saves a run of no steps.
func (f *saveFlags) saveStart(ctx context.Context, program *las.Program, options adt.Options) error {
	if f.save == "" {
		return nil
	}
	image := options.From
	if image == nil {
		sim, err := adt.NewSimulation(ctx, program.Compiled(), options)
		if err != nil {
			return err
		}
		image = sim.Image()
	}
	if options.Seed != 0 {
		image.Seed = options.Seed
	}
	return program.SaveImage(f.save, image)
}
