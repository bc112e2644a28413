package frontend

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/xref"
)

// The resolver calls the noted… methods where it declares a name and the saw… methods where it
// looks one up. With no survey they do nothing.

// symbol gives the entry of a declaration, which all the instances of a template share.
func (s *survey) symbol(pos Pos, name string) *xref.Symbol {
	key := symbolKey{pos, name}
	if s.symbols[key] == nil {
		s.symbols[key] = &xref.Symbol{Name: name, Kind: xref.Broken, Pos: xref.Pos(pos), Sketched: s.sketching && pos != Pos{}}
		if name != syntax.Hole {
			s.bind(pos, s.symbols[key])
		}
	}
	return s.symbols[key]
}

func (s *survey) bind(pos Pos, sym *xref.Symbol) {
	if sym != nil && sym.Name != syntax.Hole && s.Names[xref.Pos(pos)] == nil {
		s.Names[xref.Pos(pos)] = sym
	}
}

// saw binds a name to what find gives for it. At the cursor, it offers what find gives for others.
func (s *survey) saw(pos Pos, name string, find func(string) *xref.Symbol, others func() []string) {
	if name != xref.Cursor {
		s.bind(pos, find(name))
		return
	}
	if s.offered {
		return
	}
	s.offered = true
	seen := map[string]bool{syntax.Hole: true, xref.Cursor: true}
	for _, other := range others() {
		if sym := find(other); sym != nil && !seen[other] {
			seen[other], s.Offers = true, append(s.Offers, sym)
		}
	}
}

// notedPart declares a name that is in no scope.
func (s *survey) notedPart(of any, name syntax.Name, f facts) {
	sym := s.symbol(at(name.Pos), name.Text)
	s.learn(sym, f)
	s.parts[partKey{of, name.Text}] = sym
}

func (r *resolver) noted(name syntax.Name, sym *symbol) {
	if s := r.survey; s != nil {
		s.learn(s.symbol(sym.pos, name.Text), r.factsOf(name.Text, sym))
	}
}

// notedBinder corrects the entry of a quantifier's name, which to the resolver is a constant.
func (r *resolver) notedBinder(name syntax.Name, t *Type) {
	if s := r.survey; s != nil {
		s.learn(s.symbol(at(name.Pos), name.Text), typed(xref.Bound, "", t, name.Text))
	}
}

func (r *resolver) notedField(of *Type, name syntax.Name, t *Type) {
	if s := r.survey; s != nil {
		s.notedPart(of, name, typed(xref.Field, "", t, name.Text))
	}
}

func (in *instance) notedLocation(name syntax.Name) {
	if s := in.survey; s != nil {
		s.notedPart(in.process.template, name, facts{kind: xref.Location, declaration: in.Template + "." + name.Text})
	}
}

// notedMerge declares a merged variable of an agent, or with nil a global one.
func (r *resolver) notedMerge(in *instance, name syntax.Name, t *Type) {
	if r.survey == nil {
		return
	}
	var of any
	if in != nil {
		of = in.process.template
	}
	r.survey.notedPart(of, name, typed(xref.Merged, "", t, name.Text))
}

// inScope gives the entry of a declared or predefined name, or nil.
func (r *resolver) inScope(name string) *xref.Symbol {
	if sym := r.scope.find(name); sym != nil {
		return r.survey.symbol(sym.pos, name)
	}
	sym := predefined(name)
	if name == "abs" {
		sym = &symbol{function: absolute(Pos{})}
	}
	if sym == nil {
		return nil
	}
	entry := r.survey.symbol(Pos{}, name)
	r.survey.learn(entry, r.factsOf(name, sym))
	return entry
}

func (r *resolver) processEntry(name string) *xref.Symbol {
	if p := r.processes[name]; p != nil {
		return r.survey.symbol(at(p.name.Pos), name)
	}
	return nil
}

// sawName is for a name in an expression.
func (r *resolver) sawName(pos Pos, name string) {
	if r.survey == nil {
		return
	}
	find := func(name string) *xref.Symbol {
		return cmp.Or(r.inScope(name), r.survey.parts[partKey{nil, name}], r.processEntry(name))
	}
	r.survey.saw(pos, name, find, func() []string {
		names := r.scope.visible(nil, func(*symbol) bool { return true })
		if r.observing {
			names = append(names, sortedKeys(r.merged)...)
		}
		if r.query {
			names = append(names, sortedKeys(r.instances)...)
		}
		return slices.Concat(names, []string{"abs"}, sortedKeys(predefinedConstants), sortedKeys(predefinedTypes))
	})
}

func (r *resolver) sawType(t *syntax.Type) {
	if r.survey == nil {
		return
	}
	pos := at(t.Pos)
	if n := len(t.Tokens); n > 0 {
		pos = at(t.Tokens[n-1].Pos) // past any prefix
	}
	if r.function != nil { // the start of a statement reads as a type if a name comes next
		r.sawName(pos, t.Name)
		return
	}
	r.survey.saw(pos, t.Name, r.inScope, func() []string {
		return append(r.scope.visible(nil, func(s *symbol) bool { return s.typ != nil }), sortedKeys(predefinedTypes)...)
	})
}

func (r *resolver) sawProcess(pos Pos, name string) {
	if r.survey != nil {
		r.survey.saw(pos, name, r.processEntry, r.processNames)
	}
}

// sawField is for the name after the dot of e, or before its colon in an initialiser.
func (r *resolver) sawField(of *Type, e *syntax.Expr) {
	if r.survey == nil {
		return
	}
	for written, wide := range r.widened {
		if wide == of {
			of = written
		}
	}
	find := func(name string) *xref.Symbol { return r.survey.parts[partKey{of, name}] }
	r.survey.saw(at(e.Pos), e.Op, find, func() []string { return fieldNames(of) })
}

// sawMember is for the name after the dot of e, in an agent.
func (r *resolver) sawMember(in *instance, e *syntax.Expr) {
	if r.survey == nil {
		return
	}
	find := func(name string) *xref.Symbol {
		if sym := in.find(name); sym != nil {
			return r.survey.symbol(sym.pos, name)
		}
		return in.partEntry(name)
	}
	r.survey.saw(at(e.Pos), e.Op, find, func() []string {
		return slices.DeleteFunc(in.memberNames(), func(name string) bool { return r.self != nil && in.find(name) == nil })
	})
}

func (in *instance) sawLocation(name syntax.Name) {
	if in.survey != nil {
		in.survey.saw(at(name.Pos), name.Text, in.partEntry, func() []string { return sortedKeys(in.locations) })
	}
}

func (in *instance) partEntry(name string) *xref.Symbol {
	return in.survey.parts[partKey{in.process.template, name}]
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
