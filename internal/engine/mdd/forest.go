package mdd

import (
	"math"
	"slices"

	"github.com/symabs/symabs/internal/table"
)

// A node is a set of values for the cells from some level down. Every path tests every level.
type node uint32

const (
	empty node = 0
	whole node = 1 // below the last level
)

// An edge leads from the code of a value to the states that have it.
type edge struct {
	code  uint32
	child node
}

// A forest stores nodes. Its tables hold no pointers, so Go's collector never scans them.
type forest struct {
	// pages hold each node at its number: a head, its notes, and its edges by ascending code. The head has
	// their number in place of a code, and the node's heir: the first of which it is the newest child.
	pages [][]edge
	// unique finds the nodes that are no heirs, by linear probing. A slot has the hash above the number.
	// Most are heirs, and those are found in memory that was just in use.
	unique []uint64
	hashed int
	nodes  int
	cache  cache
	stack  []edge // the edges of the nodes that are being made
	sink   uint32 // keeps reads from being optimised away
}

func newForest() forest {
	const firstNodes = 1 << 10
	return forest{pages: [][]edge{make([]edge, whole+headSize, 4*firstNodes)}, unique: make([]uint64, 2*firstNodes), cache: newCache()}
}

// pageSize is the number of edges in a page, unless one node has more. The first page grows to it.
const pageSize = 2 * table.Large / 8

func (f *forest) head(n node) *edge { return &f.pages[n/pageSize][n%pageSize] }

func (f *forest) edges(n node) []edge {
	rest := f.pages[n/pageSize][n%pageSize:]
	return rest[headSize : headSize+rest[0].code]
}

// store stores the edges of a new node.
func (f *forest) store(edges []edge) node {
	f.nodes++
	last := len(f.pages) - 1
	if len(f.pages[last])+headSize+len(edges) > pageSize {
		f.pages, last = append(f.pages, table.New[edge](max(pageSize, headSize+len(edges)))[:0]), last+1
	}
	page, head := f.pages[last], [headSize]edge{{code: uint32(len(edges))}}
	f.pages[last] = table.Append(table.Append(page, head[:]...), edges...)
	return node(last*pageSize + len(page))
}

// end returns a number above those of all nodes.
func (f *forest) end() int { return (len(f.pages)-1)*pageSize + len(f.pages[len(f.pages)-1]) }

// make returns the one node with the edges on the stack from a height, and takes them off.
func (f *forest) make(height int) node {
	edges := f.stack[height:]
	if f.stack = f.stack[:height]; len(edges) == 0 {
		return empty
	}
	newest := empty
	for _, e := range edges {
		newest = max(newest, e.child)
	}
	switch heir := f.head(newest).child; {
	case heir == empty:
		heir = f.store(edges)
		f.head(newest).child = heir
		return heir
	case slices.Equal(f.edges(heir), edges):
		return heir
	}
	return f.hashedNode(edges)
}

func hashOf(edges []edge) (h uint64) {
	for _, e := range edges {
		h = (h ^ h>>29 + uint64(e.code)<<32 + uint64(e.child)) * 0x9E3779B97F4A7C15
	}
	return (h ^ h>>32) * 0xD6E8FEB86659FD93 >> 32
}

func (f *forest) hashedNode(edges []edge) node {
	h := hashOf(edges)
	mask := uint64(len(f.unique) - 1)
	i := h & mask
	for slot := f.unique[i]; slot != 0; slot = f.unique[i] {
		if slot>>32 == h && slices.Equal(f.edges(node(slot)), edges) {
			return node(slot)
		}
		i = (i + 1) & mask
	}
	n := f.store(edges)
	f.unique[i] = h<<32 | uint64(n)
	if f.hashed++; 8*f.hashed > 5*len(f.unique) {
		f.growUnique()
	}
	return n
}

func (f *forest) growUnique() {
	old := f.unique
	f.unique = table.New[uint64](2 * len(old))
	mask := uint64(len(f.unique) - 1)
	for _, slot := range old {
		if slot != 0 {
			i := slot >> 32 & mask
			for f.unique[i] != 0 {
				i = (i + 1) & mask
			}
			f.unique[i] = slot
		}
	}
	table.Free(old)
}

func (f *forest) union(a, b node) node {
	if a > b {
		a, b = b, a
	}
	if a == empty || a == b {
		return b
	}
	if result, ok := f.cache.lookup(b, uint32(a), opUnion); ok {
		return result
	}
	as, bs, height := f.edges(a), f.edges(b), len(f.stack)
	f.cache.work += int64(len(as) + len(bs))
	isA, isB := true, true // near a fixpoint the result is mostly an operand
	for len(as) > 0 && len(bs) > 0 {
		e := as[0]
		switch other := bs[0]; {
		case e.code < other.code:
			as, isB = as[1:], false
		case e.code > other.code:
			e, bs, isA = other, bs[1:], false
		default:
			if e.child != other.child {
				e.child = f.union(e.child, other.child)
				isA, isB = isA && e.child == as[0].child, isB && e.child == other.child
			}
			as, bs = as[1:], bs[1:]
		}
		f.stack = append(f.stack, e)
	}
	result := a
	switch {
	case isA && len(bs) == 0:
	case isB && len(as) == 0:
		result = b
	default:
		f.stack = append(append(f.stack, as...), bs...)
		result = f.make(height)
	}
	f.stack = f.stack[:height]
	return f.cache.store(b, uint32(a), opUnion, result, f.nodes)
}

// magnitude returns the binary logarithm of the number of paths from a node that is not empty.
func (f *forest) magnitude(n node) float64 {
	if n == whole {
		return 0
	}
	bits, ok := f.cache.lookup(n, 0, opMagnitude)
	if !ok {
		sum := math.Inf(-1)
		for _, e := range f.edges(n) {
			sum = logSum(sum, f.magnitude(e.child))
		}
		bits = f.cache.store(n, 0, opMagnitude, node(math.Float32bits(float32(sum))), f.nodes)
	}
	return float64(math.Float32frombits(uint32(bits)))
}

// logSum adds two numbers that are given by their binary logarithms.
func logSum(a, b float64) float64 {
	if a, b = max(a, b), min(a, b); math.IsInf(b, -1) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}
