package actors

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// relay hands the system the messages that come by a link, and other what else comes, in their order. It returns
// why the link has ended. delivered is told how many the system has taken in, while the run still counts as busy.
func (r *Runtime) relay(l *link.Link, from int, sources []*text.Source, delivered func(int), other func(*wire.Record) error) error {
	c, w := &codec{sources: sources}, r.system.NewWorker(r.ctx)
	var messages []adt.Message
	for {
		records, err := l.Receive()
		for i, record := range records {
			if record.GetMessage() == nil {
				err = other(record)
			} else if messages = append(messages, c.message(record.GetMessage())); c.err != nil {
				err = fmt.Errorf("the protocol was broken: %w", c.err)
			} else if i+1 == len(records) || records[i+1].GetMessage() == nil {
				r.hold(1)
				if err = r.system.Deliver(w, from, messages); err != nil {
					err = fmt.Errorf("the protocol was broken: %w", err)
				}
				delivered(len(messages))
				r.hold(-1)
				clear(messages)
				messages = messages[:0]
			}
			if err != nil {
				break
			}
		}
		if err != nil {
			return err
		}
	}
}

// A codec turns messages into records and back. Nodes have the same sources, so a place is a number and an offset.
type codec struct {
	sources []*text.Source
	encoder term.Encoder
	decoder term.Decoder
	buffer  []byte
	out     struct {
		record  wire.Record
		variant wire.Record_Message
		message wire.Message
		place   wire.Place
	}
	err error // the first in reading
}

// record returns a record that is good until the next call.
func (c *codec) record(m *adt.Message) *wire.Record {
	c.buffer = c.buffer[:0:min(cap(c.buffer), 1<<16)]
	out := &c.out.message
	*out = wire.Message{
		Kind: uint32(m.Kind), Call: m.Call, Node: uint32(m.Node), Name: c.bytes(m.Name), Term: c.bytes(m.Term), Flag: m.Flag,
		Branch: m.Branch, Seed: m.Seed, Caller: c.bytes(m.Caller), Place: c.wirePlace(m.Place, &c.out.place), Text: []byte(m.Text),
	}
	if f := m.Fault; f != nil {
		out.Fault = &wire.Fault{Error: printable(f.Err.Error()), Omitted: uint32(f.Omitted)}
		for _, frame := range append([]adt.Frame{f.Frame}, f.Callers...) {
			out.Fault.Frames = append(out.Fault.Frames, &wire.Frame{Object: printable(frame.Object), Action: printable(frame.Action), Place: c.wirePlace(frame.Place, new(wire.Place))})
		}
	}
	c.out.variant.Message, c.out.record.Record = out, &c.out.variant
	return &c.out.record
}

// printable makes text fit for a protobuf string.
func printable(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

func (c *codec) bytes(t term.Term) []byte {
	if t == nil {
		return nil
	}
	start := len(c.buffer)
	c.buffer = c.encoder.Append(c.buffer, t)
	c.encoder.Reset()
	return c.buffer[start:]
}

func (c *codec) wirePlace(p text.Place, into *wire.Place) *wire.Place {
	if i := slices.Index(c.sources, p.Source()); i >= 0 {
		into.Source, into.Offset = uint32(i+1), uint32(p.Offset())
		return into
	}
	return nil
}

func (c *codec) message(in *wire.Message) adt.Message {
	m := adt.Message{
		Kind: adt.MessageKind(in.Kind), Call: in.Call, Node: int(in.Node), Name: c.term(in.Name), Term: c.term(in.Term), Flag: in.Flag,
		Branch: in.Branch, Seed: in.Seed, Caller: c.term(in.Caller), Place: c.place(in.Place), Text: string(in.Text),
	}
	if f := in.Fault; len(f.GetFrames()) > 0 {
		var frames []adt.Frame
		for _, frame := range f.Frames {
			frames = append(frames, adt.Frame{Object: frame.Object, Action: frame.Action, Place: c.place(frame.Place)})
		}
		m.Fault = &adt.Fault{Err: errors.New(f.Error), Frame: frames[0], Callers: frames[1:], Omitted: int(f.Omitted)}
	}
	return m
}

func (c *codec) term(data []byte) term.Term {
	if len(data) == 0 {
		return nil
	}
	t, _, err := c.decoder.Next(data)
	c.decoder.Reset()
	c.err = cmp.Or(c.err, err)
	return t
}

func (c *codec) place(p *wire.Place) text.Place {
	if i := int(p.GetSource()) - 1; 0 <= i && i < len(c.sources) && int(p.Offset) <= len(c.sources[i].Text) {
		return c.sources[i].At(int(p.Offset))
	}
	return text.Place{}
}
