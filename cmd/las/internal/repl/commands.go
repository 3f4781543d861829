package repl

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/text"
)

type command struct {
	name, operands, summary string
	run                     func(s *Session, operands string) error
}

// commands lists them in the order in which they claim an abbreviation.
func commands() []command {
	return []command{
		{"agenda", "", "Number the ready actions, and say why those that wait do so", plain((*Session).showAgenda)},
		{"step", "[N [K]]", "Take one step: of action N of the agenda, with its solution K", (*Session).step},
		{"run", "[N]", fmt.Sprintf("Take steps until none is possible, N at most (%d)", defaultBound), (*Session).run},
		{"do", "ACTIONS", "Start actions, and run until they finish", (*Session).startAndRun},
		{"state", "", "Show the assertions of the world and of each object", plain((*Session).showState)},
		{"all", "[GOAL]", "Show all solutions of the goal, or the rest of the last one's", (*Session).allSolutions},
		{"input", "TEXT", "Supply a line for read_line", (*Session).supplyLine},
		{"reload", "", "Read the file again, and start afresh", plain((*Session).reload)},
		{"reset", "", "Start afresh", plain((*Session).reset)},
		{"help", "", "Show this list", plain((*Session).help)},
		{"quit", "", "Leave, as Ctrl-D does", func(*Session, string) error { return ErrQuit }},
	}
}

func plain(run func(*Session) error) func(*Session, string) error {
	return func(s *Session, operands string) error {
		if operands != "" && operands != "." {
			return fmt.Errorf("this command takes nothing after it, but has %q", operands)
		}
		return run(s)
	}
}

func commandNames() (names []string) {
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func (s *Session) command(line string) error {
	operands := strings.TrimLeftFunc(line, unicode.IsLetter)
	name := line[:len(line)-len(operands)]
	for _, c := range commands() {
		if name != "" && strings.HasPrefix(c.name, name) {
			return c.run(s, strings.TrimSpace(operands))
		}
	}
	if nearest := text.Nearest(name, commandNames()); nearest != "" {
		return fmt.Errorf("there is no command :%s; did you mean :%s?", name, nearest)
	}
	return fmt.Errorf("there is no command :%s; :help lists them", name)
}

func (s *Session) help() error {
	table := tabwriter.NewWriter(s.Out, 0, 0, 3, ' ', 0)
	fmt.Fprint(table, "GOAL\tShow the goal's first solution in the present state\n;\tShow the next one\n")
	fmt.Fprint(table, "-> ACTIONS\tAdd actions to the world's agenda\n")
	for _, c := range commands() {
		fmt.Fprintf(table, ":%s %s\t%s\n", c.name, c.operands, c.summary)
	}
	fmt.Fprintln(table, "A command may be cut short, as in :s. Tab completes names, and Ctrl-C stops a goal or a run.")
	return table.Flush()
}

func (s *Session) reload() error {
	err := s.Reload()
	if err == nil {
		s.say("reloaded, and back in the first state")
	}
	return err
}

func (s *Session) reset() error {
	err := s.restart(s.program)
	if err == nil {
		s.say("back in the first state")
	}
	return err
}

func (s *Session) supplyLine(line string) error {
	s.sim.SupplyLine(line, true)
	return nil
}

// numbers reads up to len(into) positive numbers, and leaves the rest as they are.
func numbers(operands, usage string, into ...*int) error {
	for i, field := range strings.Fields(strings.TrimSuffix(operands, ".")) {
		n, err := strconv.Atoi(strings.ReplaceAll(field, "_", ""))
		if err != nil || n < 1 || i >= len(into) {
			return fmt.Errorf("the usage is `%s`, with whole numbers from 1", usage)
		}
		*into[i] = n
	}
	return nil
}

// Complete returns the text before the last word of typed, and the names that this word starts.
func (s *Session) Complete(typed string) (head string, names []string) {
	head = strings.TrimRightFunc(typed, func(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.Nd) })
	if names = commandNames(); strings.TrimSpace(head) != ":" {
		names = s.programNames()
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		initial, _ := utf8.DecodeRuneInString(name)
		return !strings.HasPrefix(name, typed[len(head):]) || !unicode.IsLetter(initial)
	})
	slices.Sort(names)
	return head, slices.Compact(names)
}

func (s *Session) programNames() (names []string) {
	program := s.program.Compiled()
	all := slices.Concat(program.PropertyScope().Indicators(), program.World().ActionNames(), program.TypeNames())
	for _, name := range program.TypeNames() {
		all = append(all, program.Type(name).ActionNames()...)
	}
	for _, name := range all {
		names = append(names, name.Name.String())
	}
	return names
}
