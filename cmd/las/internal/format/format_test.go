package format_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/cmd/las/internal/format"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func formatted(t *testing.T, source string) string {
	t.Helper()
	result, _, err := format.Source(&text.Source{Text: source}, text.LAS())
	if err != nil {
		t.Fatalf("%v, for\n%s", err, source)
	}
	return result
}

var layouts = map[string]string{
	"":                                  "",
	"\n\na.b(X,[1,2|T]) . c.\n\n\n\nd.": "a.b(X, [1, 2 | T]).\nc.\n\nd.\n",
	"a ->. b->c/d,e<=f-> , ->g,h->i.":   "a -> .\nb -> c / d, e <= f -> , -> g, h -> i.\n",
	"state p / 1,q/0. ->o : a.":         "state p/1, q/0.\n-> o:a.\n",
	"p(K - V,N-1)<-X is K-V*2,\\+q.":    "p(K-V, N - 1) <- X is K - V * 2, \\+ q.\n",
	"p(0xFF,1_000,'a',0'a,1.0e3).":      "p(0xFF, 1_000, 'a', 0'a, 1.0e3).\n",
	"p(- 1,-1,- a,-(1),- (1),a- -1).":   "p(- 1, -1, -a, -(1), - (1), a- -1).\n",
	"p(1 .5,a: -b,[ ],{a}) <- X = + .":  "p(1 .5, a: -b, [], {a}) <- X = + .\n",
	"p<-( a->b;c ),not(d),not (e,f).":   "p <- (a -> b ; c), not(d), not (e, f).\n",
	"type t. a-> . #. % c\n% d\nb. *":   "type t.\n  a -> .\n# % c\n  % d\n  b.\n*\n",
	"a. % one  \nlonger.    % two":      "a.      % one\nlonger. % two\n",
	"a <= b, % why\n% so\nc /*d*/ .":    "a <=\n    b, % why\n    % so\n    c /*d*/.\n",
}

func TestLayout(t *testing.T) {
	for source, want := range layouts {
		if got := formatted(t, source); got != want {
			t.Errorf("%q gives\n%swant\n%s", source, got, want)
		}
	}
}

func TestLongItems(t *testing.T) {
	want, err := os.ReadFile("testdata/long.las")
	if err != nil {
		t.Fatal(err)
	}
	source := strings.ReplaceAll(strings.ReplaceAll(string(want), "\n    ", " "), "  ", " ")
	if got := formatted(t, source); got != string(want) {
		t.Errorf("the layout is\n%s", got)
	}
}

// content lists what formatting must keep: the kinds of item, their terms, and the comments.
func content(source string) (all []string, ok bool) {
	file, err := syntax.Parse(&text.Source{Text: source}, text.LAS())
	if err != nil {
		return nil, false
	}
	for _, top := range file.Items {
		for _, item := range slices.Concat([]*syntax.Item{top}, top.External, []*syntax.Item{{}}, top.Internal) {
			all = append(all, string('A'+rune(item.Kind)))
			for _, c := range item.Conditions {
				all = append(all, map[bool]string{true: "goal"}[c.Goal != nil], map[bool]string{true: "deletion"}[c.Delete != nil])
			}
			options := text.Options{Quoted: true, IgnoreOps: true, VarNames: map[*term.Var]string{}}
			for name, v := range item.Vars {
				options.VarNames[v] = name
			}
			for _, n := range item.Nodes() {
				written, _ := text.Write(n.Term, options)
				all = append(all, written)
			}
		}
	}
	for _, c := range file.Comments {
		all = append(all, strings.TrimSpace(source[c.Start:c.End]))
	}
	return all, true
}

// checkProperties reports whether the source reads at all.
func checkProperties(t *testing.T, source string) bool {
	t.Helper()
	before, ok := content(source)
	if !ok {
		return false
	}
	once := formatted(t, source)
	if after, _ := content(once); !slices.Equal(before, after) {
		t.Fatalf("the content changes from\n%s\nto\n%s", source, once)
	}
	if twice := formatted(t, once); twice != once {
		t.Fatalf("a second pass changes\n%s\nto\n%s", once, twice)
	}
	return true
}

// respace puts one of the fillers wherever white space may stand inside an item.
func respace(source string, random *rand.Rand, fillers ...string) string {
	var out strings.Builder
	tokens := text.NewReader(&text.Source{Text: source}, text.LAS())
	for last := tokens.Take(); ; {
		next := tokens.Take()
		if out.Len() == 0 {
			out.WriteString(source[:last.Start])
		}
		between := source[last.End:next.Start]
		inItem := last.Kind != text.FullStop && !last.Is("#") && !last.Is("*") && !strings.ContainsAny(between, "%/")
		if inItem && (between != "" || last.Is("(") || last.Is(",") || next.Is(")") || next.Is(",")) && random.IntN(3) == 0 {
			between = fillers[random.IntN(len(fillers))]
		}
		if out.WriteString(source[last.Start:last.End] + between); next.Kind == text.EndOfText {
			return out.String()
		}
		last = next
	}
}

func TestRepositoryFiles(t *testing.T) {
	random, count := rand.New(rand.NewPCG(1, 2)), 0
	err := filepath.WalkDir("../../../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".las" {
			return err
		}
		data, err := os.ReadFile(path)
		source := string(data)
		if err != nil || !checkProperties(t, source) {
			return err
		}
		count++
		if spaced := respace(source, random, " ", "\t ", "\u00a0", "\n\n"); formatted(t, spaced) != formatted(t, source) {
			t.Errorf("%s: the layout depends on the spacing of\n%s", path, spaced)
		}
		for range 3 {
			commented := respace(source, random, " ", " % a\n        ", "\n% b\n        ", " /* c */ ", "\n  /* d\n e */ /* f */ ")
			if !checkProperties(t, commented) {
				t.Errorf("%s: this variant does not read:\n%s", path, commented)
			}
		}
		return nil
	})
	if err != nil || count < 30 {
		t.Errorf("%d files: %v", count, err)
	}
}

func TestLargeTerms(t *testing.T) {
	const n = 5_000
	for _, source := range []string{
		"p(" + strings.Repeat("f(a, ", n) + "b" + strings.Repeat(")", n) + ").",
		"p([" + strings.Repeat("1,", n) + "1]) <- " + strings.Repeat("a,", n) + strings.Repeat("- ", n) + "b.",
	} {
		if got := formatted(t, source); len(got) > 20*len(source) {
			t.Errorf("%d bytes grow to %d", len(source), len(got))
		}
	}
}

func FuzzSource(f *testing.F) {
	for source := range layouts {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if _, _, err := format.Source(&text.Source{Text: source}, text.LAS()); err == nil {
			checkProperties(t, source)
		}
	})
}
