package book

// A node links a level into its ladder's AVL tree. It lies beside the level and
// is touched only while level.inTree. Node 0 is the empty tree, of height zero.
type node struct {
	child  [2]levelID // better prices, worse prices
	height int32
}

func (a *Arena) plant(l *ladder, at levelID) {
	a.levels[at].inTree = true
	a.nodes[at] = node{height: 1}
	l.root = a.treeInsert(l.root, at)
	l.treeBest = a.better(l.treeBest, at)
}

func (a *Arena) uproot(l *ladder, at levelID) {
	l.root = a.treeRemove(l.root, at)
	if l.treeBest == at {
		l.treeBest = a.treeFirst(l.root)
	}
}

// branch returns which child of root leads to at.
func (a *Arena) branch(root, at levelID) int {
	if a.levels[at].rank < a.levels[root].rank {
		return 0
	}
	return 1
}

func (a *Arena) treeInsert(root, at levelID) levelID {
	if root == 0 {
		return at
	}
	child := &a.nodes[root].child[a.branch(root, at)]
	*child = a.treeInsert(*child, at)
	return a.rebalance(root)
}

func (a *Arena) treeRemove(root, at levelID) levelID {
	n := &a.nodes[root]
	if root != at {
		child := &n.child[a.branch(root, at)]
		*child = a.treeRemove(*child, at)
		return a.rebalance(root)
	}
	if n.child[1] == 0 {
		return n.child[0]
	}
	heir := a.treeFirst(n.child[1])
	worse := a.treeRemove(n.child[1], heir)
	a.nodes[heir].child = [2]levelID{n.child[0], worse}
	return a.rebalance(heir)
}

func (a *Arena) treeFirst(root levelID) levelID {
	for a.nodes[root].child[0] != 0 {
		root = a.nodes[root].child[0]
	}
	return root
}

// treeAfter returns the best level ranked behind r, or zero.
func (a *Arena) treeAfter(root levelID, r rank) (next levelID) {
	for root != 0 {
		if a.levels[root].rank > r {
			next, root = root, a.nodes[root].child[0]
		} else {
			root = a.nodes[root].child[1]
		}
	}
	return next
}

// measure sets a node's height from its children's, and returns how much taller the second is.
func (a *Arena) measure(at levelID) (lean int32) {
	n := &a.nodes[at]
	first, second := a.nodes[n.child[0]].height, a.nodes[n.child[1]].height
	n.height = 1 + max(first, second)
	return second - first
}

func (a *Arena) rebalance(root levelID) levelID {
	lean := a.measure(root)
	if -1 <= lean && lean <= 1 {
		return root
	}
	tall := 0
	if lean > 0 {
		tall = 1
	}
	if child := &a.nodes[root].child[tall]; a.measure(*child)*lean < 0 {
		*child = a.rotate(*child, 1-tall)
	}
	return a.rotate(root, tall)
}

// rotate raises one of root's children above it and returns that child.
func (a *Arena) rotate(root levelID, side int) levelID {
	raised := a.nodes[root].child[side]
	a.nodes[root].child[side] = a.nodes[raised].child[1-side]
	a.nodes[raised].child[1-side] = root
	a.measure(root)
	a.measure(raised)
	return raised
}
