package frontend

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// An unusable is a kind of value that may be declared but is left out of the model, so that any
// use of it is refused. Its text is the reason.
type unusable string

const (
	double       unusable = "only integers and booleans are supported"
	fieldClock   unusable = "a clock in a struct is not supported"
	localClock   unusable = "a clock that is local to a function is not supported"
	startedClock unusable = "a clock that does not start at 0 is not supported"
	copiedClock  unusable = `a clock can be passed only by reference, with "&"`
)

func (u unusable) isClock() bool { return u != "" && u != double }

func (u unusable) noun() string {
	if u.isClock() {
		return "clock"
	}
	return "double"
}

// standIn is the type of what holds nothing but values of kind u.
func (u unusable) standIn() declared { return declared{Type: boolType, unusable: u} }

func (u unusable) used(pos Pos, name string) *failure {
	return refusal(pos, fmt.Sprintf("the %s %q is used here, and %s", u.noun(), name, u))
}

// A member is a field of a struct as it was declared, even if it is left out.
type member struct {
	name     string
	unusable unusable
}

func (r *resolver) membersOf(t *Type) []member {
	if all, ok := r.members[t]; ok {
		return all
	}
	return mapped(t.Fields, func(f Field) member { return member{name: f.Name} })
}

// mustLackDoubles refuses to compare values of a type whose doubles are left out.
func (r *resolver) mustLackDoubles(pos Pos, t *Type) {
	if t = element(t); len(r.members) == 0 {
		return
	}
	for _, m := range r.members[t] {
		if m.unusable == double {
			panic(double.used(pos, m.name))
		}
	}
	for _, f := range t.Fields {
		r.spend(pos, 1)
		r.mustLackDoubles(pos, f.Type)
	}
}

// isDouble reports whether a parameter of a process has the type double, or an alias of it.
func (r *resolver) isDouble(t *syntax.Type) bool {
	if sym := r.globals.find(t.Name); sym != nil {
		return sym.typ != nil && sym.typ.unusable == double
	}
	return t.Name == "double"
}

// disregard checks the value given to the double called name, which is never computed. So it must
// have no effect and, where a step would compute it, no way to fault.
func (r *resolver) disregard(name string, e *syntax.Expr) {
	pos, args, harmless := r.visit(e), e.Args, true
	switch e.Kind {
	case syntax.Ident:
		if r.lookup(e.Op) == nil && e.Op != "abs" && !isForeign(e.Op) {
			r.identifier(pos, e.Op)
		}
	case syntax.Table, syntax.Quantifier:
		args, harmless = nil, r.starting || e.Kind == syntax.Table
	case syntax.Assign, syntax.Prefix, syntax.Postfix:
		harmless = !e.Assigns()
	case syntax.Call:
		harmless = r.starting || args[0].Kind == syntax.Ident && r.lookup(args[0].Op) == nil
	case syntax.Index:
		harmless = r.starting || r.isSteady(args[1])
	case syntax.Binary:
		harmless = r.starting || e.Op != "/" && e.Op != "%" || r.isSteady(args[1])
	}
	if !harmless {
		panic(double.used(pos, name))
	}
	for _, arg := range args {
		r.disregard(name, arg)
	}
}

// isSteady reports whether e is a number, or names a constant, a clock or a double.
func (r *resolver) isSteady(e *syntax.Expr) bool {
	if e.Kind != syntax.Ident {
		return len(e.Args) == 0
	}
	sym := r.lookup(e.Op)
	return sym == nil || sym.value == nil || sym.value.Op == OpConst || holdsClocks(sym.value.Type)
}

// isForeign reports whether name is one of Uppaal's functions for doubles or for dynamic processes.
func isForeign(name string) bool {
	return strings.HasPrefix(name, "random") || slices.Contains(foreignFunctions, name)
}

var foreignFunctions = strings.Fields(`exit numOf
	fabs fmod fma fmax fmin fdim exp exp2 expm1 ln log log10 log2 log1p pow sqrt cbrt hypot
	sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma
	ceil floor trunc round fint ldexp ilogb logb nextafter copysign
	fpclassify isfinite isinf isnan isnormal signbit isunordered`)

var predefinedDoubles = strings.Fields(`FLT_MIN FLT_MAX DBL_MIN DBL_MAX
	M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2`)
