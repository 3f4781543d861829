package las

import (
	"fmt"
	"reflect"
	"strings"
	"sync"
	"unicode"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A layout says which compound a struct type is.
type layout struct {
	term.Indicator
	fields []int // one for each argument
	err    error
}

var layouts sync.Map // of reflect.Type to *layout

func layoutOf(t reflect.Type) *layout {
	known, ok := layouts.Load(t)
	if !ok {
		known, _ = layouts.LoadOrStore(t, newLayout(t))
	}
	return known.(*layout)
}

func newLayout(t reflect.Type) *layout {
	l := &layout{}
	name, _, _ := strings.Cut(t.Name(), "[")
	name, hidden := snakeCase(name), false
	for i := range t.NumField() {
		switch field := t.Field(i); {
		case field.Name == "_" && field.Tag.Get("las") != "":
			name = field.Tag.Get("las")
		case !field.IsExported():
			hidden = true
		case field.Tag.Get("las") != "-":
			l.fields = append(l.fields, i)
		}
	}
	l.Indicator = term.Indicator{Name: term.NewAtom(name), Arity: len(l.fields)}
	if name == "" {
		l.err = fmt.Errorf("%v has no name; give it the field _ struct{} `las:\"name\"`", t)
	} else if hidden && l.Arity == 0 {
		l.err = fmt.Errorf("%v has no exported fields", t)
	}
	return l
}

// snakeCase turns HTTPRequest into http_request.
func snakeCase(name string) string {
	var out strings.Builder
	letters := []rune(name)
	for i, r := range letters {
		if i > 0 && unicode.IsUpper(r) && letters[i-1] != '_' &&
			(!unicode.IsUpper(letters[i-1]) || i+1 < len(letters) && unicode.IsLower(letters[i+1])) {
			out.WriteByte('_')
		}
		out.WriteRune(unicode.ToLower(r))
	}
	return out.String()
}
