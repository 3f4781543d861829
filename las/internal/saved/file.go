// Package saved stores the image of a system, and reads it back for a program.
//
// A file is the line "las state\n", the format's version in two bytes, the body, and the SHA-256 of all
// that. Numbers in the body are varints. write.go shows the order of its parts, and terms.go how a term is spelt.
package saved

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/logical-action-systems/las-go/adt"
)

const (
	magic      = "las state\n"
	version    = 1
	headerSize = len(magic) + 2
)

// The errors of [Read] wrap these.
var (
	ErrDamaged = errors.New("the saved state is damaged")
	ErrMisfit  = errors.New("the saved state does not fit the program")
)

func seal(body []byte) []byte {
	file := append(binary.BigEndian.AppendUint16([]byte(magic), version), body...)
	sum := sha256.Sum256(file)
	return append(file, sum[:]...)
}

// Encode returns the file for an image of the program.
func Encode(program *adt.Program, image *adt.Image) []byte {
	w := writer{program: program}
	w.image(image)
	return seal(w.out)
}

// Read returns the image in a file, with the program's predicates in its assertions.
func Read(from io.Reader, program *adt.Program) (*adt.Image, error) {
	body, err := unseal(from)
	if err != nil {
		return nil, err
	}
	r := reader{in: body, fit: fit{program: program}}
	image := r.image()
	if r.err == nil && len(r.misfits) > 0 {
		return nil, r.verdict()
	}
	if r.err == nil {
		r.err = program.Admits(image)
	}
	if r.err != nil {
		return nil, fmt.Errorf("%w: %v", ErrDamaged, r.err)
	}
	return image, nil
}

func unseal(from io.Reader) (body []byte, err error) {
	var file bytes.Buffer
	// The header comes first, so that a vast file of another kind is refused at once.
	if _, err := io.CopyN(&file, from, int64(headerSize)); err != nil && err != io.EOF {
		return nil, err
	}
	if start := file.Bytes()[:min(file.Len(), len(magic))]; string(start) != magic[:len(start)] {
		return nil, fmt.Errorf("%w, or this is none: it does not begin as one does", ErrDamaged)
	}
	if _, err := file.ReadFrom(from); err != nil {
		return nil, err
	}
	all, end := file.Bytes(), file.Len()-sha256.Size
	if end < headerSize {
		return nil, fmt.Errorf("%w: it is cut short, at %d bytes", ErrDamaged, len(all))
	}
	if sha256.Sum256(all[:end]) != [sha256.Size]byte(all[end:]) {
		return nil, fmt.Errorf("%w: its checksum is wrong, so it was cut short or changed", ErrDamaged)
	}
	if found := binary.BigEndian.Uint16(all[len(magic):]); found != version {
		return nil, fmt.Errorf("the saved state has format %d, and this version of las reads format %d", found, version)
	}
	return all[headerSize:end], nil
}

// Replace gives a file new content all at once. Whenever the process dies, the file is the old or the new.
func Replace(path string, content []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o600)
	if old, err := os.Stat(path); err == nil {
		if mode = old.Mode(); !mode.IsRegular() {
			return errors.New("it is not an ordinary file")
		}
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*.tmp")
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Chmod(mode), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		os.Remove(draft.Name())
		return err
	}
	// This makes the rename outlast a loss of power, on the systems that can sync a folder.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
	return nil
}
