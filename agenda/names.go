package agenda

import (
	"maps"
	"slices"
	"strconv"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Names are what a report calls some unbound variables.
type Names map[*term.Var]string

// briefSize is that of [text.Brief].
const briefSize = 200

// Brief is [text.Brief] with the names written in.
func (n Names) Brief(t term.Term) string {
	options := text.Options{Quoted: true, NumberVars: true, Letters: true, Ops: text.LAS().Ops, MaxSize: briefSize, VarNames: Names{}}
	for v, name := range n {
		// Matching a rule's head may have bound the variable to another.
		if v, unbound := term.Deref(v).(*term.Var); unbound && (options.VarNames[v] == "" || name < options.VarNames[v]) {
			options.VarNames[v] = name
		}
	}
	written, err := text.Write(t, options)
	if err != nil {
		written += "..."
	}
	return written
}

// maxAwaited is the most variables that a report lists.
const maxAwaited = 4

// Of returns the names of the first few variables in t, and makes one up for any that has none.
func (n Names) Of(t term.Term) (names []string) {
	variables := term.Variables(t)
	for _, v := range variables[:min(len(variables), maxAwaited)] {
		names = append(names, n.of(v))
	}
	return names
}

func (n Names) of(v *term.Var) string {
	for i := 1; n[v] == ""; i++ {
		if name := "_" + strconv.Itoa(i); !slices.Contains(slices.Collect(maps.Values(n)), name) {
			n[v] = name
		}
	}
	return n[v]
}

// Names returns the names that the program's text at this site has for the variables of a ready action.
func (s *Site) Names(action term.Term) Names {
	written, names := Names{}, Names{}
	for name, v := range s.names {
		if v, ok := term.Deref(v).(*term.Var); ok {
			written[v] = name
		}
	}
	// The action may be all that is written, or a part that it hands on, as a call does.
	for parts := []term.Term{s.written}; len(parts) > 0 && len(names) == 0 && s.written != nil; parts = parts[1:] {
		if c, ok := parts[0].(*term.Compound); ok && !c.Sealed() {
			parts = append(parts, c.Args()...)
		} else if parts[0] != s.written {
			continue
		}
		names.collect(written, parts[0], action)
	}
	return names
}

// collect walks a term as it was written beside what it has become.
func (n Names) collect(written Names, was, is term.Term) {
	for pairs := [][2]term.Term{{was, is}}; len(pairs) > 0; pairs = pairs[1:] {
		switch was := pairs[0][0].(type) {
		case *term.Var:
			if v, unbound := term.Deref(pairs[0][1]).(*term.Var); unbound && n[v] == "" && written[was] != "" {
				n[v] = written[was]
			}
		case *term.Compound:
			if args, same := term.Match(pairs[0][1], was.Name(), was.Arity()); same && !was.Sealed() {
				for i, arg := range args {
					pairs = append(pairs, [2]term.Term{was.Args()[i], arg})
				}
			}
		}
	}
}
