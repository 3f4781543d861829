package las

import (
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// The budgets are nearly spent, since meeting the whole limit takes seconds.
func TestValuesThatAreVastThroughSharing(t *testing.T) {
	var value any
	var list term.Term = term.Nil
	for range 100 {
		value, list = []any{value, value}, term.List(list, list)
	}
	spent := budget{values: maxValues - 1000}
	if _, err := (&encoder{budget: spent}).encode(value); err != errTooLarge {
		t.Errorf("encoding gives %v", err)
	}
	if err := (&decoder{budget: spent}).into(new(any), list); err != errTooLarge {
		t.Errorf("decoding gives %v", err)
	}
}
