// Package syntax parses Uppaal's text language and what .mas adds to it. It binds no names.
//
// One participle grammar serves whole files and the labels inside XML. It never backtracks: a
// production that has taken a token is committed. Expressions, initialisers and formulas enter it
// through participle's Parseable hook and are read by precedence climbing.
package syntax

import "github.com/alecthomas/participle/v2/lexer"

// A Pos is a place in a file.
type Pos = lexer.Position

// An Item is one top-level item. Exactly one field is set.
type Item struct {
	Pos         Pos
	Template    *Template    `parser:"  'process':Keyword @@"`
	System      *System      `parser:"| 'system':Keyword @@ ';'"`
	Property    *Property    `parser:"| 'property':Keyword @@ ';'"`
	Fairness    *Fairness    `parser:"| 'fairness':Keyword @@ ';'"`
	Observe     *Observe     `parser:"| 'observe':Keyword @@ ';'"`
	Initially   *Expr        `parser:"| 'initially':Keyword @@ ';'"`
	Abstraction *Abstraction `parser:"| 'abstraction':Keyword @@"`
	Priorities  []*Channels  `parser:"| (?= 'chan' 'priority' Ident) 'chan' 'priority' @@ ('<' @@)* ';'"`
	Instance    *Instance    `parser:"| (?= Ident ('=' | ':=' | '(')) @@"`
	Decl        *Decl        `parser:"| @@"`
}

// A Name is an identifier.
type Name struct {
	Pos  Pos
	Text string `parser:"@Ident"`
}

// A Decl declares a function, or else variables or type names. After an Enum there may be none.
type Decl struct {
	Typedef bool          `parser:"@'typedef'?"`
	Type    *Type         `parser:"@@"`
	Vars    []*Declarator `parser:"( ';':Keyword | (?! Ident '(') @@ (',' @@)* ';'"`
	Func    *Func         `parser:"| @@ )"`
}

// A Type is a type without its array dimensions.
type Type struct {
	Tokens   Tokens
	Pos      Pos
	Prefixes []string `parser:"@('const' | 'meta' | 'urgent' | 'broadcast')*"`
	Int      bool     `parser:"( @'int'"`
	Lo       *Expr    `parser:"  ('[' @@"`
	Hi       *Expr    `parser:"   ',' @@ ']')?"`
	Scalar   *Expr    `parser:"| 'scalar' '[' @@ ']'"`
	Fields   []*Decl  `parser:"| 'struct' '{' @@ @@* '}'"`
	Enum     *Enum    `parser:"| @@"`
	Name     string   `parser:"| @('bool' | 'chan' | 'clock' | 'void' | Ident) )"`
}

// A Declarator is a declared name with its dimensions and its initialiser.
type Declarator struct {
	Name Name   `parser:"@@"`
	Dims []*Dim `parser:"@@*"`
	Init *Init  `parser:"(('=' | ':=') @@)?"`
}

// A Dim is one dimension of an array. A Size that is a name may turn out to be a type.
type Dim struct {
	Type *Type `parser:"'[' ( (?= TypeWord) @@"`
	Size *Expr `parser:"    | @@ ) ']'"`
}

// A Func is a function after its result type.
type Func struct {
	Name   Name   `parser:"@@"`
	Params Params `parser:"'(' @@? ')'"`
	Body   *Block `parser:"@@"`
}

// Params is the parameter list of a function, a template or an instantiation.
type Params struct {
	List []*Param `parser:"@@ (',' @@)*"`
}

// A Param is one parameter.
type Param struct {
	Type *Type  `parser:"@@"`
	Ref  bool   `parser:"@'&'?"`
	Name Name   `parser:"@@"`
	Dims []*Dim `parser:"@@*"`
}

// A Block is a list of statements in braces.
type Block struct {
	Pos   Pos
	Stmts []*Stmt `parser:"'{' @@* '}'"`
}

// A Stmt is a statement or a local declaration.
type Stmt struct {
	Pos    Pos
	Block  *Block     `parser:"  @@"`
	If     *If        `parser:"| 'if' @@"`
	While  *While     `parser:"| 'while' @@"`
	Do     *Do        `parser:"| 'do' @@"`
	For    *For       `parser:"| 'for' @@"`
	Return bool       `parser:"| @'return'"`
	Result *Expr      `parser:"  @@? ';'"`
	Assert *Assertion `parser:"| @@"`
	Simple *Simple    `parser:"| @@"`
}

// A Simple is a statement with no other in it. The empty one sets no field.
type Simple struct {
	Decl  *Decl `parser:"  (?= TypeWord | Ident (Ident | '{')) @@"`
	Exprs *List `parser:"| @@? ';'"`
}

// An If is a conditional statement.
type If struct {
	Cond *List `parser:"'(' @@ ')'"`
	Then *Stmt `parser:"@@"`
	Else *Stmt `parser:"('else' @@)?"`
}

// A While is a loop that tests first.
type While struct {
	Cond *List `parser:"'(' @@ ')'"`
	Body *Stmt `parser:"@@"`
}

// A Do is a loop that tests last.
type Do struct {
	Body *Stmt `parser:"@@"`
	Cond *List `parser:"'while' '(' @@ ')' ';'"`
}

// A For is a loop over a type if Over is set, and else C's loop.
type For struct {
	Over *Binder `parser:"'(' ( (?= Ident ':') @@"`
	Init *List   `parser:"    | @@? ';'"`
	Cond *List   `parser:"      @@? ';'"`
	Step *List   `parser:"      @@? ) ')'"`
	Body *Stmt   `parser:"@@"`
}

// A Binder names each value of a type in turn.
type Binder struct {
	Name Name  `parser:"@@"`
	Type *Type `parser:"':' @@"`
}

// A List is expressions with commas between them.
type List struct {
	Tokens Tokens
	Exprs  []*Expr `parser:"@@ (',' @@)*"`
}

// A Template is an agent graph with parameters.
type Template struct {
	Name      Name        `parser:"@@"`
	Params    Params      `parser:"('(' @@? ')')? '{'"`
	Decls     []*Decl     `parser:"((?! 'state' | 'init' | 'trans') @@)*"`
	Locations []*Location `parser:"'state' @@ (',' @@)* ';'"`
	Marks     []*Mark     `parser:"@@*"`
	Init      Name        `parser:"'init' @@ ';'"`
	Edges     []*Edge     `parser:"('trans' @@ (',' @@)* ';')? '}'"`

	Where  string   // what a message should add to its position; XML only
	Errors []*Error // they matter only if the system uses the template
}

// A Location is a node of a template.
type Location struct {
	Name      Name    `parser:"@@"`
	Invariant *List   `parser:"('{' @@?"`
	Rate      []*Expr `parser:" (';' @@ (':' @@)?)? '}')?"`

	Alias string // what Uppaal calls it, if it has no name
	Where string

	Point, NamePoint, InvariantPoint *Point
}

// A Point is a place on the editor's canvas.
type Point struct{ X, Y int }

// EdgePoints are the places of an edge's labels.
type EdgePoints struct{ Select, Guard, Sync, Update *Point }

// A Mark makes locations committed or urgent, or declares branchpoints.
type Mark struct {
	Kind  string `parser:"@('commit' | 'urgent' | 'branchpoint')"`
	Names []Name `parser:"@@ (',' @@)* ';'"`
}

// An Edge is a transition. With no From, it starts where the edge before it does. That it is
// uncontrollable (-u->) matters only in games.
type Edge struct {
	Pos    Pos
	From   *Name    `parser:"@@?"`
	To     Name     `parser:"('->' | '-u->') @@ '{'"`
	Select *Selects `parser:"('select' @@ ';')?"`
	Guard  *List    `parser:"('guard' @@ ';')?"`
	Sync   *Sync    `parser:"('sync' @@ ';')?"`
	Update *List    `parser:"('assign' @@ ';')?"`
	Weight *Expr    `parser:"('probability' @@ ';')? '}'"`

	Where  string
	Nails  []Point
	Points EdgePoints
}

// Selects is the select label of an edge.
type Selects struct {
	Tokens  Tokens
	Binders []*Binder `parser:"@@ (',' @@)*"`
}

// A Sync is the synchronisation label of an edge.
type Sync struct {
	Tokens  Tokens
	Channel *Expr `parser:"@@"`
	Sends   bool  `parser:"(@'!' | '?')"`
}

// An Instance gives arguments to a template, or to another Instance.
type Instance struct {
	Name   Name   `parser:"@@"`
	Params Params `parser:"('(' @@? ')')?"`
	Of     Name   `parser:"('=' | ':=') @@"`
	Args   List   `parser:"'(' @@? ')' ';'"`
}

// A System is the system line, in levels of rising priority.
type System struct {
	Levels []*Level `parser:"@@ ('<' @@)*"`
}

// A Level is the processes of one priority.
type Level struct {
	Names []Name `parser:"@@ (',' @@)*"`
}

// Channels is the channels of one priority.
type Channels struct {
	List []*Operand `parser:"@@ (',' @@)*"`
}

// A Property is a named formula.
type Property struct {
	Pos     Pos
	Name    string   `parser:"@(Ident | Keyword | TypeWord) ':'"`
	Formula *Formula `parser:"@@"`
}

// A Fairness is a constraint or some weakly fair agents, once for each value of its Heads.
type Fairness struct {
	Heads      []*Binder `parser:"((?= 'each' '(' Ident ':') 'each' '(' @@ ')')*"`
	Weak       *Weak     `parser:"( @@"`
	Constraint *Expr     `parser:"| @@ )"`
}

// An Observe adds to what some agents see.
type Observe struct {
	Owner  Owner    `parser:"@@ ':'"`
	Sights []*Sight `parser:"@@ (',' @@)*"`
}

// A Sight is a variable, a part of one or an agent, once for each value of its Heads.
type Sight struct {
	Heads []*Binder `parser:"((?= 'each' '(' Ident ':') 'each' '(' @@ ')')*"`
	What  *Expr     `parser:"@@"`
}

// An Abstraction is a named list of things to hide.
type Abstraction struct {
	Name  Name    `parser:"@@"`
	Hides []*Hide `parser:"'{' @@* '}'"`
}

// A Hide removes variables, merges them or fuses locations, once for each value of its Heads.
type Hide struct {
	Pos     Pos
	Heads   []*Binder `parser:"('forall' '(' @@ ')')*"`
	Fuse    *Fuse     `parser:"( 'fuse' @@"`
	Removed *List     `parser:"| ( 'remove' @@"`
	Merged  *List     `parser:"  | 'merge' @@"`
	Into    *Merge    `parser:"    'into' @@ )"`
	Scope   *List     `parser:"  ('at' @@)? ) ';'"`
}

// A Fuse makes one location of several.
type Fuse struct {
	Parts *List `parser:"@@"`
	Name  Name  `parser:"'into' @@"`
}

// A Merge defines a merged variable.
type Merge struct {
	Type  *Type `parser:"@@"`
	Name  Name  `parser:"@@"`
	Value *List `parser:"'=' @@"`
}

// Tokens is what a production was parsed from.
type Tokens = []lexer.Token
