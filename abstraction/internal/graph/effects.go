package graph

// This file bounds what an edge's code reads and writes, to tell which hidden values it needs.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// effects bound, from above, what some code may do in any state.
type effects struct {
	reads  cellSet // for the values that they had before the code
	writes cellSet
	kills  cellSet // are written for certain, so this one is a bound from below
	clocks cellSet // those that it tests, sets or measures
	risky  bool    // it may fault

	values  map[*frontend.Var]interval // of the parameters and loop variables that never change
	aliases map[*frontend.Var][]spot   // of the reference parameters
	exits   []cellSet                  // the kills at each return of the current function
	rounds  int                        // of loops, followed one by one
}

// A spot is where a place may begin.
type spot struct {
	v      *frontend.Var
	offset int
}

func effectsOf(code ...*frontend.Expr) *effects {
	fx := &effects{
		reads: cellSet{}, writes: cellSet{}, kills: cellSet{}, clocks: cellSet{},
		values: map[*frontend.Var]interval{}, aliases: map[*frontend.Var][]spot{},
	}
	for _, e := range code {
		if e != nil {
			fx.eval(e)
		}
	}
	return fx
}

// covered returns the cells, or the channels, that a place may consist of, and whether it is
// certain to be just these: no fault, no choice and no side effect.
func covered(place *frontend.Expr) (cells cellSet, certain bool) {
	fx := effectsOf()
	spots := fx.place(place)
	cells = cellSet{}
	for _, s := range spots {
		for i := 0; s.v.Storage <= frontend.Channels && i < place.Type.Size; i++ {
			cells[s.v.Base+s.offset+i] = true
		}
	}
	return cells, len(spots) == 1 && !fx.risky && len(fx.writes) == 0
}

// eval bounds each scalar of a value. A void call has one, which means nothing.
func (fx *effects) eval(e *frontend.Expr) []interval {
	switch e.Op {
	case frontend.OpVar, frontend.OpIndex, frontend.OpField:
		return fx.read(fx.place(e), e.Type)
	case frontend.OpCond:
		fx.eval(e.Args[0])
		var result, other []interval
		fx.either(func() { result = fx.eval(e.Args[1]) }, func() { other = fx.eval(e.Args[2]) })
		for i := range result {
			result[i] = result[i].join(other[i])
		}
		return result
	case frontend.OpList:
		var result []interval
		for _, arg := range e.Args {
			result = append(result, fx.eval(arg)...)
		}
		return result
	case frontend.OpCall:
		fx.call(e)
		return rangesOf(e.Func.Result)
	case frontend.OpAssign, frontend.OpPostfix:
		return fx.assign(e)
	case frontend.OpSetClock:
		fx.eval(e.Args[0])
		value := fx.eval(e.Args[1])
		fx.risky = fx.risky || value[0].lo < 0
		return value
	}
	return []interval{fx.scalar(e)}
}

func (fx *effects) scalar(e *frontend.Expr) interval {
	switch e.Op {
	case frontend.OpConst:
		return exactly(e.Value)
	case frontend.OpAt, frontend.OpDeadlock:
		return truth
	case frontend.OpFault:
		fx.risky = true
		return truth
	case frontend.OpNot:
		fx.eval(e.Args[0])
		return truth
	case frontend.OpAnd, frontend.OpOr:
		fx.eval(e.Args[0])
		fx.maybe(func() {
			for _, arg := range e.Args[1:] {
				fx.eval(arg)
			}
		})
		return truth
	case frontend.OpNeg:
		return fx.apply(frontend.OpSub, exactly(0), fx.eval(e.Args[0])[0])
	}
	result := fx.eval(e.Args[0])[0]
	for _, arg := range e.Args[1:] {
		result = fx.apply(e.Op, result, fx.eval(arg)[0])
	}
	return result
}

func (fx *effects) apply(op frontend.Op, a, b interval) interval {
	result, safe := apply(op, a, b)
	fx.risky = fx.risky || !safe
	return result
}

func rangesOf(t *frontend.Type) []interval {
	ranges := make([]interval, max(t.Size, 1))
	for i := range ranges {
		ranges[i] = rangeOf(t.Leaf(i))
	}
	return ranges
}

// place finds the spots of an expression. A computed value gets a variable of its own.
func (fx *effects) place(e *frontend.Expr) (spots []spot) {
	switch e.Op {
	case frontend.OpVar:
		if e.Var.Storage == frontend.Reference {
			return fx.aliases[e.Var]
		}
		return []spot{{e.Var, 0}}
	case frontend.OpField:
		for _, s := range fx.place(e.Args[0]) {
			spots = append(spots, spot{s.v, s.offset + e.Args[0].Type.Fields[e.Value].Offset})
		}
	case frontend.OpIndex:
		t, arrays, index := e.Args[0].Type, fx.place(e.Args[0]), fx.eval(e.Args[1])[0]
		fx.risky = fx.risky || !index.within(rangeOf(t))
		for _, s := range arrays {
			for i := max(int(index.lo), t.Lo); i <= min(int(index.hi), t.Hi); i++ {
				spots = append(spots, spot{s.v, s.offset + (i-t.Lo)*t.Elem.Size})
			}
		}
	case frontend.OpCond:
		fx.eval(e.Args[0])
		var others []spot
		fx.either(func() { spots = fx.place(e.Args[1]) }, func() { others = fx.place(e.Args[2]) })
		return slices.Concat(spots, others)
	default:
		temporary := &frontend.Var{Type: e.Type, Storage: frontend.Local}
		if value := fx.eval(e); len(value) == 1 {
			fx.values[temporary] = value[0]
		}
		return []spot{{temporary, 0}}
	}
	return spots
}

func (fx *effects) read(spots []spot, t *frontend.Type) []interval {
	result := rangesOf(t)
	for k, s := range spots {
		for i := range t.Size {
			value, known := fx.values[s.v]
			if s.v.Storage == frontend.Constant {
				value = exactly(s.v.Values[s.offset+i])
			} else if !known {
				value = rangeOf(s.v.Type.Leaf(s.offset + i))
			}
			if s.v.Storage == frontend.State && !fx.kills[s.v.Base+s.offset+i] {
				fx.reads[s.v.Base+s.offset+i] = true
			}
			if s.v.Storage == frontend.Clocks {
				fx.clocks[s.v.Base+s.offset+i] = true
			}
			if k > 0 {
				value = value.join(result[i])
			}
			result[i] = value
		}
	}
	return result
}

func (fx *effects) assign(e *frontend.Expr) []interval {
	t, spots, value := e.Args[0].Type, fx.place(e.Args[0]), fx.eval(e.Args[1])
	if e.With != frontend.OpConst {
		value[0] = fx.apply(e.With, fx.read(spots, t)[0], value[0])
	}
	for _, s := range spots {
		fx.fit(value, s.v.Type, s.offset)
		for i := 0; s.v.Storage == frontend.State && i < t.Size; i++ {
			fx.writes[s.v.Base+s.offset+i] = true
			if len(spots) == 1 { // or else it faults, and there is no step
				fx.kills[s.v.Base+s.offset+i] = true
			}
		}
	}
	return effectsOf().read(spots, t)
}

// fit notes the risk in storing a value at an offset into a type.
func (fx *effects) fit(value []interval, t *frontend.Type, offset int) {
	for i, v := range value {
		leaf := t.Leaf(offset + i)
		fx.risky = fx.risky || leaf.Kind == frontend.Int && !v.within(rangeOf(leaf))
	}
}
