package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

// defineTreaps adds what library/assoc.pl cannot say in Prolog.
func defineTreaps(d definer) {
	d.builtin("$outranks", 2, func(_ *Machine, args []term.Term) (bool, error) {
		a, b := treapRank(args[0]), treapRank(args[1])
		return a > b || a == b && term.Compare(args[0], args[1]) < 0, nil
	})
	d.builtin("$treap", 2, buildTreap)
}

// treapRank hashes a key. The higher rank stands above, or else the lesser key.
// Any rank keeps a treap right; an even spread keeps it shallow.
func treapRank(key term.Term) uint32 {
	if hash := term.Hash(term.Deref(key)); hash != 0 {
		return hash
	}
	ground, _ := term.Substitute(key, func(v *term.Var) term.Term { return term.Int(v.ID()) })
	return term.Hash(ground) // 0 for a cyclic key
}

var treapName = term.NewAtom("t")

// buildTreap takes pairs with ascending keys. It keeps the right edge of the tree open as it goes.
func buildTreap(m *Machine, args []term.Term) (bool, error) {
	pairs, err := listArg(m, args[0])
	if err == nil {
		err = chargeEach(m, len(pairs), int(compoundSize(4)))
	}
	if err != nil {
		return false, err
	}
	type openNode struct {
		key, value, left term.Term
		rank             int64
	}
	var edge []openNode
	closeBelow := func(rank int64) term.Term {
		var tree term.Term = treapName
		for ; len(edge) > 0 && edge[len(edge)-1].rank < rank; edge = edge[:len(edge)-1] {
			node := edge[len(edge)-1]
			tree = term.New(treapName, node.key, node.value, node.left, tree)
		}
		return tree
	}
	for _, pair := range pairs {
		key, err := pairKey(pair)
		if err != nil {
			return false, err
		}
		rank := int64(treapRank(key))
		left := closeBelow(rank)
		edge = append(edge, openNode{key, pair.(*term.Compound).Arg(1), left, rank})
	}
	return m.Unify(args[1], closeBelow(1<<32)), nil
}
