package frontend

import "strconv"

// A Kind is the shape of a Type.
type Kind uint8

// The kinds of type.
const (
	Void Kind = iota
	Int       // scalar sets and enumerations too
	Bool
	Chan
	Array
	Struct
	Clock
)

// A Type describes a value, which is laid out flat as Size scalars: the elements of an array and
// the fields of a struct follow one another.
type Type struct {
	Kind   Kind
	Lo, Hi int // the values of an Int or Bool; the indices of an Array
	Size   int
	Elem   *Type
	Fields []Field
	Enum   *Enum // the names of Lo to Hi, if they have any
}

// An Enum names the integers from 0 up. All instances of a template share those that it declares.
type Enum struct {
	Name      string // empty if it has none
	Constants []string
}

// Spell returns the name of a value, or its number if it has none. The receiver may be nil.
func (e *Enum) Spell(value int) string {
	if e == nil || value < 0 || value >= len(e.Constants) {
		return strconv.Itoa(value)
	}
	return e.Constants[value]
}

// A Field is a member of a struct.
type Field struct {
	Name   string
	Type   *Type
	Offset int
	Meta   bool // its cells are left out of counts
}

// Leaf returns the type of the scalar at an offset into t.
func (t *Type) Leaf(offset int) *Type {
	for {
		switch t.Kind {
		case Array:
			t, offset = t.Elem, offset%t.Elem.Size
		case Struct:
			i := len(t.Fields) - 1
			for t.Fields[i].Offset > offset {
				i--
			}
			t, offset = t.Fields[i].Type, offset-t.Fields[i].Offset
		default:
			return t
		}
	}
}

// Storage says where a variable's scalars live.
type Storage uint8

// The kinds of storage.
const (
	State     Storage = iota // Model.Cells, from Var.Base on
	Channels                 // Model.Channels, from Var.Base on
	Constant                 // Var.Values
	Selected                 // bound by an edge's select
	Local                    // a function's variable, loop variable or by-value parameter
	Reference                // a function's reference parameter: another name for its argument
	Clocks                   // Model.Clocks, from Var.Base on
)

// A Var is a declared variable. Each agent has its own Vars and Funcs.
type Var struct {
	Name    string // without the agent's name
	Pos     Pos
	Type    *Type
	Storage Storage
	Base    int
	Values  []int
}

// A Func is a function. None calls itself, even through others.
type Func struct {
	Name   string
	Pos    Pos
	Result *Type
	Params []*Var
	Body   *Stmt
}
