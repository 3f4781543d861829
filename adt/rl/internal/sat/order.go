package sat

import "container/heap"

// An order is a heap of variables, with those of the most recent conflicts on top.
type order struct {
	heap     []int
	position []int // by variable; -1 if it is not in the heap
	activity []float64
	reward   float64 // for one conflict; it grows, so that old ones count less
}

func (o *order) Len() int           { return len(o.heap) }
func (o *order) Less(i, j int) bool { return o.activity[o.heap[i]] > o.activity[o.heap[j]] }

func (o *order) Swap(i, j int) {
	o.heap[i], o.heap[j] = o.heap[j], o.heap[i]
	o.position[o.heap[i]], o.position[o.heap[j]] = i, j
}

func (o *order) Push(n any) { o.position[n.(int)], o.heap = len(o.heap), append(o.heap, n.(int)) }

func (o *order) Pop() any {
	n := o.heap[len(o.heap)-1]
	o.heap, o.position[n] = o.heap[:len(o.heap)-1], -1
	return n
}

func (o *order) add() {
	o.position, o.activity, o.reward = append(o.position, -1), append(o.activity, 0), max(o.reward, 1)
	o.restore(len(o.position) - 1)
}

func (o *order) restore(n int) {
	if o.position[n] < 0 {
		heap.Push(o, n)
	}
}

func (o *order) bump(n int) {
	if o.activity[n] += o.reward; o.position[n] >= 0 {
		heap.Fix(o, o.position[n])
	}
}

const (
	growthPerConflict = 1.05
	growthPerFocus    = 1000 // enough to outweigh all earlier conflicts
)

func (o *order) age(growth float64) {
	const ceiling = 1e100
	if o.reward *= growth; o.reward > ceiling {
		o.reward /= ceiling
		for n := range o.activity {
			o.activity[n] /= ceiling
		}
	}
}
