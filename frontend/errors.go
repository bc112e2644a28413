package frontend

import "fmt"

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
}

// Error gives file:line:column: message.
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }
