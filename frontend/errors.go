package frontend

import (
	"fmt"
	"strings"
)

// A Pos is a place in a file. Lines and columns count from 1, and columns count characters.
type Pos struct {
	File         string
	Line, Column int
}

// String gives file:line:column.
func (p Pos) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// An Error is a message about a place in the input.
type Error struct {
	Pos     Pos
	Message string
	Source  string // the line that Pos is in
}

// Error gives file:line:column: message.
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Errors is what one run found wrong with the input, in the order of the text.
type Errors []*Error

// Error gives one line for each error.
func (list Errors) Error() string {
	return strings.Join(mapped(list, (*Error).Error), "\n")
}

// Unwrap lets errors.As find the first *Error.
func (list Errors) Unwrap() []error {
	return mapped(list, func(e *Error) error { return e })
}
