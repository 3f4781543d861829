package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func help(out io.Writer, topics []string) error {
	if len(topics) == 0 || topics[0] == "help" {
		printOverview(out)
		return nil
	}
	forms, err := commandsNamed(topics[0])
	for i, cmd := range forms {
		if i > 0 {
			fmt.Fprintln(out)
		}
		cmd.printHelp(out)
	}
	return err
}

func printOverview(out io.Writer) {
	fmt.Fprint(out, "las runs and checks Logical Action Systems.\n\nCommands:\n")
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	for _, cmd := range commands {
		fmt.Fprintf(table, "  %s\t%s\n", cmd.usage(), cmd.summary)
	}
	fmt.Fprint(table, "  las help [COMMAND]\tShow a command's flags and examples\n")
	table.Flush()
	fmt.Fprint(out, "\nExamples:\n")
	for _, cmd := range commands {
		if len(cmd.examples) > 0 && cmd.kind == nil {
			fmt.Fprintf(out, "  %s\n", cmd.examples[0])
		}
	}
	fmt.Fprintf(out, `
Flags may stand before or after the file.

Exit status:
  %d  all is well
  %d  a finding, a deadlock or a fault
  %d  wrong usage, or a program that does not load
  %d  a check was cut short without a finding
`, exitOK, exitFinding, exitUsage, exitIncomplete)
}

const helpWidth = 100

func (cmd *command) printHelp(out io.Writer) {
	fmt.Fprintf(out, "Usage: %s\n\n%s.\n", cmd.usage(), cmd.summary)
	if cmd.details != "" {
		fmt.Fprintf(out, "\n%s\n", strings.TrimSpace(cmd.details))
	}
	if flags, _ := cmd.flags(); flags.HasFlags() {
		fmt.Fprintf(out, "\nFlags:\n%s", flags.FlagUsagesWrapped(helpWidth))
	}
	if len(cmd.examples) > 0 {
		fmt.Fprintf(out, "\nExamples:\n  %s\n", strings.Join(cmd.examples, "\n  "))
	}
}
