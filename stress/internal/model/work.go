package model

import (
	"cmp"
	"slices"
)

// A workState is a state being rewritten. It can track where each position of the original state ends up.
type workState struct {
	entries  []entry // sorted by id
	tracking bool
	origins  []int16 // for each position of each entry, its number in the original state or -1
	taken    []int16
}

type entry struct {
	id      ID
	origins int32 // where its positions start in origins
}

func byID(a, b entry) int { return cmp.Compare(a.id, b.id) }

func (w *workState) load(m *Model, state []ID, tracking bool) {
	w.entries, w.origins, w.tracking = w.entries[:0], w.origins[:0], tracking
	for _, id := range state {
		w.entries = append(w.entries, entry{id, int32(len(w.origins))})
		if tracking {
			for range m.items[id].steps {
				w.origins = append(w.origins, int16(len(w.origins)))
			}
		}
	}
}

// apply carries out a rewrite. first is the index of the entry that its first removal means, or -1 for any.
func (w *workState) apply(m *Model, r *rewrite, first int) {
	w.taken = w.taken[:0]
	for _, id := range r.remove {
		i := first
		if first = -1; i < 0 {
			i, _ = slices.BinarySearchFunc(w.entries, entry{id: id}, byID)
		}
		w.take(m, w.entries[i])
		w.entries = slices.Delete(w.entries, i, i+1)
	}
	from := r.from
	for _, id := range r.add {
		var e entry
		e, from = w.give(m, id, from)
		i, _ := slices.BinarySearchFunc(w.entries, e, byID)
		w.entries = slices.Insert(w.entries, i, e)
	}
}

// replace carries out a rewrite of one item into one, and leaves the entries unsorted.
func (w *workState) replace(m *Model, i int, r *rewrite) {
	if !w.tracking {
		w.entries[i].id = r.add[0]
		return
	}
	w.taken = w.taken[:0]
	w.take(m, w.entries[i])
	w.entries[i], _ = w.give(m, r.add[0], r.from)
}

func (w *workState) take(m *Model, e entry) {
	if w.tracking {
		w.taken = append(w.taken, w.origins[e.origins:][:len(m.items[e.id].steps)]...)
	}
}

func (w *workState) give(m *Model, id ID, from []int16) (e entry, rest []int16) {
	e = entry{id, int32(len(w.origins))}
	if !w.tracking {
		return e, nil
	}
	count := len(m.items[id].steps)
	for _, source := range from[:count] {
		if source >= 0 {
			source = w.taken[source]
		}
		w.origins = append(w.origins, source)
	}
	return e, from[count:]
}

func (w *workState) ids(dst []ID) []ID {
	for _, e := range w.entries {
		dst = append(dst, e.id)
	}
	return dst
}

// destinations appends, for each of the original state's positions, its number now or -1.
func (w *workState) destinations(m *Model, dst []int16, original int) []int16 {
	start := len(dst)
	for range original {
		dst = append(dst, -1)
	}
	now := int16(0)
	for _, e := range w.entries {
		for _, origin := range w.origins[e.origins:][:len(m.items[e.id].steps)] {
			if origin >= 0 {
				dst[start+int(origin)] = now
			}
			now++
		}
	}
	return dst
}
