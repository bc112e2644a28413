package report

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A Queue takes results in any order and hands them on in the order of their properties.
type Queue struct {
	properties []*frontend.Property
	emit       func(verdict.Result)
	waiting    map[*frontend.Property]verdict.Result
	emitted    []verdict.Result
}

// NewQueue returns a queue that calls emit at most once for each property.
func NewQueue(properties []*frontend.Property, emit func(verdict.Result)) *Queue {
	return &Queue{properties: properties, emit: emit, waiting: map[*frontend.Property]verdict.Result{}}
}

// Add takes a result, and hands on all that no longer wait for an earlier one.
func (q *Queue) Add(r verdict.Result) {
	q.waiting[r.Property] = r
	for len(q.properties) > 0 {
		next, ok := q.waiting[q.properties[0]]
		if !ok {
			return
		}
		q.properties, q.emitted = q.properties[1:], append(q.emitted, next)
		q.emit(next)
	}
}

// Close ends the wait. A property with no result is inconclusive for the given reason, unless it
// was refused. Close returns all the results.
func (q *Queue) Close(reason string) []verdict.Result {
	for len(q.properties) > 0 {
		r := verdict.Result{Property: q.properties[0], Verdict: verdict.Inconclusive, Reason: reason}
		if refusal := r.Property.Refused; refusal != nil {
			r.Verdict, r.Reason = verdict.Unsupported, refusal.Message
		}
		q.Add(r)
	}
	return q.emitted
}

// Flush ends the wait, and hands on only the results that there are.
func (q *Queue) Flush() {
	for _, property := range q.properties {
		if r, ok := q.waiting[property]; ok {
			q.emit(r)
		}
	}
	q.properties = nil
}
