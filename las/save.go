package las

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/saved"
)

// An error of [Program.Restore] wraps one of these, unless the file cannot be read or is of a later format.
var (
	ErrDamaged = saved.ErrDamaged
	ErrMisfit  = saved.ErrMisfit // the message lists what the program lacks
)

// Save writes the system's objects, assertions and agendas, as they are at one moment between steps, to a
// file. The file is replaced all at once, so that it holds the old state or the new whenever the process
// dies. The system is paused only while its state is listed. A system that has been closed can be saved,
// but not one that a fault has ended.
func (s *System) Save(path string) error {
	// Otherwise an earlier state could replace a later one.
	s.saving.Lock()
	defer s.saving.Unlock()
	image, err := s.capture()
	if err != nil {
		return err
	}
	return s.program.SaveImage(path, image)
}

// SaveTo is [System.Save] for a destination other than a file.
func (s *System) SaveTo(w io.Writer) error {
	image, err := s.capture()
	if err != nil {
		return err
	}
	_, err = w.Write(saved.Encode(s.program.Compiled(), image))
	return err
}

func (s *System) capture() (*adt.Image, error) {
	image, err := s.runtime.Capture()
	if errors.As(err, new(*Fault)) {
		return nil, fmt.Errorf("cannot save a system that a fault has ended: %w", err)
	}
	return image, err
}

// Restore is [Program.Start] in a saved state. The program need not be the very one that was saved.
//
// Sleeps begin again. Calls from Go that had started run on unheard. Go actions that were under way are not
// run again: they finish with their results unbound.
func (p *Program) Restore(ctx context.Context, path string, options Options) (*System, error) {
	image, err := p.LoadImage(path)
	if err != nil {
		return nil, err
	}
	return p.start(ctx, options, image)
}

// RestoreFrom is [Program.Restore] for what [System.SaveTo] wrote. It reads r to its end.
func (p *Program) RestoreFrom(ctx context.Context, r io.Reader, options Options) (*System, error) {
	image, err := saved.Read(r, p.Compiled())
	if err != nil {
		return nil, err
	}
	return p.start(ctx, options, image)
}

// SaveImage is [System.Save] for those who run [Program.Compiled] with package actors.
func (p *Program) SaveImage(path string, image *adt.Image) error {
	if err := saved.Replace(path, saved.Encode(p.Compiled(), image)); err != nil {
		return fmt.Errorf("cannot save to %s: %w", path, err)
	}
	return nil
}

// LoadImage reads a saved state, for those who run [Program.Compiled] with package actors.
func (p *Program) LoadImage(path string) (*adt.Image, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot restore: %w", err)
	}
	defer file.Close()
	image, err := saved.Read(file, p.Compiled())
	if err != nil {
		return nil, fmt.Errorf("cannot restore %s: %w", path, err)
	}
	return image, nil
}
