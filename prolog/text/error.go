package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An Error is a message about a place in a source.
type Error struct {
	Place   Place
	Message string
}

// Errorf returns an error at p.
func (p Place) Errorf(format string, args ...any) *Error {
	return &Error{p, fmt.Sprintf(format, args...)}
}

// Error returns "file:line:column: message", or the message alone if the place is unknown.
func (e Error) Error() string {
	if !e.Place.Known() {
		return e.Message
	}
	return e.Place.String() + ": " + e.Message
}

// Report returns the text of [Error.Error] followed by the line and a caret.
func (e Error) Report() string {
	if !e.Place.Known() {
		return e.Message
	}
	return e.Error() + "\n" + e.Place.Excerpt()
}

// Errors is all that is wrong with some sources.
type Errors []*Error

// mostErrors is where a list of errors stops being of use to a reader.
const mostErrors = 100

// Error returns the reports of the first hundred errors, and the number of the rest.
func (list Errors) Error() string {
	var reports []string
	for _, e := range list[:min(len(list), mostErrors)] {
		reports = append(reports, e.Report())
	}
	if len(list) > mostErrors {
		reports = append(reports, fmt.Sprintf("and %d more errors", len(list)-mostErrors))
	}
	return strings.Join(reports, "\n")
}

// Unwrap returns the errors, for [errors.As].
func (list Errors) Unwrap() []error {
	all := make([]error, len(list))
	for i, e := range list {
		all[i] = e
	}
	return all
}

// Err returns the errors in order of place and without repeats, or nil if there are none.
func (list Errors) Err() error {
	if len(list) == 0 {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(list), func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Place.File(), b.Place.File()), cmp.Compare(a.Place.offset, b.Place.offset))
	})
	return Errors(slices.CompactFunc(sorted, func(a, b *Error) bool { return *a == *b }))
}
