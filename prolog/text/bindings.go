package text

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// WriteClause is [Write] with a full stop after the term.
func WriteClause(t term.Term, options Options) (string, error) {
	written, err := Write(t, options)
	if last, _ := utf8.DecodeLastRuneInString(written); isSymbol(last) {
		written += " "
	}
	return written + ".", err
}

// Bindings returns what the clause's variables are bound to now, in the order in which they were
// read: "X = a, Y = [1,_A]", or "true" if there is nothing to say. It leaves out those whose names
// start with _.
func (c Clause) Bindings(options Options) (string, error) {
	names := slices.SortedFunc(maps.Keys(c.Vars), func(a, b string) int { return cmp.Compare(c.Vars[a].ID(), c.Vars[b].ID()) })
	var shown []string
	var values []term.Term
	options.VarNames, options.Priority = map[*term.Var]string{}, 699 // the right side of =
	for _, name := range names {
		if !strings.HasPrefix(name, "_") {
			shown, values = append(shown, name), append(values, term.Deref(c.Vars[name]))
		}
	}
	// Of variables that are bound together the last names them all, so that X = Y is shown as such.
	for i, value := range values {
		if v, ok := value.(*term.Var); ok {
			options.VarNames[v] = shown[i]
		}
	}
	others := 0
	for _, v := range term.Variables(term.List(values...)) {
		if options.VarNames[v] == "" {
			options.VarNames[v] = "_" + letterName(others)
			others++
		}
	}
	var equations []string
	for i, value := range values {
		if v, ok := value.(*term.Var); ok && options.VarNames[v] == shown[i] {
			continue
		}
		written, err := Write(value, options)
		if err != nil {
			return "", err
		}
		equations = append(equations, shown[i]+" = "+written)
	}
	return cmp.Or(strings.Join(equations, ", "), "true"), nil
}
