package bdd

import (
	"math"
	"runtime"
	"strings"

	"github.com/dalzilio/rudd"
)

// ruddLengthy is the size of a table that may take more than a moment to fill.
const ruddLengthy = 1 << 18

// fixedRudd returns an instance that panics when its nodes run out. rudd offers no other way out
// of an operation: these options make it grow by one node, and then ask for caches so large that
// make refuses them.
func fixedRudd(levels, size int) *rudd.BDD {
	b, err := rudd.New(levels, rudd.Nodesize(size), rudd.Cachesize(size/2),
		rudd.Minfreenodes(100), rudd.Maxnodeincrease(1), rudd.Cacheratio(math.MaxInt64/(size+1)))
	if err != nil {
		panic("bdd: rudd: " + err.Error())
	}
	return b
}

// fills runs an operation, and reports whether the panic of fixedRudd cut it short.
func fills(operation func()) (full bool) {
	defer func() {
		cause := recover()
		if err, ok := cause.(runtime.Error); ok && strings.Contains(err.Error(), "makeslice") {
			full = true
		} else if cause != nil {
			panic(cause)
		}
	}()
	operation()
	return false
}

// attempt runs an operation, which may leave the table full. If the context ends first, a lengthy
// one is left behind; it can do no more than fill the table.
func (l *library) attempt(operation func()) {
	l.checkAbandoned()
	t, ctx := &l.table, l.meter.ctx
	if t.size < ruddLengthy || ctx.Done() == nil {
		t.full = fills(operation) || t.full
		return
	}
	done := make(chan bool, 1)
	go func() { done <- fills(operation) }()
	select {
	case full := <-done:
		t.full = full || t.full
	case <-ctx.Done():
		t.abandoned = ctx.Err()
		l.checkAbandoned()
	}
}

func (l *library) checkAbandoned() {
	if err := l.table.abandoned; err != nil {
		panic(interrupt{err})
	}
}
