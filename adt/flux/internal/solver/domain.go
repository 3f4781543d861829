package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// Integers in constraints lie within ±largest, so that adding two cannot overflow.
const (
	largest = 1 << 60
	inf     = math.MinInt64
	sup     = math.MaxInt64
)

type interval struct{ low, high int64 }

// A domain is an immutable set of values.
type domain struct {
	integers []interval  // ascending, with gaps between them
	symbols  []term.Term // in the standard order
	open     bool        // it has all that is no integer except for the symbols, and almost all integers
}

var (
	anyInteger = between(inf, sup)
	anything   = domain{integers: anyInteger.integers, open: true}
)

func between(low, high int64) domain {
	if low > high {
		return domain{}
	}
	return domain{integers: []interval{{low, high}}}
}

// only returns the domain of one constant. Compounds and huge integers have none.
func only(t term.Term) (domain, bool) {
	switch t := t.(type) {
	case term.Int:
		return between(int64(t), int64(t)), -largest <= t && t <= largest
	case *term.Var, *term.Compound, *term.BigInt:
		return domain{}, false
	}
	return domain{symbols: []term.Term{t}}, true
}

func (d domain) empty() bool { return len(d.integers) == 0 && len(d.symbols) == 0 }

func (d domain) equal(e domain) bool {
	return d.open == e.open && slices.Equal(d.integers, e.integers) && slices.EqualFunc(d.symbols, e.symbols, term.Equal)
}

func (d domain) single() (term.Term, bool) {
	switch {
	case len(d.integers) == 0 && len(d.symbols) == 1:
		return d.symbols[0], true
	case len(d.integers) == 1 && len(d.symbols) == 0 && d.integers[0].low == d.integers[0].high:
		return term.Int(d.integers[0].low), true
	}
	return nil, false
}

// bounds returns the least and the greatest integer, of which there must be some.
func (d domain) bounds() (low, high int64) {
	return d.integers[0].low, d.integers[len(d.integers)-1].high
}

// has takes a dereferenced term that is no variable.
func (d domain) has(t term.Term) bool {
	var n int64
	switch t := t.(type) {
	case term.Int:
		n = int64(t)
	case *term.BigInt:
		n = int64(t.Value().Sign()) * sup
	default:
		_, listed := slices.BinarySearchFunc(d.symbols, t, term.Compare)
		return listed != d.open
	}
	i, _ := slices.BinarySearchFunc(d.integers, n, func(r interval, n int64) int { return cmp.Compare(r.high, n) })
	return i < len(d.integers) && d.integers[i].low <= n
}

func (d domain) complement() domain {
	rest := domain{symbols: d.symbols, open: !d.open}
	next := int64(inf)
	for _, r := range d.integers {
		if r.low != inf {
			rest.integers = append(rest.integers, interval{next, r.low - 1})
		}
		if r.high == sup {
			return rest
		}
		next = r.high + 1
	}
	rest.integers = append(rest.integers, interval{next, sup})
	return rest
}

func (d domain) intersect(e domain) domain {
	both := domain{open: d.open && e.open}
	for a, b := d.integers, e.integers; len(a) > 0 && len(b) > 0; {
		if r := (interval{max(a[0].low, b[0].low), min(a[0].high, b[0].high)}); r.low <= r.high {
			both.integers = append(both.integers, r)
		}
		if a[0].high < b[0].high {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	for _, symbol := range slices.Concat(d.symbols, e.symbols) {
		if both.open != (d.has(symbol) && e.has(symbol)) {
			both.symbols = append(both.symbols, symbol)
		}
	}
	slices.SortFunc(both.symbols, term.Compare)
	both.symbols = slices.CompactFunc(both.symbols, term.Equal)
	return both
}

// union halves its work, so that a domain of many values takes no quadratic time.
func union(domains ...domain) domain {
	switch len(domains) {
	case 0:
		return domain{}
	case 1:
		return domains[0]
	}
	half := len(domains) / 2
	return union(domains[:half]...).complement().intersect(union(domains[half:]...).complement()).complement()
}
