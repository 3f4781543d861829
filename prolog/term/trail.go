package term

import "slices"

// A Trail binds variables and can undo the bindings. The zero value is ready for use.
//
// It does not record the binding of a variable that it made since the latest [Trail.Mark]:
// undoing leaves no way to reach such a variable, and a long deterministic proof stays small.
type Trail struct {
	bound []*Var
	next  uint64 // the id of the next variable
	young uint64 // variables with ids in [young, next) need no record

	woken    []*Var
	undoings []undoing

	crowded int   // the length at which Cut next drops needless records
	copied  int64 // see Copied
	effort  int64 // see Effort
}

// A trail this short is not worth tidying or shrinking.
const shortTrail = 1024

// A Mark is a point on a [Trail].
type Mark struct {
	length int
	next   uint64
}

// Reserve makes room for n more records.
func (tr *Trail) Reserve(n int) { tr.bound = slices.Grow(tr.bound, n) }

// NewVar returns a fresh variable.
func (tr *Trail) NewVar() *Var { return &Var{id: tr.newID()} }

func (tr *Trail) newID() uint64 {
	if tr.next%blockSize == 0 {
		tr.next = lastBlock.Add(1) * blockSize
		tr.young = tr.next
	}
	tr.next++
	return tr.next - 1
}

// Mark returns a point to undo to. From now on, bindings of all existing variables are recorded.
func (tr *Trail) Mark() Mark {
	tr.young = tr.next
	return Mark{len(tr.bound), tr.next}
}

// Undo unbinds all that was bound since the mark.
func (tr *Trail) Undo(to Mark) {
	for i := len(tr.bound) - 1; i >= to.length; i-- {
		tr.bound[i].ref, tr.bound[i] = nil, nil
	}
	tr.bound = tr.bound[:to.length]
	if len(tr.undoings) > 0 {
		tr.undoChanges(to)
	}
}

// Cut says that no mark later than newest will be undone to, so fewer bindings need a record.
func (tr *Trail) Cut(newest Mark) {
	tr.young = max(newest.next, tr.next&^(blockSize-1))
	if len(tr.bound)+len(tr.undoings) > tr.crowded+shortTrail {
		tr.tidy(newest)
	}
}

// tidy drops the records that only marks later than newest needed. Without it, a loop that makes
// a choice and cuts it would grow the trail for ever.
func (tr *Trail) tidy(newest Mark) {
	kept := tr.Older(tr.bound[:newest.length], newest)
	clear(tr.bound[len(kept):])
	tr.tidyChanges(newest)
	tr.bound, tr.crowded = kept, 2*(len(kept)+len(tr.undoings))
}

// Effort returns how many compounds the trail's methods have walked through since it was last called.
func (tr *Trail) Effort() int64 {
	effort := tr.effort
	tr.effort = 0
	return effort
}

func (tr *Trail) counting(result bool, effort int) bool {
	tr.effort += int64(effort)
	return result
}

// Copied returns the size of all that [Copy] has built for this trail, in compounds plus arguments.
func (tr *Trail) Copied() int64 { return tr.copied }

// Older appends to dst the variables that existed at the mark and have been bound since.
func (tr *Trail) Older(dst []*Var, since Mark) []*Var {
	for _, v := range tr.bound[since.length:] {
		if !tr.madeSince(v, since.next) {
			dst = append(dst, v)
		}
	}
	return dst
}

func (tr *Trail) madeSince(v *Var, first uint64) bool {
	first = max(first, (tr.next-1)/blockSize*blockSize)
	id := v.id &^ attributedBit
	return first <= id && id < tr.next
}

// Keep makes the bindings since the mark permanent.
func (tr *Trail) Keep(since Mark) {
	if len(tr.bound) > since.length {
		clear(tr.bound[since.length:])
		tr.bound = tr.bound[:since.length]
	}
	if len(tr.undoings) > 0 {
		tr.undoings = slices.Delete(tr.undoings, tr.undoingsSince(since), len(tr.undoings))
	}
	if since.length == 0 && cap(tr.bound) > shortTrail {
		tr.bound, tr.crowded = nil, 0
	}
}

// Bind binds v, which must be unbound, to t.
func (tr *Trail) Bind(v *Var, t Term) {
	v.ref = t
	if v.id-tr.young >= tr.next-tr.young {
		tr.bound = append(tr.bound, v)
		if v.id >= attributedBit {
			tr.woken = append(tr.woken, v)
		}
	}
}

// Unbind takes back a binding that was kept.
func (v *Var) Unbind() { v.ref = nil }
