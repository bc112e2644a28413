package mdd

// A search mostly waits for memory. So the first results of relations on a node are noted in the
// node, where they come in one fetch with its edges, and only the rest go to the cache. A note is an
// edge from a relation and an operation to the result.

const (
	notes    = 7
	headSize = 1 + notes
)

func (f *forest) notesOf(n node) *[notes]edge {
	return (*[notes]edge)(f.pages[n/pageSize][n%pageSize+1:])
}

func noteCode(r *relation, op operation) uint32 { return r.id*uint32(operations) + uint32(op) }

// recall returns a result that was remembered, if it still is.
func (f *forest) recall(n node, r *relation, op operation) (node, bool) {
	code := noteCode(r, op)
	for _, note := range f.notesOf(n) {
		if note.code == code || note.code == 0 {
			f.cache.work += lookupWork
			return note.child, note.code != 0
		}
	}
	return f.cache.lookup(n, r.id, op)
}

// remember records a result and returns it.
func (f *forest) remember(n node, r *relation, op operation, result node) node {
	all := f.notesOf(n)
	for i := range all {
		if all[i].code == 0 {
			f.cache.work += storeWork
			all[i] = edge{noteCode(r, op), result}
			return result
		}
	}
	return f.cache.store(n, r.id, op, result, f.nodes)
}

// fetch reads the children of a node in a row, so that the waits for them overlap.
func (f *forest) fetch(n node) {
	if edges := f.edges(n); len(edges) > 1 {
		for _, e := range edges {
			f.sink += f.head(e.child).code
		}
	}
}
