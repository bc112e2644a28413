package frontend

import (
	"maps"
	"math"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// names is all that a model's names stand for. Processes have a name space of their own.
type names struct {
	globals   *scope
	processes map[string]*process
	families  map[string]*family     // by the names in the system line
	instances map[string][]*instance // by the name of each process that they derive from
	merged    merges                 // the merged variables that stand in for globals
	members   map[*Type][]member     // of each struct that has some left out
	strings   map[string]int         // the number that stands for each
}

// A symbol is what a name stands for. One with no field set failed to be declared.
type symbol struct {
	pos      Pos
	value    *Expr // a constant or a place
	readOnly bool
	typ      *declared
	function *function
	unusable unusable

	// unassigned is set for a template's parameter that is taken for a constant until proved otherwise.
	unassigned *parameterUse
	// mentions collects where the name of a forall head stands for it.
	mentions map[Pos]bool
}

type scope struct {
	outer   *scope
	symbols map[string]*symbol
}

func (s *scope) find(name string) *symbol {
	for ; s != nil; s = s.outer {
		if sym, ok := s.symbols[name]; ok {
			return sym
		}
	}
	return nil
}

// visible lists the names that pass a test, from s out to but without the scope end.
func (s *scope) visible(end *scope, test func(*symbol) bool) []string {
	var all []string
	for ; s != end; s = s.outer {
		for _, name := range slices.Sorted(maps.Keys(s.symbols)) {
			if test(s.symbols[name]) {
				all = append(all, name)
			}
		}
	}
	return all
}

func (r *resolver) push() { r.scope = &scope{outer: r.scope} }
func (r *resolver) pop()  { r.scope = r.scope.outer }

func (r *resolver) define(name syntax.Name, sym *symbol) {
	sym.pos = at(name.Pos)
	if old, ok := r.scope.symbols[name.Text]; ok {
		panic(redeclared(name, old.pos))
	}
	if r.scope.symbols == nil {
		r.scope.symbols = map[string]*symbol{}
	}
	r.scope.symbols[name.Text] = sym
	r.noted(name, sym)
}

func redeclared(name syntax.Name, first Pos) *failure {
	return failf(at(name.Pos), "%q is declared twice; the first is at %s", name.Text, first)
}

// declare defines name as what build gives. If that fails, uses of the name raise no more errors.
func (r *resolver) declare(name syntax.Name, build func() *symbol) {
	sym := &symbol{}
	r.try(func() { sym = build() })
	r.try(func() { r.define(name, sym) })
}

// lookup finds a declared or predefined name, or returns nil.
func (r *resolver) lookup(name string) *symbol {
	sym := r.scope.find(name)
	if sym == nil {
		return predefined(name)
	}
	sym.mustBeSound()
	return sym
}

func (s *symbol) mustBeSound() {
	if s.value == nil && s.typ == nil && s.function == nil && s.unusable == "" {
		panic(&failure{})
	}
}

var predefinedConstants = map[string]int{
	"INT8_MIN": math.MinInt8, "INT8_MAX": math.MaxInt8, "UINT8_MAX": math.MaxUint8,
	"INT16_MIN": math.MinInt16, "INT16_MAX": math.MaxInt16, "UINT16_MAX": math.MaxUint16,
	"INT32_MIN": math.MinInt32, "INT32_MAX": math.MaxInt32,
}

var predefinedTypes = map[string][2]int{
	"int8_t": {math.MinInt8, math.MaxInt8}, "uint8_t": {0, math.MaxUint8},
	"int16_t": {math.MinInt16, math.MaxInt16}, "uint16_t": {0, math.MaxUint16},
	"int32_t": {math.MinInt32, math.MaxInt32},
}

func predefined(name string) *symbol {
	if value, ok := predefinedConstants[name]; ok {
		return &symbol{value: constant(Pos{}, intType, value), readOnly: true}
	}
	if bounds, ok := predefinedTypes[name]; ok {
		return &symbol{typ: &declared{Type: rangeType(bounds[0], bounds[1])}}
	}
	if slices.Contains(predefinedDoubles, name) {
		return &symbol{unusable: double}
	}
	return nil
}
