package agenda

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Nearest returns the candidate that name is most likely a slip for. It reorders the candidates.
func Nearest(name term.Indicator, candidates []term.Indicator) (term.Indicator, bool) {
	gap := func(other term.Indicator) int { return max(other.Arity-name.Arity, name.Arity-other.Arity) }
	slices.SortStableFunc(candidates, func(a, b term.Indicator) int { return cmp.Compare(gap(a), gap(b)) })
	spellings := make([]string, len(candidates))
	for i, other := range candidates {
		spellings[i] = other.Name.String()
	}
	if found := text.Nearest(name.Name.String(), spellings); found != "" {
		return candidates[slices.Index(spellings, found)], true
	}
	return term.Indicator{}, false
}

// Suggest returns the end of a message about an unknown name: a question if a candidate is near, or "".
func Suggest(name term.Indicator, candidates []term.Indicator) string {
	if other, ok := Nearest(name, candidates); ok {
		return "; did you mean " + other.String() + "?"
	}
	return ""
}
