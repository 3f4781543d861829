package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// A fileKind is a language other than LAS.
type fileKind struct {
	description string
	creation    string // a format for the action that makes an object of the file
}

var (
	rlFile   = &fileKind{"a file of RL rules", "create(C, rl(%q))"}
	lpsFile  = &fileKind{"an LPS program", "create(M, lps(%q, Out))"}
	fluxFile = &fileKind{"a FLUX program", "create(A, flux(%q, Env))"}
)

// kindOf returns nil for a file that is read as LAS.
func kindOf(path string) *fileKind {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".rl":
		return rlFile
	case ".lps":
		return lpsFile
	case ".flux":
		return fluxFile
	case ".pl":
		if expectsLPS(path) {
			return lpsFile
		}
	}
	return nil
}

func expectsLPS(path string) bool {
	source, _, err := readSource(path, 0)
	if err != nil {
		return false
	}
	for reader := text.NewReader(source, text.Prolog()); ; {
		clause, err := reader.Next()
		if err == io.EOF {
			return false
		}
		if err == nil && clause.Is(":-", 1) && clause.Args[0].Is("expects_dialect", 1) {
			return clause.Args[0].Args[0].Is("lps", 0)
		}
	}
}

// refusal keeps a command from reading a file of this kind as LAS.
func (k *fileKind) refusal(verb, path string) error {
	var takers []string
	for _, cmd := range commands {
		if cmd.kind == k {
			takers = append(takers, "`las "+cmd.name+"`")
		}
	}
	return usagef("%s is %s, which `las %s` does not take.\nUse %s, or a .las program that has "+k.creation+".",
		path, k.description, verb, strings.Join(takers, " or "), filepath.Base(path))
}

// readSource reads and decodes a file. A limit of 0 means the default.
func readSource(path string, limit int64) (source *text.Source, warning *text.Error, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		source, warning, err = text.Read(path, file, limit)
	}
	if err != nil {
		return nil, nil, cannotRead(path, err)
	}
	return source, warning, nil
}
