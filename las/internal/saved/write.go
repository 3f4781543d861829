package saved

import (
	"encoding/binary"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

type writer struct {
	program *adt.Program
	out     []byte
	terms   term.Encoder
}

func (w *writer) number(numbers ...uint64) {
	for _, n := range numbers {
		w.out = binary.AppendUvarint(w.out, n)
	}
}

func (w *writer) text(s string) {
	w.number(uint64(len(s)))
	w.out = append(w.out, s...)
}

// flags writes the bits of one number, the lowest first.
func (w *writer) flags(flags ...bool) {
	var bits uint64
	for i, set := range flags {
		if set {
			bits |= 1 << i
		}
	}
	w.number(bits)
}

func (w *writer) indicator(name term.Indicator) {
	w.text(name.Name.String())
	w.number(uint64(name.Arity))
}

func (w *writer) frozen(f term.Frozen) { w.term(f.Thaw(nil)) }

func writeAll[T any](w *writer, items []T, write func(T)) {
	w.number(uint64(len(items)))
	for _, item := range items {
		write(item)
	}
}

func (w *writer) image(image *adt.Image) {
	w.number(image.LastFresh, image.Seed, image.HostSeed)
	writeAll(w, typesIn(w.program, image), w.knownState)
	writeAll(w, undefinedIn(w.program, image), func(u use) { w.text(u.String()) })
	writeAll(w, image.Objects, w.object)
}

func (w *writer) knownState(t *adt.Type) {
	w.indicator(t.Indicator)
	writeAll(w, t.StatePredicates(), func(p *agenda.Predicate) { w.indicator(p.Indicator) })
}

func (w *writer) object(o adt.ObjectImage) {
	w.term(o.Name)
	w.frozen(o.Type)
	writeAll(w, o.Assertions, w.assertion)
	writeAll(w, o.Tasks, w.task)
	if w.flags(o.Interpreter != nil); o.Interpreter != nil {
		in := o.Interpreter
		w.term(in.Creator)
		w.frozen(in.CreatorType)
		writeAll(w, in.Assertions, func(a *agenda.Assertion) {
			w.flags(a.Predicate.World)
			w.assertion(a)
		})
		w.number(uint64(in.Given))
	}
}

func (w *writer) assertion(a *agenda.Assertion) { w.frozen(a.Term) }

func (w *writer) task(t adt.TaskImage) {
	if w.flags(t.Call != nil, t.Started, t.FromHost); t.Call != nil {
		w.term(t.Call)
		w.number(t.Caller)
	}
	writeAll(w, t.Nodes, w.node)
}

func (w *writer) node(n adt.Node) {
	w.number(uint64(n.Parent+1), n.Branch, n.Seed)
	if w.flags(n.Action != nil, n.Sent, n.Named, n.Slept); n.Action != nil {
		w.term(n.Action)
		w.number(uint64(n.Standing), uint64(n.Age), uint64(n.Queued))
	}
	writeAll(w, n.Then, w.term)
}
