package bdd

// A matrix is the kernel's form of a relation: a diagram with one four-way decision for each bit,
// from its old value to its new one. A bit that it skips keeps its value. So relations with
// different write sets unite without a frame, a transpose is a relabelling, and relations that
// end alike share their ends, and with them their cached images.
type matrix uint32

const (
	nothing  matrix = 0
	identity matrix = 1
)

type block struct {
	level uint32
	to    [2][2]matrix // by old value, then new
}

// matrices is the store of all matrices, and of the groups made of them. It only grows.
type matrices struct {
	blocks     []block
	unique     map[block]matrix
	transposes map[matrix]matrix

	groups       []group
	uniqueGroups map[group]uint32
}

func newMatrices() matrices {
	return matrices{
		blocks:       []block{{level: bottom}, {level: bottom}},
		unique:       map[block]matrix{},
		transposes:   map[matrix]matrix{},
		groups:       []group{{}},
		uniqueGroups: map[group]uint32{},
	}
}

func (s *matrices) bytes() int64 {
	const perBlock = 80 // with its map entries
	return int64(len(s.blocks)+len(s.groups)) * perBlock
}

func (k *kernel) mkMatrix(b block) matrix {
	k.meter.charge(2)
	if b.to[0][1] == nothing && b.to[1][0] == nothing && b.to[0][0] == b.to[1][1] {
		return b.to[0][0]
	}
	s := &k.matrices
	m, ok := s.unique[b]
	if !ok {
		if !k.makeRoom(0) || len(s.blocks) == maxNodes {
			panic(interrupt{ErrMemory})
		}
		m = matrix(len(s.blocks))
		s.blocks = append(s.blocks, b)
		s.unique[b] = m
	}
	return m
}

// quarters returns the decision that m makes at a level that is not below its own.
func (s *matrices) quarters(m matrix, level uint32) [2][2]matrix {
	if b := &s.blocks[m]; b.level == level {
		return b.to
	}
	return [2][2]matrix{{m, nothing}, {nothing, m}}
}

// toMatrix converts the fields of a Relation.
func (k *kernel) toMatrix(pairs, writes Node, seen map[[2]Node]matrix) matrix {
	if pairs == False || pairs == True && writes == True {
		return matrix(pairs)
	}
	key := [2]Node{pairs, writes}
	if m, ok := seen[key]; ok {
		return m
	}
	b := block{level: min(k.nodes[pairs].level&^1, k.nodes[writes].level)}
	written := k.nodes[writes].level == b.level
	if written {
		writes = k.nodes[writes].high
	}
	from0, from1 := cofactors(pairs, k.nodes[pairs], b.level)
	for old, from := range [2]Node{from0, from1} {
		if written {
			to0, to1 := cofactors(from, k.nodes[from], b.level+1)
			b.to[old] = [2]matrix{k.toMatrix(to0, writes, seen), k.toMatrix(to1, writes, seen)}
		} else {
			b.to[old][old] = k.toMatrix(from, writes, seen)
		}
	}
	seen[key] = k.mkMatrix(b)
	return seen[key]
}

// size returns the number of blocks of m that are not yet seen.
func (s *matrices) size(m matrix, seen map[matrix]struct{}) int {
	if _, ok := seen[m]; ok || m <= identity {
		return 0
	}
	seen[m] = struct{}{}
	to := s.blocks[m].to
	return 1 + s.size(to[0][0], seen) + s.size(to[0][1], seen) + s.size(to[1][0], seen) + s.size(to[1][1], seen)
}

// A union unites matrices, unless that takes more than some number of new blocks.
type union struct {
	k     *kernel
	known map[[2]matrix]matrix
	room  int // negative once it has given up
}

func (u *union) of(m, n matrix) matrix {
	if m > n {
		m, n = n, m
	}
	if m == nothing || m == n {
		return n
	}
	key := [2]matrix{m, n}
	if both, ok := u.known[key]; ok {
		return both
	}
	u.room--
	s := &u.k.matrices
	b := block{level: min(s.blocks[m].level, s.blocks[n].level)}
	qm, qn := s.quarters(m, b.level), s.quarters(n, b.level)
	for i := 0; i < 4 && u.room >= 0; i++ {
		b.to[i/2][i%2] = u.of(qm[i/2][i%2], qn[i/2][i%2])
	}
	if u.room < 0 {
		return nothing
	}
	u.known[key] = u.k.mkMatrix(b)
	return u.known[key]
}

func (k *kernel) transpose(m matrix) matrix {
	if m <= identity {
		return m
	}
	if t, ok := k.matrices.transposes[m]; ok {
		return t
	}
	from := k.matrices.blocks[m]
	b := block{level: from.level}
	for i := range 2 {
		for j := range 2 {
			b.to[j][i] = k.transpose(from.to[i][j])
		}
	}
	t := k.mkMatrix(b)
	k.matrices.transposes[m] = t
	return t
}

// product is the fused image: it conjoins, quantifies, renames and restricts in one pass.
func (k *kernel) product(set Node, m matrix, within Node) Node {
	if set == False || m == nothing || within == False {
		return False
	}
	if m == identity {
		return k.apply(opAnd, set, within)
	}
	if result, ok := k.lookup(set, within, tagProduct|uint32(m)); ok {
		return result
	}
	ns, nw, b := k.nodes[set], k.nodes[within], &k.matrices.blocks[m]
	level := min(ns.level, nw.level, b.level)
	s0, s1 := cofactors(set, ns, level)
	w0, w1 := cofactors(within, nw, level)
	var low, high Node
	if b.level != level {
		low, high = k.product(s0, m, w0), k.product(s1, m, w1)
	} else {
		low = k.apply(opOr, k.product(s0, b.to[0][0], w0), k.product(s1, b.to[1][0], w0))
		high = k.apply(opOr, k.product(s0, b.to[0][1], w1), k.product(s1, b.to[1][1], w1))
	}
	return k.store(set, within, tagProduct|uint32(m), k.mk(level, low, high))
}
