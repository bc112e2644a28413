package mdd

import "github.com/symabs/symabs/internal/table"

// An operation tells the entries of the cache apart.
type operation uint32

const (
	opUnion operation = iota + 1
	opFire
	opClose
	opValues
	opSomewhere
	opPasses
	opMagnitude
	operations
)

const (
	lookupWork = 4
	storeWork  = 12
	stepWork   = 16 // of a step of recursion on bits
)

type entry struct {
	node    node
	operand uint32
	op      operation
	result  node
}

// A cache remembers results until others overwrite them.
type cache struct {
	entries []entry
	spread  uint64 // slots for each number of a node, so that few nodes can fill a large cache
	misses  int64
	growAt  int64
	work    int64 // of the operations, in the time that it takes to pass an edge
}

func newCache() cache {
	const firstEntries = 1 << 12
	return cache{entries: make([]entry, firstEntries), spread: 1, growAt: firstEntries}
}

// slot keeps the entries of a node near each other, and near those of the nodes of its age. An
// operation mostly works on few ages, so this waits far less for memory than a plain hash would.
func (c *cache) slot(n node, operand uint32, op operation) *entry {
	h := (uint64(op)<<32 | uint64(operand)) * 0x9E3779B97F4A7C15
	return &c.entries[(h>>48+uint64(n)*c.spread)&uint64(len(c.entries)-1)]
}

func (c *cache) lookup(n node, operand uint32, op operation) (node, bool) {
	c.work += lookupWork
	e := c.slot(n, operand, op)
	return e.result, e.node == n && e.operand == operand && e.op == op
}

// store records a result and returns it.
func (c *cache) store(n node, operand uint32, op operation, result node, nodes int) node {
	*c.slot(n, operand, op) = entry{n, operand, op, result}
	c.work += storeWork
	if c.misses++; c.misses >= c.growAt {
		c.grow(nodes)
	}
	return result
}

// grow doubles the cache once misses have overwritten it. The further it has outgrown the nodes,
// the more misses that takes.
func (c *cache) grow(nodes int) {
	old := c.entries
	c.entries = table.New[entry](2 * len(old))
	c.spread = uint64(len(c.entries)/(2*nodes+1)) | 1
	for _, e := range old {
		if e.op != 0 {
			*c.slot(e.node, e.operand, e.op) = e
		}
	}
	table.Free(old)
	entries := int64(len(c.entries))
	c.growAt = c.misses + entries*(1+entries/int64(4*nodes+1<<16))/2
}
