package rl

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A Result is what [Program.Check] found. Rules are given by their [Rule.Name].
type Result struct {
	Verdict  string     `json:"verdict"`           // "ok", "violated" or "incomplete"
	Stopped  string     `json:"stopped,omitempty"` // why the check was cut short, if it was
	Findings []*Refusal `json:"findings"`

	States int64 `json:"states"` // those of the program; the count stops at 2^53, so that JSON keeps it exact
	Rules  int   `json:"rules"`
	Slots  int   `json:"slots"`
	Groups int   `json:"groups"` // the sets of rules that share no slot with the rest

	Strata [][]string `json:"strata"` // lowest first; nil if there is a cycle through negation
	Cycle  []Link     `json:"cycle"`  // one such cycle, or nil
}

// Check covers every state, reachable or not, and every stimulus. It stops early when ctx ends.
//
// It finds a conflict if some response has one, and a cycle if some response is undecided. A flaw that
// shows only together with a reported one may stay hidden until that is mended.
func (p *Program) Check(ctx context.Context) *Result {
	groups := p.groups()
	r := &Result{Verdict: "ok", Findings: []*Refusal{}, States: p.states(), Rules: len(p.rules), Slots: len(p.slots), Groups: len(groups)}
	r.Strata, r.Cycle = p.stratify()
	// The small groups go first, so that a hard one does not keep their findings back.
	slices.SortStableFunc(groups, func(a, b []int) int { return len(a) - len(b) })
	for _, rules := range groups {
		s := newSearch(p.only(rules))
		err := s.run(ctx)
		if r.Findings = append(r.Findings, s.findings...); err != nil {
			r.Verdict, r.Stopped = "incomplete", context.Cause(ctx).Error()
			break
		}
	}
	if len(r.Findings) > 0 {
		r.Verdict = "violated"
	}
	slices.SortStableFunc(r.Findings, func(a, b *Refusal) int { return slices.Compare(a.Slots, b.Slots) })
	return r
}

func (p *Program) states() int64 {
	const most = 1 << 53
	count := int64(1)
	for _, s := range p.slots {
		if count > most/int64(len(s.values)) {
			return most
		}
		count *= int64(len(s.values))
	}
	return count
}

// groups partitions the rules by the slots that they share.
func (p *Program) groups() (groups [][]int) {
	shared := make(graph, len(p.rules)+len(p.slots))
	for i, r := range p.rules {
		for _, mentioned := range r.pairs() {
			slot := len(p.rules) + mentioned.slot
			shared[i], shared[slot] = append(shared[i], slot), append(shared[slot], i)
		}
	}
	components, _ := shared.components()
	for _, members := range components {
		if n, _ := slices.BinarySearch(members, len(p.rules)); n > 0 {
			groups = append(groups, members[:n])
		}
	}
	return groups
}

// only returns the program of some rules and their slots.
func (p *Program) only(chosen []int) *Program {
	var kept []int
	for _, i := range chosen {
		for _, mentioned := range p.rules[i].pairs() {
			kept = append(kept, mentioned.slot)
		}
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	var slots []*slot
	for _, n := range kept {
		slots = append(slots, p.slots[n])
	}
	var rules []*rule
	for _, i := range chosen {
		r := *p.rules[i]
		r.when, r.assigns = slices.Clone(r.when), slices.Clone(r.assigns)
		for j := range r.when {
			r.when[j].slot, _ = slices.BinarySearch(kept, r.when[j].slot)
		}
		for j := range r.assigns {
			r.assigns[j].slot, _ = slices.BinarySearch(kept, r.assigns[j].slot)
		}
		rules = append(rules, &r)
	}
	return newProgram(slots, rules)
}

// Report returns the result as las check prints it.
func (r *Result) Report() string {
	var out strings.Builder
	for _, f := range r.Findings {
		fmt.Fprintf(&out, "%v\n\n", f)
	}
	for i, rules := range r.Strata {
		fmt.Fprintf(&out, "stratum %d: %s\n", i+1, strings.Join(rules, ", "))
	}
	if r.Cycle != nil {
		out.WriteString("no strata, for there is a cycle through negation:\n")
	}
	for i, link := range r.Cycle {
		not := ""
		if link.Negated {
			not = "NOT "
		}
		fmt.Fprintf(&out, "  %s tests %s%s *= %s, which %s assigns\n", link.Rule, not, link.Slot, link.Value, r.Cycle[(i+1)%len(r.Cycle)].Rule)
	}
	summary := "every response is accepted"
	if len(r.Findings) > 0 {
		summary = counted(len(r.Findings), "finding")
	} else if r.Stopped != "" {
		summary = "no finding so far"
	}
	fmt.Fprintf(&out, "%s: %s (%s, %s, %s)\n", r.Verdict, summary, counted(r.Rules, "rule"), counted(r.Slots, "slot"), counted(r.Groups, "group"))
	if r.Stopped != "" {
		fmt.Fprintf(&out, "stopped: %s\n", r.Stopped)
	}
	return out.String()
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
