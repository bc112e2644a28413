package frontend

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

var binaryOps = map[string]Op{
	"+": OpAdd, "-": OpSub, "*": OpMul, "/": OpDiv, "%": OpMod, "**": OpPow, "<<": OpShl, ">>": OpShr,
	"<?": OpMin, ">?": OpMax, "&": OpBitAnd, "|": OpBitOr, "^": OpBitXor, "xor": OpXor,
	"==": OpEq, "!=": OpNe, "<": OpLt, "<=": OpLe, ">": OpGt, ">=": OpGe,
}

// expr resolves an expression of any type.
func (r *resolver) expr(e *syntax.Expr) *Expr {
	if r.survey != nil {
		defer r.salvage(e, r.context)
	}
	pos := r.visit(e)
	switch e.Kind {
	case syntax.Number:
		return constant(pos, intType, e.Value)
	case syntax.Bool:
		return constant(pos, boolType, e.Value)
	case syntax.String:
		return r.string(pos, e.Op)
	case syntax.Ident:
		return r.identifier(pos, e.Op)
	case syntax.Index:
		return r.index(e)
	case syntax.Dot:
		return r.dot(e)
	case syntax.Call:
		return r.call(e)
	case syntax.Prefix, syntax.Postfix:
		return r.unary(e)
	case syntax.Binary:
		return r.binary(e)
	case syntax.Assign:
		return r.assignment(e)
	case syntax.Cond:
		return r.conditional(e)
	case syntax.Quantifier:
		return r.quantifier(e)
	case syntax.Refused:
		panic(refuse(pos, e.Op))
	}
	panic(failf(pos, "%s makes a formula, which cannot stand where a value is needed", e.Op))
}

// visit does what is due for each node, of an expression or a formula, and gives its position.
func (r *resolver) visit(e *syntax.Expr) Pos {
	pos := at(e.Pos)
	r.survey.reach(e)
	r.spend(pos, 1)
	if e.Disputed {
		word := map[string]string{"!": "not", "&&": "and", "||": "or", "imply": "imply"}[e.Op]
		r.warn(pos, `Uppaal 4.0 bound this "`+word+`" more loosely, which gives another meaning; add parentheses to say which is meant`)
	}
	return pos
}

// string gives the constant that stands for a text.
func (r *resolver) string(pos Pos, text string) *Expr {
	if _, ok := r.strings[text]; !ok {
		r.strings[text] = len(r.strings)
	}
	return constant(pos, stringType, r.strings[text])
}

// scalar resolves an integer or a boolean.
func (r *resolver) scalar(e *syntax.Expr) *Expr {
	value := r.expr(e)
	mustNotBeClock(value)
	if !isScalar(value.Type) || value.Type == stringType {
		panic(failf(at(e.Start()), "expected an integer or a boolean but found %s", describe(value.Type)))
	}
	return value
}

// valueOf resolves an expression or an initialiser that can be copied into a t.
func (r *resolver) valueOf(e *syntax.Expr, t *Type) *Expr {
	if e.Kind == syntax.Table {
		e = r.expand(e)
	}
	if e.Kind == syntax.Braces {
		list := &Expr{Op: OpList, Pos: r.visit(e), Type: t}
		for i, arg := range r.parts(e, t) {
			list.Args = append(list.Args, r.valueOf(arg, part(t, i)))
		}
		return list
	}
	value := r.expectedConstant(e, t)
	if value == nil {
		value = r.expr(e)
	}
	mustNotBeClock(value)
	r.mustBeAlike(e, t, value.Type, copyable)
	return value
}

func (r *resolver) mustBeAlike(e *syntax.Expr, want, got *Type, how likeness) {
	pos := at(e.Start())
	if inner := element(want); want != got && inner.Kind == Struct {
		r.spend(pos, inner.Size/16) // for the comparison
	}
	switch {
	case alike(want, got, how):
		r.checkEnums(e, want, got)
	case how == swappable && alike(want, got, referable):
		panic(failf(pos, "this array must have the same first index as the one that it stands for"))
	default:
		panic(failf(pos, "expected %s but found %s", describe(want), describe(got)))
	}
}

func (r *resolver) identifier(pos Pos, name string) *Expr {
	r.sawName(pos, name)
	if sym := r.lookup(name); sym != nil {
		return r.use(pos, name, sym)
	}
	if merged := r.mergedValue(r.merged, pos, name); merged != nil {
		return merged
	}
	switch {
	case name == "deadlock" && r.observing:
		return &Expr{Op: OpDeadlock, Pos: pos, Type: boolType}
	case name == "deadlock":
		panic(failf(pos, "deadlock can be tested only in a property or a fairness constraint"))
	case name == "break", name == "continue":
		panic(failf(pos, "the language has no %s", name))
	case r.processes[name] != nil && r.query:
		panic(failf(pos, "%q is a process; name one of its locations or variables after a dot", name))
	case r.processes[name] != nil:
		panic(failf(pos, "%q is a process, and only a property can look into one; share a global variable instead", name))
	}
	panic(failf(pos, "no variable %q%s", name, r.unknownHint(name)))
}

func (r *resolver) unknownHint(name string) string {
	known := r.scope.visible(nil, func(s *symbol) bool { return s.value != nil || s.unusable != "" })
	if r.query {
		processes := slices.Sorted(maps.Keys(r.families))
		for _, p := range processes {
			if f := r.families[p]; len(f.members) > 0 && f.members[0].has(name) {
				return `; did you mean "` + f.members[0].Name + "." + name + `"?`
			}
		}
		known = append(append(known, processes...), "deadlock")
	}
	return didYouMean(name, append(known, "true", "false"))
}

// use gives the value of a symbol where its name stands.
func (r *resolver) use(pos Pos, name string, sym *symbol) *Expr {
	sym.mustBeSound()
	switch {
	case sym.unusable != "":
		panic(sym.unusable.used(pos, name))
	case sym.isEnum():
		panic(failf(pos, "%q is a type, not a value; its constants stand alone, as in %s", name, sym.typ.Enum.Constants[0]))
	case sym.typ != nil:
		panic(failf(pos, "%q is a type, not a value", name))
	case sym.function != nil:
		panic(failf(pos, "%q is a function; call it with parentheses", name))
	}
	if r.named != nil {
		eachRead(sym.value, func(_ *Expr, v *Var, _ int) { r.named[v] = true })
	}
	if sym.mentions != nil {
		sym.mentions[pos] = true
	}
	value := *sym.value
	value.Pos = pos
	return &value
}

func (r *resolver) index(e *syntax.Expr) *Expr {
	array := r.expr(e.Args[0])
	if array.Type.Kind != Array {
		panic(failf(at(e.Pos), "only an array can be indexed, and this is %s", describe(array.Type)))
	}
	return selection(&Expr{Op: OpIndex, Pos: at(e.Start()), Type: array.Type.Elem, Args: []*Expr{array, r.subscript(e.Args[1], array.Type)}})
}

func (r *resolver) dot(e *syntax.Expr) *Expr {
	if r.namesAgent(e.Args[0]) {
		return r.inAgent(e.Args[0], func(in *instance) *Expr { return r.member(in, e) })
	}
	whole := r.expr(e.Args[0])
	t := whole.Type
	if t.Kind != Struct {
		panic(failf(at(e.Pos), "only a struct has fields, and this is %s", describe(t)))
	}
	r.sawField(t, e)
	i := slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == e.Op })
	if i < 0 {
		panic(r.noField(at(e.Pos), t, e.Op))
	}
	return selection(&Expr{Op: OpField, Pos: at(e.Start()), Type: t.Fields[i].Type, Value: i, Args: []*Expr{whole}})
}

func (r *resolver) noField(pos Pos, t *Type, name string) *failure {
	for _, m := range r.members[t] {
		if m.name == name {
			return m.unusable.used(pos, name)
		}
	}
	return failf(pos, "no field %q in %s%s", name, describe(t), didYouMean(name, fieldNames(t)))
}

func (r *resolver) unary(e *syntax.Expr) *Expr {
	pos, operand := at(e.Start()), r.scalar(e.Args[0])
	switch e.Op {
	case "!":
		return not(pos, operand)
	case "-":
		return negative(pos, operand)
	case "+":
		return operand
	}
	r.write(e.Args[0], true)
	op := OpAssign
	if e.Kind == syntax.Postfix {
		op = OpPostfix
	}
	return &Expr{Op: op, With: binaryOps[e.Op[:1]], Pos: pos, Type: operand.Type, Args: []*Expr{r.asPlace(operand), constant(pos, intType, 1)}}
}

func (r *resolver) binary(e *syntax.Expr) *Expr {
	if comparison := r.compareLocations(e); comparison != nil {
		return comparison
	}
	if comparison := r.compareClock(e); comparison != nil {
		return comparison
	}
	pos := at(e.Pos)
	switch e.Op {
	case "&&":
		return r.junction(pos, OpAnd, e.Args)
	case "||":
		return r.junction(pos, OpOr, e.Args)
	case "imply":
		premise := r.scalar(e.Args[0])
		return junction(pos, OpOr, not(pos, premise), r.unless(isConstant(premise, false), e.Args[1], r.scalar))
	case "+":
		return sum(pos, mapped(e.Args, r.scalar)...)
	case "==", "!=":
		left := r.expr(e.Args[0])
		mustNotBeClock(left)
		if left.Type.Kind == Void || holdsChannels(left.Type) {
			panic(failf(pos, "%s cannot be compared", describe(left.Type)))
		}
		right := r.valueOf(e.Args[1], left.Type)
		r.mustBeUnambiguous(e.Args[0], right.Type)
		r.mustLackDoubles(pos, left.Type)
		r.mustLackDoubles(pos, right.Type)
		return binary(pos, binaryOps[e.Op], left, right)
	}
	op, left, right := binaryOps[e.Op], r.scalar(e.Args[0]), r.scalar(e.Args[1])
	if op >= OpLt {
		r.mustBeUnambiguous(e.Args[0], right.Type)
		r.checkEnums(e.Args[1], left.Type, right.Type)
	}
	return binary(pos, op, left, right)
}

func (r *resolver) junction(pos Pos, op Op, args []*syntax.Expr) *Expr {
	operands := make([]*Expr, len(args))
	decided := false
	for i, arg := range args {
		operands[i] = r.unless(decided, arg, r.scalar)
		decided = decided || isConstant(operands[i], op == OpOr)
	}
	return junction(pos, op, operands...)
}

// unless resolves an operand that is never evaluated if cut is set.
func (r *resolver) unless(cut bool, e *syntax.Expr, resolve func(*syntax.Expr) *Expr) *Expr {
	saved := r.mayBeCut
	r.mayBeCut = saved || cut
	value := resolve(e)
	r.mayBeCut = saved
	return value
}

func (r *resolver) conditional(e *syntax.Expr) *Expr {
	if e.LooksAssigned() {
		r.warn(at(e.Args[2].Pos), `this assigns only when the condition before "?" is false; write (c ? x : y) `+e.Args[2].Op+` e to assign either variable`)
	}
	cond := r.scalar(e.Args[0])
	then := r.unless(isConstant(cond, false), e.Args[1], r.expr)
	otherwise := r.unless(isConstant(cond, true), e.Args[2], r.expr)
	if holdsClocks(then.Type) != holdsClocks(otherwise.Type) {
		mustNotBeClock(then)
		mustNotBeClock(otherwise)
	}
	if !alike(otherwise.Type, then.Type, swappable) {
		r.mustBeAlike(e.Args[2], then.Type, otherwise.Type, swappable)
	}
	r.checkEnums(e.Args[2], then.Type, otherwise.Type)
	if cond.Op != OpConst && then.Type.Kind != otherwise.Type.Kind && cmp.Or(firstTest(then), firstTest(otherwise)) != nil {
		then, otherwise = asBool(then), asBool(otherwise) // only the truth of c ? x < 3 : 1 can be asked for
	}
	return conditional(at(e.Start()), cond, then, otherwise)
}

func (r *resolver) assignment(e *syntax.Expr) *Expr {
	if r.pure != "" && e.Op == "=" {
		panic(r.cannotAssign(e))
	}
	if r.pure == "" && r.setsClock(e) {
		sets := r.setClocks(e)
		if len(sets) > 1 {
			panic(misused(sets[1], "is set in a chain of assignments inside an expression; set each clock on its own"))
		}
		return sets[0]
	}
	with := binaryOps[strings.TrimSuffix(e.Op, "=")] // OpConst for "="
	var target *Expr
	if with == OpConst {
		target = r.expr(e.Args[0])
	} else {
		target = r.scalar(e.Args[0])
	}
	if holdsChannels(target.Type) {
		panic(failf(at(e.Start()), "a channel cannot be assigned"))
	}
	mustNotBeClock(target)
	if e.Op == "=" {
		r.suspectAssignment(e)
	}
	r.write(e.Args[0], true)
	return &Expr{Op: OpAssign, With: with, Pos: at(e.Start()), Type: target.Type, Args: []*Expr{r.asPlace(target), r.valueOf(e.Args[1], target.Type)}}
}

func (r *resolver) quantifier(e *syntax.Expr) *Expr {
	var operands []*Expr
	r.forEach(e, func() { operands = append(operands, r.scalar(e.Args[0])) })
	switch pos := at(e.Pos); e.Op {
	case "forall":
		return junction(pos, OpAnd, operands...)
	case "exists":
		return junction(pos, OpOr, operands...)
	default:
		return sum(pos, operands...)
	}
}

// forEach calls body with the name of a quantifier bound to each of its values.
func (r *resolver) forEach(quantifier *syntax.Expr, body func()) {
	r.eachValue(at(quantifier.Pos), quantifier.Op, quantifier.Binder, func(*symbol) {
		r.mayBeCut = true
		body()
	})
}

// eachValue calls body with a name that stands for each value of its type in turn.
func (r *resolver) eachValue(pos Pos, word string, b *syntax.Binder, body func(*symbol)) {
	saved := r.context
	t := r.domain(b.Type)
	if r.copies *= count(t); r.copies > limits.Expansion {
		panic(failf(pos, "this %s, with those around it, has more values than the limit of %d", word, limits.Expansion))
	}
	r.push()
	sym := &symbol{value: constant(pos, t, 0), readOnly: true}
	r.define(b.Name, sym)
	r.notedBinder(b.Name, t)
	for value := t.Lo; value <= t.Hi; value++ {
		sym.value.Value = value // each use takes a copy
		body(sym)
	}
	r.context = saved
}
