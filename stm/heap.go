package stm

// An ageHeap has its oldest node first. Unlike container/heap it makes no indirect calls, which
// would be most of the cost of waking a waiter.
type ageHeap[E any] []*heapNode[E]

type heapNode[E any] struct {
	age   uint64
	index int
	of    E
}

func (h *ageHeap[E]) push(n *heapNode[E]) {
	n.index = len(*h)
	if *h = append(*h, n); n.index > 0 {
		h.fix(n)
	}
}

func (h *ageHeap[E]) remove(n *heapNode[E]) {
	end := len(*h) - 1
	last := (*h)[end]
	if (*h)[end], *h = nil, (*h)[:end]; last != n {
		last.index = n.index
		h.fix(last)
	}
}

// fix moves n from its index to where its age belongs.
func (h ageHeap[E]) fix(n *heapNode[E]) {
	i := n.index
	for ; i > 0 && n.age < h[(i-1)/2].age; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
		h[i].index = i
	}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].age < h[child].age {
			child++
		}
		if h[child].age >= n.age {
			break
		}
		h[i] = h[child]
		h[i].index = i
	}
	h[i], n.index = n, i
}
