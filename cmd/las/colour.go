package main

import (
	"io"
	"os"
	"regexp"

	"golang.org/x/term"
)

// isTerminal reports whether out is a terminal that understands escape sequences.
func isTerminal(out io.Writer) bool {
	if watched, ok := out.(*watchedOutput); ok {
		out = watched.out
	}
	file, ok := out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// A tint colours the second group of its pattern.
type tint struct {
	pattern *regexp.Regexp
	code    string
}

func newTint(before, coloured, code string) tint {
	return tint{regexp.MustCompile(`(?m)(` + before + `)(` + coloured + `)`), code}
}

const (
	bold   = "1"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
)

var tints = []tint{
	newTint(`^`, `(?:violated|deadlock|starvation|fault|runtime|(?:always|never|reachable|progress) \S+):`, red),
	newTint(`  `, `VIOLATED|FAULT:`, red),
	newTint(`^`, `ok:`, green),
	newTint(`^`, `incomplete:|Warning:`, yellow),
	newTint(`^ +`, `---- .* ----$`, yellow),
	newTint(`^\S+:\d+:\d+: `, `warning:`, yellow),
	newTint(`^`, `las:|\S+:\d+:\d+:`, bold),
	newTint(`^[ \t]*`, `\^$`, red),
}

// coloured returns a report or a message as it should be written to out. A program's own output never comes here.
func coloured(out io.Writer, report string) string {
	if !isTerminal(out) || os.Getenv("NO_COLOR") != "" {
		return report
	}
	for _, t := range tints {
		report = t.pattern.ReplaceAllString(report, "${1}\x1b["+t.code+"m${2}\x1b[0m")
	}
	return report
}
