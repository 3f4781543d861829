package engine

import (
	"regexp"
	"strings"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A search pauses when it holds this many bytes of output.
const outputBatch = 32 << 10

// A writer returns the text that a predicate writes.
type writer func(s *Search, args []term.Term) (string, error)

func defineOutput(d *prolog.Database) {
	plain, quoted := text.Options{NumberVars: true}, text.Options{NumberVars: true, Quoted: true}
	for name, w := range map[term.Indicator]writer{
		indicator("write", 1): writing(plain, ""), indicator("writeln", 1): writing(plain, "\n"),
		indicator("print", 1): writing(quoted, ""), indicator("writeq", 1): writing(quoted, ""),
		indicator("write_canonical", 1): writing(text.Options{Quoted: true, IgnoreOps: true}, ""),
		indicator("nl", 0):              formatting("~n"), indicator("put_char", 1): formatting("~a"),
		indicator("flush", 0): formatting(""), indicator("flush_output", 0): formatting(""),
		indicator("tab", 1): tab, indicator("printf", 2): printf,
	} {
		defineWriter(d, name, w)
		name.Arity++
		defineWriter(d, name, toStream(w))
	}
	defineWriter(d, indicator("format", 1), func(_ *Search, args []term.Term) (string, error) { return prolog.Format(args[0], term.Nil) })
	defineWriter(d, indicator("format", 2), func(_ *Search, args []term.Term) (string, error) { return prolog.Format(args[0], args[1]) })
}

func defineWriter(d *prolog.Database, name term.Indicator, w writer) {
	define(d, name.Name.String(), name.Arity, func(s *Search, args []term.Term) (bool, error) {
		if len(s.Output) >= outputBatch {
			return false, prolog.ErrSuspended
		}
		written, err := w(s, args)
		if err != nil {
			return false, err
		}
		s.Output = append(s.Output, written...)
		return true, s.Machine.Charge(int64(len(written)/8), 0)
	})
}

func writing(options text.Options, end string) writer {
	return func(s *Search, args []term.Term) (string, error) {
		options := options
		options.Ops = s.database.program.Syntax.Ops
		written, err := text.Write(args[0], options)
		return written + end, err
	}
}

func formatting(template term.String) writer {
	return func(_ *Search, args []term.Term) (string, error) { return prolog.Format(template, term.List(args...)) }
}

func tab(_ *Search, args []term.Term) (string, error) {
	m, count := prolog.NewMachine(prolog.Limits{}), term.NewVar()
	defer m.Stop()
	m.StartGoal(prolog.NewDatabase(nil), term.New(term.NewAtom("is"), count, term.New(term.NewAtom("max"), args[0], term.Int(0))))
	if _, err := m.Next(); err != nil {
		return "", err
	}
	return prolog.Format(term.String("~*c"), term.List(count, term.Int(' ')))
}

// toStream takes the standard output's name as a first argument.
func toStream(w writer) writer {
	return func(s *Search, args []term.Term) (string, error) {
		switch text.Brief(args[0]) {
		case "output", "stdout", "user_output":
			return w(s, args[1:])
		}
		return "", solver.Throw("existence_error", term.NewAtom("stream"), args[0])
	}
}

var printfDirective = regexp.MustCompile(`~|%(\.\d+)?.?`)

// printf is ECLiPSe's, with the directives that format/2 has too.
func printf(_ *Search, args []term.Term) (string, error) {
	template, err := prolog.Format(term.String("~a"), term.List(args[0]))
	if err != nil {
		return "", err
	}
	template = printfDirective.ReplaceAllStringFunc(template, func(directive string) string {
		if same, ok := map[string]string{"~": "~~", "%%": "%", "%b": "", "%s": "~a"}[directive]; ok {
			return same
		}
		return "~" + strings.TrimPrefix(directive[1:], ".")
	})
	return prolog.Format(term.String(template), args[1])
}
