package main

// The examples in README.md and docs/*.md are run. Each page gets a new folder that holds a copy of
// examples/, and its fenced blocks are taken in order.
//
// A block whose first line is a comment that holds only a file's name is saved as that file:
//
//	```prolog
//	% buffer.las
//	put(X) <= empty -> full(X).
//	```
//
// A saved .las file that no command names, and no other file includes, must load. Other blocks of
// code are fragments, and are left alone.
//
// In a block marked console, each line that starts with "$ las " is run. The lines after it are its
// standard output followed by its standard error. A line of "..." stands for any lines, and "..."
// within a line for any text. The exit status must be 0, unless the last line is "[exit N]".
//
//	```console
//	$ las query buffer.las 'full(X)'
//	false
//	[exit 1]
//	```
//
// Quotes and a closing # comment work as in a shell; nothing else does. Other commands are skipped,
// with their output. Mark a block sh to show commands that must not be run.

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

type fencedBlock struct {
	language string
	line     int // of its first line, in the page
	lines    []string
}

func fencedBlocks(page string) []*fencedBlock {
	var blocks []*fencedBlock
	var open *fencedBlock
	var indent string
	for i, line := range splitLines(page) {
		before, language, fence := strings.Cut(line, "```")
		switch fence = fence && strings.TrimSpace(before) == ""; {
		case fence && open == nil:
			open, indent = &fencedBlock{language: language, line: i + 2}, before
			blocks = append(blocks, open)
		case fence:
			open = nil
		case open != nil:
			open.lines = append(open.lines, strings.TrimPrefix(line, indent))
		}
	}
	return blocks
}

func TestDocs(t *testing.T) {
	root, _ := filepath.Abs("../..")
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, path := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			t.Chdir(t.TempDir())
			if err := os.CopyFS("examples", os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Error(err)
			}
			for _, block := range fencedBlocks(string(page)) {
				if block.language == "console" {
					runTranscript(t, block)
				} else if len(block.lines) > 0 {
					saveIfNamed(t, block, string(page))
				}
			}
		})
	}
}

var fileHeading = regexp.MustCompile(`^% ([\w-]+\.\w+)$`)

func saveIfNamed(t *testing.T, block *fencedBlock, page string) {
	heading := fileHeading.FindStringSubmatch(block.lines[0])
	if heading == nil {
		return
	}
	name := heading[1]
	if err := os.WriteFile(name, []byte(strings.Join(block.lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	used := regexp.MustCompile(`(\$ las .*|include ")` + regexp.QuoteMeta(name)).MatchString(page)
	if !used && filepath.Ext(name) == ".las" {
		if got := invoke(t, "", "query", name, "true"); got.status != 0 {
			t.Errorf("line %d: %s", block.line, got.stderr)
		}
	}
}

func runTranscript(t *testing.T, block *fencedBlock) {
	for i, line := range block.lines {
		commandLine, ok := strings.CutPrefix(line, "$ las ")
		if !ok {
			continue
		}
		end := i + 1
		for end < len(block.lines) && !strings.HasPrefix(block.lines[end], "$ ") {
			end++
		}
		got := invoke(t, "", shellWords(commandLine)...)
		shown := got.stdout + got.stderr
		if got.status != 0 {
			shown += fmt.Sprintf("[exit %d]\n", got.status)
		}
		want := strings.TrimRight(strings.Join(block.lines[i+1:end], "\n"), "\n")
		statusShown := got.status == 0 || strings.HasSuffix(want, fmt.Sprintf("[exit %d]", got.status))
		if !statusShown || !matchesElided(shown, want) {
			t.Errorf("line %d: %s\ngives\n%s\nbut the page says\n%s", block.line+i, line, shown, want)
		}
	}
}

func matchesElided(output, want string) bool {
	var pattern strings.Builder
	for _, line := range splitLines(want) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + ` *\n`)
		}
	}
	return regexp.MustCompile(`^` + pattern.String() + `\n*$`).MatchString(output)
}

func TestElidedOutput(t *testing.T) {
	for want, matches := range map[string]bool{
		"a\nb 12\nc": true, "a\n...\nc": true, "...\nb ...\n...": true,
		"a\nc": false, "a\nb 12": false, "a...c": false, "": false,
	} {
		if matchesElided("a\nb 12\nc\n", want) != matches {
			t.Errorf("%q: the match should be %v", want, matches)
		}
	}
}
