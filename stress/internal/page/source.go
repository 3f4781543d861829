package page

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Sources returns the files of a program.
func Sources(program *adt.Program) []Source {
	sources := []Source{}
	for _, s := range program.Sources() {
		sources = append(sources, Source{s.Name, s.Text})
	}
	return sources
}

// Spans finds places in the [Sources] of a program.
type Spans struct {
	sources []*text.Source
	items   map[text.Place]*Span
}

// NewSpans returns the spans of a program.
func NewSpans(program *adt.Program) *Spans { return &Spans{program.Sources(), map[text.Place]*Span{}} }

// Line returns the line that a place is in, or nil.
func (s *Spans) Line(place text.Place) *Span {
	source := slices.Index(s.sources, place.Source())
	if source < 0 {
		return nil
	}
	return &Span{source, place.Line(), place.Line()}
}

// Item returns the lines from a place to the next full stop, or nil.
func (s *Spans) Item(place text.Place) *Span {
	if span, known := s.items[place]; known {
		return span
	}
	span := s.Line(place)
	if span != nil {
		reader := text.NewReader(place.Source(), text.LAS())
		reader.Seek(place.Offset())
		token := reader.Take()
		for token.Kind != text.FullStop && token.Kind != text.EndOfText {
			token = reader.Take()
		}
		span.Last = place.Source().At(token.Start).Line()
	}
	s.items[place] = span
	return span
}
