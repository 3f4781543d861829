// Package fairness measures how the steps of runs are shared among branches, and how long each waits.
//
// A wait is the number of steps that others take between an action's becoming ready and its own step.
package fairness

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

// A Table has a row for each branch. Tables of different runs merge to the same table in any grouping.
type Table struct {
	Rows    map[string]*Row `json:"rows"`
	Trimmed bool            `json:"trimmed"` // there were more than mostRows
}

// A Row is what was seen of one branch, or of all the calls of one action in one object.
type Row struct {
	Object  string  `json:"object"`
	Branch  string  `json:"branch"`
	Steps   int64   `json:"steps"`
	Waits   []int64 `json:"waits"` // how many fell into each bucket
	Longest int     `json:"longest"`
	Lasting bool    `json:"lasting"` // it was there for the later half of a run that did not end
	Pooled  bool    `json:"pooled"`  // it holds branches for which there was no room, and so is no one's share

	Starved int    `json:"starved"` // the runs in which it seemed to starve
	Waiting string `json:"waiting"` // the action that did, in one of them
}

const mostRows = 4096

func (t *Table) row(object, branch string) *Row {
	key := object + "\n" + branch
	if t.Rows[key] == nil {
		if t.Rows == nil {
			t.Rows = map[string]*Row{}
		}
		t.Rows[key] = &Row{Object: object, Branch: branch}
	}
	return t.Rows[key]
}

// Merge adds another table to this one.
func (t *Table) Merge(other *Table) {
	for _, row := range other.Rows {
		t.row(row.Object, row.Branch).Add(row)
	}
	t.Trimmed = t.Trimmed || other.Trimmed
	t.trim()
}

// trim keeps the rows whose keys come first. Each of those came first in every part of the table too,
// so nothing of it has been lost.
func (t *Table) trim() {
	if len(t.Rows) <= mostRows {
		return
	}
	t.Trimmed = true
	for _, key := range t.keys()[mostRows:] {
		delete(t.Rows, key)
	}
}

// keys puts short keys first, so that think(9) comes before think(10).
func (t *Table) keys() []string {
	return slices.SortedFunc(maps.Keys(t.Rows), func(a, b string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})
}

// Branches returns the rows, object by object.
func (t *Table) Branches() (rows []*Row) {
	for _, key := range t.keys() {
		rows = append(rows, t.Rows[key])
	}
	slices.SortStableFunc(rows, func(a, b *Row) int {
		return cmp.Or(cmp.Compare(len(a.Object), len(b.Object)), cmp.Compare(a.Object, b.Object))
	})
	return rows
}

// Objects returns a row for each object, which sums those of its branches.
func (t *Table) Objects() []*Row {
	var sums Table
	for _, row := range t.Rows {
		sums.row(row.Object, "").Add(row)
	}
	return sums.Branches()
}

// Add adds what another row holds.
func (r *Row) Add(other *Row) {
	r.Steps, r.Starved = r.Steps+other.Steps, r.Starved+other.Starved
	r.Longest, r.Lasting, r.Waiting = max(r.Longest, other.Longest), r.Lasting || other.Lasting, max(r.Waiting, other.Waiting)
	r.Pooled = r.Pooled || other.Pooled
	for i, n := range other.Waits {
		r.count(i, n)
	}
}

func (r *Row) wait(steps int) {
	r.Longest = max(r.Longest, steps)
	r.count(bucket(steps), 1)
}

func (r *Row) count(bucket int, n int64) {
	for len(r.Waits) <= bucket {
		r.Waits = append(r.Waits, 0)
	}
	r.Waits[bucket] += n
}

// A bucket holds the waits that agree in this many leading bits: one each below 32, and then within 1/16.
const (
	precision = 5
	perOctave = 1 << (precision - 1)
)

func bucket(wait int) int {
	shift := max(bits.Len(uint(wait))-precision, 0)
	return shift*perOctave + wait>>shift
}

func bucketTop(bucket int) int {
	shift := max(bucket/perOctave-1, 0)
	return (bucket-shift*perOctave+1)<<shift - 1
}

// Percentile returns a wait that so many in a hundred did not pass.
func (r *Row) Percentile(percent int64) int {
	var total, below int64
	for _, n := range r.Waits {
		total += n
	}
	for i, n := range r.Waits {
		if below += n; below*100 >= total*percent {
			return min(bucketTop(i), r.Longest)
		}
	}
	return 0
}

// Jain returns Jain's index of the steps of the lasting rows or, if there are none, of all; and the
// number of those rows. It is 1 if they have equal shares, and 1/n if one of n has everything.
func Jain(rows []*Row) (index float64, n int) {
	lasting := slices.ContainsFunc(rows, func(r *Row) bool { return r.Lasting })
	var sum, squares float64
	for _, row := range rows {
		if steps := float64(row.Steps); !row.Pooled && (row.Lasting || !lasting) {
			sum, squares, n = sum+steps, squares+steps*steps, n+1
		}
	}
	if sum == 0 {
		return 1, n
	}
	return sum * sum / (float64(n) * squares), n
}
