package lsp

import (
	"context"
	"errors"
	"time"

	"github.com/symabs/symabs/internal/xref"
)

const (
	// patience is how long a question may wait for its answer. By then the user has moved on.
	patience = 5 * time.Second

	// indexTime bounds the index of a model. It outlasts its question, for the sake of the next.
	indexTime = time.Minute
)

// A question is a request about one word of a document.
type question struct {
	client
	view view
	draft
	word word
	ctx  context.Context // ends with the patience
}

// ask gives the answer, or nil if that takes too long.
func (q *question) ask(ctx context.Context, answer func(*question) any) (any, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	q.ctx = ctx
	select {
	case q.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, nil
	}
	result, err := await(ctx, q.client, func() any {
		defer func() { <-q.turn }()
		return answer(q)
	})
	if errors.Is(err, errLate) {
		return nil, nil
	}
	return result, err
}

var errLate = errors.New("the work takes too long")

// await runs work under a guard, and leaves it behind if the context ends first.
func await[T any](ctx context.Context, c client, work func() T) (none T, err error) {
	var result T
	done := make(chan error, 1)
	go func() { done <- c.guard(func() { result = work() }) }()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, errLate
	}
}

// An analysis is what is known of some inputs, which serves until they change.
type analysis struct {
	inputs inputs
	index  *xref.Index

	laidOut  bool // a hover has tried to fill in inferred
	inferred map[xref.Pos]storage
}

func (q *question) analysis() *analysis {
	if in := q.view.inputs(q.draft); q.last == nil || !q.last.inputs.equal(in) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(q.ctx), indexTime)
		defer cancel()
		q.last = &analysis{inputs: in, index: xref.Build(ctx, in)}
	}
	return q.last
}

func (q *question) definition() any {
	index := q.analysis().index
	sym := index.Names[q.word.pos]
	if sym == nil || sym.Pos == (xref.Pos{}) {
		return nil
	}
	if d, open := q.view[sym.Pos.File]; open {
		return location{d.uri, d.text.spanAt(sym.Pos)}
	}
	return location{fileURI(sym.Pos.File), spanIn(index.Line(sym.Pos), sym.Pos)}
}
