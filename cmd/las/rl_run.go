package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/adt/rl"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var runRLCommand = &command{
	name:     "run",
	kind:     rlFile,
	operands: "FILE.rl",
	summary:  "Answer stimuli by RL rules",
	details: `
Each stimulus gets a line with the slots that changed. Without --stimulus, they are read from
standard input, a line each. A response that is not accepted changes nothing and says why; the run
goes on, and ends with exit status 1.`,
	examples: []string{
		"las run cruise.rl --stimulus 'button=set' --stimulus 'brake=on,button=none'",
		"las run cruise.rl --from 'cruise=active' --state < stimuli.txt",
	},
	define: defineRunRL,
}

type runRLFlags struct {
	stimuli []string
	from    string
	state   bool
	*rlFlags
}

func defineRunRL(flags *pflag.FlagSet) action {
	f := new(runRLFlags)
	flags.StringArrayVar(&f.stimuli, "stimulus", nil, "answer these `CHANGES`, such as a=1,b=2; repeat the flag to give several")
	flags.StringVar(&f.from, "from", "", "start with these `VALUES` in place of the initial ones")
	flags.BoolVar(&f.state, "state", false, "at the end, print the values of all slots")
	f.rlFlags = addRLFlags(flags)
	return f.run
}

func (f *runRLFlags) run(ctx context.Context, c console, operands []string) (status error) {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	from, err := program.ParseState(&text.Source{Name: "--from", Text: f.from})
	if err != nil {
		return err
	}
	state := program.Initial()
	maps.Copy(state, from)
	stimuli := f.given(program)
	if len(f.stimuli) == 0 {
		stimuli = f.read(ctx, program, c.stdin)
	}
	for stimulus, err := range stimuli {
		if err != nil {
			return loadError{err}
		}
		changed, err := program.Respond(state, stimulus)
		if refusal, refused := errors.AsType[*rl.Refusal](err); refused {
			fmt.Fprintln(c.stdout, "refused:", refusal.Kind)
			fmt.Fprintln(c.stderr, refusal)
			status = exitFinding
		} else if err != nil {
			return err
		} else {
			fmt.Fprintln(c.stdout, changed)
			maps.Copy(state, changed)
		}
	}
	if f.state {
		fmt.Fprintln(c.stdout, state)
	}
	return status
}

// given yields the stimuli of the command line, or only the first error in them.
func (f *runRLFlags) given(program *rl.Program) iter.Seq2[rl.Values, error] {
	return func(yield func(rl.Values, error) bool) {
		var all []rl.Values
		for _, changes := range f.stimuli {
			stimulus, err := program.ParseStimulus(&text.Source{Name: "--stimulus", Text: changes})
			if all = append(all, stimulus); err != nil {
				yield(nil, err)
				return
			}
		}
		for _, stimulus := range all {
			if !yield(stimulus, nil) {
				return
			}
		}
	}
}

const standardInput = "standard input"

// read yields a stimulus for each line that has one, as it arrives.
func (f *runRLFlags) read(ctx context.Context, program *rl.Program, in io.Reader) iter.Seq2[rl.Values, error] {
	return func(yield func(rl.Values, error) bool) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		lines, ended := make(chan string), make(chan error, 1)
		go func() { ended <- sendLines(ctx, in, int64(f.fileSize), lines) }() // a read cannot be interrupted
		for before := 0; ; before++ {
			select {
			case <-ctx.Done():
				return
			case err := <-ended:
				if err != nil {
					yield(nil, err)
				}
				return
			case line := <-lines:
				stimulus, err := program.ParseStimulus(&text.Source{Name: standardInput, Text: line})
				if err != nil { // again, for an error with the line's number
					_, err = program.ParseStimulus(&text.Source{Name: standardInput, Text: strings.Repeat("\n", before) + line})
				}
				if (err != nil || len(stimulus) > 0) && !yield(stimulus, err) {
					return
				}
			}
		}
	}
}

// sendLines decodes the input a line at a time. UTF-16, which only files bring, is read whole.
func sendLines(ctx context.Context, in io.Reader, limit int64, lines chan<- string) error {
	send := func(source *text.Source, _ *text.Error, err error) error {
		if err != nil {
			return err
		}
		for line := range strings.SplitSeq(strings.TrimSuffix(source.Text, "\n"), "\n") {
			select {
			case lines <- line:
			case <-ctx.Done():
				return nil
			}
		}
		return nil
	}
	buffered := bufio.NewReader(in)
	if start, _ := buffered.Peek(2); bytes.IndexByte(start, 0) >= 0 || bytes.IndexByte(start, 0xff) >= 0 {
		return send(text.Read(standardInput, buffered, limit))
	}
	scanner := bufio.NewScanner(buffered)
	scanner.Buffer(nil, int(limit))
	for ctx.Err() == nil && scanner.Scan() {
		if err := send(text.Decode(standardInput, scanner.Bytes())); err != nil {
			return err
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return errors.New("a line of standard input is longer than the limit; raise it with --max-file-size")
	}
	return scanner.Err()
}
