package las_test

import (
	"math"
	"math/big"
	"net/netip"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

func newSame(t *testing.T) *las.System {
	return run(t, `same(X, X) -> .
		nest(0, X, X) -> . nest(N, X, Y) -> nest(M, f(X), Y) <= M is N - 1.`)
}

type HTTPRequest struct {
	Path    string
	Retries *int
	Note    string `las:"-"`
	hidden  int
}

type renamed struct {
	_    struct{} `las:"point"`
	X, Y int8
}

type Done struct{}

type link struct{ Next *link }

func TestValuesRoundTrip(t *testing.T) {
	system := newSame(t)
	for _, c := range []struct {
		value any
		term  string
	}{
		{true, "true"}, {-7, "-7"}, {uint64(math.MaxUint64), "18446744073709551615"}, {float32(0.5), "0.5"}, {2.0, "2.0"},
		{new(big.Int).Lsh(big.NewInt(-1), 70), "-1180591620717411303424"}, {big.NewInt(3), "3"},
		{"f(X), halt", `"f(X), halt"`}, {"", `""`}, {[]byte("ab"), `"ab"`}, {las.Atom("Two words"), "'Two words'"},
		{1500 * time.Millisecond, "1500"}, {1500 * time.Microsecond, "1.5"},
		{time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), `"2020-01-02T03:04:05Z"`}, {netip.MustParseAddr("::1"), `"::1"`},
		{[]int{}, "[]"}, {[2][]string{{"a"}, {}}, `[["a"],[]]`}, {map[las.Atom]int{"b": 2, "a": 1}, "[a-1,b-2]"},
		{HTTPRequest{Path: "/", Retries: new(2)}, `http_request("/",2)`}, {&HTTPRequest{}, `http_request("",nil)`},
		{renamed{X: 1, Y: 2}, "point(1,2)"}, {Done{}, "done"}, {link{&link{}}, "link(link(nil))"},
		{las.Compose("f", int64(1), 0.5, "s", las.Atom("a"), false, []any{}, las.Var("_1"), las.Var("_1"), las.Var("_2")), `f(1,0.5,"s",a,false,[],_A,_A,_)`},
		{las.Compose("[|]", int64(1), las.Atom("x")), "[1|x]"}, {system.Object("worker", 1), "worker(1)"},
	} {
		var raw las.Term
		back := reflect.New(reflect.TypeOf(c.value))
		ok(t, system.Call(t.Context(), "same", c.value, las.Out(&raw)))
		ok(t, system.Call(t.Context(), "same", raw, las.Out(back.Interface())))
		if raw.String() != c.term || !reflect.DeepEqual(back.Elem().Interface(), c.value) {
			t.Errorf("%#v is %s, want %s, and comes back as %#v", c.value, raw, c.term, back.Elem())
		}
	}
}

func TestValuesThatDoNotFit(t *testing.T) {
	system := newSame(t)
	for _, c := range []struct {
		value, into any
		want        string
	}{
		{make(chan int), new(any), "argument 1 of same/2: there is no term for a chan int"},
		{math.NaN(), new(any), "NaN"},
		{struct{ X int }{}, new(any), "has no name"},
		{HTTPRequest{hidden: 1}, new(renamed), `cannot store http_request("",nil) in a Go las_test.renamed, which takes point/2`},
		{reflect.Value{}, new(any), "has no exported fields"},
		{las.Object{}, new(any), "names no object"},
		{las.Term{}, new(any), "holds no term"},
		{1, 0, "needs a pointer"},
		{1, (*int)(nil), "needs a pointer"},
		{300, new(int8), "same/2 has finished, but: cannot store 300 in a Go int8"},
		{-1, new(uint), "cannot store -1"},
		{1.0, new(int), "cannot store 1.0"},
		{1e300, new(float32), "in a Go float32"},
		{math.MaxInt64, new(time.Duration), "in a Go time.Duration"},
		{"true", new(bool), "in a Go bool"},
		{"a", new(las.Atom), "in a Go las.Atom"},
		{1, new(error), "in a Go error"},
		{las.Var("X"), new(string), "an unbound variable"},
		{[]int{1}, new([2]int), "in a Go [2]int"},
		{[]any{las.Compose("-", 1, 1), las.Compose("-", 1, 2)}, new(map[int]int), "the key 1 comes twice"},
		{[]any{las.Compose("-", []int{1}, 1)}, new(map[any]int), "cannot be a key"},
	} {
		wantError(t, system.Call(t.Context(), "same", c.value, las.Out(c.into)), c.want)
	}
	kept := []int{9}
	wantError(t, system.Call(t.Context(), "same", []any{1, "x"}, las.Out(&kept)), `cannot store "x"`)
	if !slices.Equal(kept, []int{9}) {
		t.Errorf("a failure changed its destination to %v", kept)
	}
}

func TestCyclicAndDeepValues(t *testing.T) {
	system := newSame(t)
	ring, slice, table := &link{}, []any{nil}, map[string]any{}
	var self any
	ring.Next, slice[0], table["me"], self = ring, slice, table, &self
	for _, cyclic := range []any{ring, slice, table, self} {
		wantError(t, system.Call(t.Context(), "same", cyclic, las.Var("_")), "cyclic")
	}
	type endless *endless
	wantError(t, system.Call(t.Context(), "same", 1, las.Out(new(endless))), "nested deeper")

	var deep las.Term
	ok(t, system.Call(t.Context(), "nest", 50_000, 0, las.Out(&deep)))
	ok(t, system.Call(t.Context(), "same", deep, deep))
	wantError(t, deep.Decode(new(any)), "nested deeper than the limit of 10000")
}

func TestLongLists(t *testing.T) {
	system := newSame(t)
	long := make([]int32, 1_000_000)
	long[len(long)-1] = 7
	var back []int32
	if ok(t, system.Call(t.Context(), "same", long, las.Out(&back))); !slices.Equal(back, long) {
		t.Error("a long list came back changed")
	}
}

func TestOutputsAtAnyDepth(t *testing.T) {
	var n float64
	var s string
	pattern := las.Compose("f", []any{las.Out(&n)}, las.Out(&s))
	if ok(t, newSame(t).Call(t.Context(), "same", pattern, las.Compose("f", []int{4}, las.Atom("a")))); n != 4 || s != "a" {
		t.Errorf("got %v and %q", n, s)
	}
}
