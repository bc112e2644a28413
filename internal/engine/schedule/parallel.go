package schedule

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A crew does numbered jobs, in their order, on the cores that it finds free.
type crew struct {
	jobs  int
	do    func(job int)
	next  atomic.Int32
	left  sync.WaitGroup
	cause atomic.Pointer[string] // of a panic
}

// hire starts up to so many helpers. The caller is one more, once it calls finish.
func hire(helpers, jobs int, do func(job int)) *crew {
	c := &crew{jobs: jobs, do: do}
	c.left.Add(jobs)
	for range min(helpers, runtime.GOMAXPROCS(0)-1) {
		go c.work()
	}
	return c
}

func (c *crew) work() {
	for job := int(c.next.Add(1)) - 1; job < c.jobs; job = int(c.next.Add(1)) - 1 {
		c.run(job)
	}
}

func (c *crew) run(job int) {
	defer c.left.Done()
	defer func() {
		if cause := recover(); cause != nil {
			c.cause.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
		}
	}()
	c.do(job)
}

// finish returns when all jobs are done, and panics if one did. It does not wait for a helper that
// has found no core.
func (c *crew) finish() {
	c.work()
	c.left.Wait()
	if cause := c.cause.Swap(nil); cause != nil {
		panic(*cause)
	}
}

// Parallel calls do with each number below n, on all cores if that is worthwhile.
func Parallel(n int, worthwhile bool, do func(i int)) {
	helpers := 0
	if worthwhile {
		helpers = n - 1
	}
	hire(helpers, n, do).finish()
}
