package frontend

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/suggest"
)

// A failure is the panic that abandons one declaration, statement, label or property. With no
// message, it follows from an error that has been reported.
type failure struct {
	pos     Pos
	message string
	refused string // if the construct is out of scope and not wrong, the message without its context
	fatal   bool   // a limit on the whole model is reached
}

func at(p syntax.Pos) Pos { return Pos{File: p.Filename, Line: p.Line, Column: p.Column} }

func failf(pos Pos, format string, args ...any) *failure {
	return &failure{pos: pos, message: fmt.Sprintf(format, args...)}
}

func refuse(pos Pos, what string) *failure { return refusal(pos, what+" is not supported") }

func refusal(pos Pos, message string) *failure {
	return &failure{pos: pos, message: message, refused: message}
}

func exhausted(pos Pos, limit int, what string) *failure {
	return &failure{pos: pos, message: fmt.Sprintf("the model is over the limit of %d %s", limit, what), fatal: true}
}

// didYouMean gives the end of a message about a misspelt word, which is empty if nothing is near.
func didYouMean(word string, among []string) string {
	if name, ok := suggest.Nearest(word, among); ok {
		return fmt.Sprintf("; did you mean %q?", name)
	}
	return ""
}

// attempt runs f and returns its failure, if any. It restores the context in either case.
func (r *resolver) attempt(f func()) (failed *failure) {
	saved := r.context
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *failure:
			if failed = p; r.where != "" && p.message != "" && !p.fatal {
				p.message += " (" + r.where + ")"
			}
		default:
			panic(p)
		}
		r.context = saved
	}()
	f()
	return nil
}

// try runs f, reports its failure, and tells whether there was none.
func (r *resolver) try(f func()) bool {
	failed := r.attempt(f)
	if failed == nil {
		return true
	}
	if failed.fatal {
		panic(failed)
	}
	if r.function.defers(failed) {
		return false
	}
	r.failures++
	if r.outranks(failed) {
		r.report(failed.pos, failed.message)
	}
	if len(r.errs) >= limits.Errors && r.survey == nil {
		panic(&failure{fatal: true})
	}
	return false
}

// outranks reports whether a failure deserves a message. Of the refusals of one thing, only the
// first in the text does, so it takes the place of any later one.
func (r *resolver) outranks(failed *failure) bool {
	if failed.refused == "" {
		return true
	}
	pos := failed.pos
	old, known := r.refusals[failed.refused]
	if known && (old.File != pos.File || cmp.Or(old.Line-pos.Line, old.Column-pos.Column) <= 0) {
		return false
	}
	r.errs = slices.DeleteFunc(r.errs, func(e *Error) bool { return known && e.Pos == old })
	r.refusals[failed.refused] = pos
	return true
}

// run is the outermost try, which fatal failures end too.
func (r *resolver) run(f func()) {
	if failed := r.attempt(f); failed != nil {
		r.report(failed.pos, failed.message)
	}
}

func (r *resolver) report(pos Pos, message string) {
	if message != "" {
		r.errs = r.note(r.errs, pos, message)
	}
}

func (r *resolver) reportSyntax(errs []*syntax.Error) {
	for _, e := range errs {
		r.report(at(e.Pos), e.Message)
	}
}

func (r *resolver) warn(pos Pos, message string) {
	r.model.Warnings = r.note(r.model.Warnings, pos, message)
}

// note adds a message unless its place has one, as it will in each instance of a template.
func (r *resolver) note(list []*Error, pos Pos, message string) []*Error {
	if len(list) >= limits.Errors || slices.ContainsFunc(list, func(e *Error) bool { return e.Pos == pos }) {
		return list
	}
	return append(list, r.newError(pos, message))
}

func (r *resolver) newError(pos Pos, message string) *Error {
	return &Error{Pos: pos, Message: message, Source: r.model.SourceLine(pos)}
}

// sorted puts the messages of each file in the order of its text.
func sorted(list []*Error) Errors {
	rank := map[string]int{}
	for i, e := range slices.Backward(list) {
		rank[e.Pos.File] = i
	}
	slices.SortStableFunc(list, func(a, b *Error) int {
		return cmp.Or(rank[a.Pos.File]-rank[b.Pos.File], a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return list
}
