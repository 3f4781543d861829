package adt

import (
	"crypto/sha256"
	"fmt"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// AddSource notes a text that the program is made from.
func (p *Program) AddSource(source *text.Source) { p.sources = append(p.sources, source) }

// AddSettings notes facts, as written, that replace the program's own.
func (p *Program) AddSettings(facts []string) { p.settings = append(p.settings, facts...) }

// Sources returns the texts that the program is made from, in the order they were read.
func (p *Program) Sources() []*text.Source { return p.sources }

// Settings returns the facts that replace the program's own.
func (p *Program) Settings() []string { return p.settings }

// Digest is equal for programs with the same texts and settings, whatever their files are called.
func (p *Program) Digest() []byte {
	hash := sha256.New()
	for _, source := range p.sources {
		fmt.Fprintf(hash, "source %d %s", len(source.Text), source.Text)
	}
	fmt.Fprintf(hash, "%q", p.settings)
	return hash.Sum(nil)
}
