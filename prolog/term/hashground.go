package term

// The most unsealed arguments that HashGround visits.
const hashEffort = 128

// HashGround is [Hash] for a term that may be ground only through its bindings. It allocates nothing,
// and returns 0 if t has an unbound variable or more unsealed parts than are worth walking.
func HashGround(t Term) uint32 {
	t = Deref(t)
	if c, ok := t.(*Compound); ok && !c.Sealed() {
		effort := hashEffort
		return hashUnsealed(c, &effort)
	}
	return Hash(t)
}

// hashUnsealed returns the hash that c would have if it were sealed.
func hashUnsealed(c *Compound, effort *int) uint32 {
	if *effort -= int(c.arity); *effort < 0 {
		return 0
	}
	h := Hash(c.name) + c.arity
	for _, arg := range c.Args() {
		arg = Deref(arg)
		argHash := Hash(arg)
		if inner, ok := arg.(*Compound); ok && argHash == 0 {
			argHash = hashUnsealed(inner, effort)
		}
		if argHash == 0 {
			return 0
		}
		h = mix(h, argHash)
	}
	return groundHash(h)
}
