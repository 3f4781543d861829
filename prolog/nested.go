package prolog

// Serve prepares m to search on behalf of a builtin of outer: it takes outer's limits and context, and
// calls outer's poll. It does not heed the poll's errors, so a suspended search is not lost to them.
func (m *Machine) Serve(outer *Machine) {
	m.limits, m.ctx, m.poll = outer.limits, outer.ctx, nil
	if poll := outer.poll; poll != nil {
		m.poll = func() error { _ = poll(); return nil }
	}
}

// Limits returns the machine's limits, with the defaults filled in. A builtin that does work of its own
// can so keep to them.
func (m *Machine) Limits() Limits { return m.limits }
