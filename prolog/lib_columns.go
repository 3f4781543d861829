package prolog

import (
	"slices"
	"strings"
)

// A page is the output of format/3, with what it takes to lay text out in columns.
type page struct {
	m        *Machine
	out      []byte
	column   int
	lastStop int
	fills    []fillPoint // those since the last column stop or newline
}

// A fillPoint is a place in the output where padding may go.
type fillPoint struct {
	offset int
	with   rune
}

const tabWidth = 8

func (p *page) write(s string) error {
	if err := charge(p.m, 1+len(s)/textPerInference, 2*len(s)); err != nil {
		return err
	}
	p.out = append(p.out, s...)
	for _, r := range s {
		switch r {
		case '\n':
			p.column, p.fills = 0, nil
		case '\t':
			p.column += tabWidth - p.column%tabWidth
		default:
			p.column++
		}
	}
	return nil
}

func (p *page) repeat(r rune, count int) error {
	if err := chargeText(p.m, count*len(string(r))); err != nil {
		return err
	}
	return p.write(strings.Repeat(string(r), count))
}

func (p *page) markFill(with rune) { p.fills = append(p.fills, fillPoint{len(p.out), with}) }

// padTo ends a column at stop. It shares the padding among the fill points, the later ones taking
// what is left over; without any, it pads on the right. Text that overruns the stop shifts the later
// columns, which keep their widths.
func (p *page) padTo(stop int) error {
	if len(p.fills) == 0 {
		p.markFill(' ')
	}
	fills, padding := p.fills, max(stop-p.column, 0)
	first := fills[0].offset
	written := slices.Clone(p.out[first:])
	p.out = p.out[:first]
	for i, fill := range fills {
		share := padding / (len(fills) - i)
		padding -= share
		if err := p.repeat(fill.with, share); err != nil {
			return err
		}
		next := len(written)
		if i+1 < len(fills) {
			next = fills[i+1].offset - first
		}
		p.out = append(p.out, written[fill.offset-first:next]...)
	}
	p.column, p.lastStop, p.fills = stop, stop, nil
	return nil
}
