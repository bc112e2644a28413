package frontend

import (
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// graph builds the locations and edges of an agent.
func (r *resolver) graph(in *instance, t *syntax.Template) {
	in.locations, in.aliases = make(map[string]int, len(t.Locations)), map[string]int{}
	for _, l := range t.Locations {
		r.try(func() { r.location(in, l) })
	}
	for _, mark := range t.Marks {
		for _, name := range mark.Names {
			r.spend(at(name.Pos), 1)
			r.try(func() { in.mark(mark.Kind, name) })
		}
	}
	r.try(func() {
		start := in.mustBeLocation(t.Init)
		r.model.Cells[in.Cell].Init, r.start[in.Cell] = start, start
	})
	r.edges(in, t.Edges)
}

func (in *instance) addNode(name syntax.Name, index int) {
	if _, taken := in.locations[name.Text]; taken {
		panic(failf(at(name.Pos), "%s has two locations called %q", in.Template, name.Text))
	}
	in.locations[name.Text] = index
	in.notedLocation(name)
}

func (in *instance) mustBeLocation(name syntax.Name) int {
	in.sawLocation(name)
	i, ok := in.location(name.Text)
	if !ok {
		i, ok = in.aliases[name.Text]
	}
	if m := in.merged[name.Text]; m != nil && m.fused {
		panic(failf(at(name.Pos), "%q is a fused location, which a property can only test; name its parts here", name.Text))
	}
	if !ok {
		known := in.locationNames()
		hint := didYouMean(name.Text, known)
		if hint == "" {
			hint = "; it has " + listed(known)
		}
		panic(failf(at(name.Pos), "no location %q in %s%s", name.Text, in.Template, hint))
	}
	return i
}

func (r *resolver) location(in *instance, l *syntax.Location) {
	out := &Location{Name: l.Name.Text, Pos: at(l.Name.Pos), Point: (*Point)(l.Point)}
	out.NamePoint, out.InvariantPoint = (*Point)(l.NamePoint), (*Point)(l.InvariantPoint)
	r.where = l.Where
	r.spend(out.Pos, 2)
	in.addNode(l.Name, len(in.Locations))
	if l.Alias != "" {
		in.aliases[l.Alias] = len(in.Locations)
	}
	in.Locations = append(in.Locations, out)
	if l.Invariant != nil {
		out.Invariant, out.InvariantText = r.condition("an invariant", l.Invariant), r.spell(l.Invariant.Tokens)
	}
	if l.Rate != nil {
		r.suspectRate(l.Rate[0])
	}
	if out.Invariant != nil {
		mustBeConvex(out.Invariant)
	}
}

func (in *instance) mark(kind string, name syntax.Name) {
	switch kind {
	case "branchpoint":
		in.addNode(name, branchpoint)
	case "urgent":
		in.Locations[in.mustBeLocation(name)].Urgent = true
	default:
		in.Locations[in.mustBeLocation(name)].Committed = true
	}
}

// condition resolves a guard or an invariant, in which Uppaal 3 wrote a comma for "and". It gives
// nil for one that is always true.
func (r *resolver) condition(what string, list *syntax.List) *Expr {
	r.pure, r.timing = what, true
	e := r.junction(at(list.Exprs[0].Start()), OpAnd, list.Exprs)
	if isConstant(e, true) {
		return nil
	}
	mustBeCondition(e)
	return e
}

// spell gives the text of a label, which all instances share.
func (r *resolver) spell(tokens syntax.Tokens) string {
	key := &tokens[0].Pos
	if _, ok := r.labels[key]; !ok {
		r.labels[key] = syntax.Spell(tokens, "\n")
	}
	return r.labels[key]
}

func (r *resolver) edges(in *instance, list []*syntax.Edge) {
	var from *syntax.Name
	var starts []arrow               // those that leave a location
	branches := map[string][]arrow{} // and each branchpoint
	failures := r.failures
	for _, e := range list {
		if e.From != nil {
			from = e.From
		}
		r.try(func() {
			if r.where = e.Where; from == nil {
				panic(failf(at(e.Pos), "the first edge needs a source"))
			}
			a := arrow{r.edge(e), e.To}
			if a.From, a.To = in.node(*from), in.node(e.To); a.From == branchpoint {
				branches[from.Text] = append(branches[from.Text], a)
			} else {
				starts = append(starts, a)
			}
		})
	}
	if r.failures > failures {
		return
	}
	for _, a := range starts {
		r.try(func() { r.follow(in, a, branches, nil) })
	}
}

// node gives the index of a location, or else branchpoint.
func (in *instance) node(name syntax.Name) int {
	if in.locations[name.Text] == branchpoint {
		in.sawLocation(name)
		return branchpoint
	}
	return in.mustBeLocation(name)
}

// edge resolves the labels of e, each on its own so that one run finds the errors of all.
func (r *resolver) edge(e *syntax.Edge) *Edge {
	out := &Edge{Pos: at(e.Pos)}
	out.Points = EdgePoints{(*Point)(e.Points.Select), (*Point)(e.Points.Guard), (*Point)(e.Points.Sync), (*Point)(e.Points.Update)}
	r.spend(out.Pos, 3+len(e.Nails)/4)
	for _, nail := range e.Nails {
		out.Nails = append(out.Nails, Point(nail))
	}
	if e.Select != nil {
		out.Select, out.Text.Select = r.selects(e.Select), r.spell(e.Select.Tokens)
	}
	if e.Guard != nil {
		r.try(func() { out.Guard, out.Text.Guard = r.condition("a guard", e.Guard), r.spell(e.Guard.Tokens) })
	}
	if e.Sync != nil {
		r.try(func() {
			out.Channel, out.Sends, out.Text.Sync = r.channel(e.Sync.Channel), e.Sync.Sends, r.spell(e.Sync.Tokens)
		})
	}
	if e.Update != nil {
		out.Text.Update = r.spell(e.Update.Tokens)
		for _, update := range e.Update.Exprs {
			r.try(func() { out.Updates = append(out.Updates, r.update(update, out.Select)...) })
		}
	}
	return out
}

func (r *resolver) update(e *syntax.Expr, selects []*Var) []*Expr {
	r.temporaries = new([]*Stmt)
	updates := r.effects(e)
	if len(*r.temporaries) > 0 {
		return []*Expr{enclosed(updates, *r.temporaries, selects)}
	}
	return updates
}

// selects opens a scope with the names that an edge selects.
func (r *resolver) selects(s *syntax.Selects) []*Var {
	var vars []*Var
	r.push()
	for _, b := range s.Binders {
		vars = append(vars, &Var{Name: b.Name.Text, Pos: at(b.Name.Pos), Type: r.domain(b.Type), Storage: Selected})
		r.spend(at(b.Name.Pos), 2)
		r.define(b.Name, &symbol{value: place(vars[len(vars)-1]), readOnly: true})
	}
	checkSelections(vars[0].Pos, vars)
	return vars
}

func checkSelections(pos Pos, vars []*Var) {
	product := 1
	for _, v := range vars {
		if product *= count(v.Type); product > limits.Selections {
			panic(failf(pos, "this edge selects among more combinations than the limit of %d", limits.Selections))
		}
	}
}

func (r *resolver) channel(e *syntax.Expr) *Expr {
	r.pure = "a channel expression"
	c := r.expr(e)
	if c.Type.Kind != Chan {
		panic(failf(at(e.Start()), "expected a channel but found %s", describe(c.Type)))
	}
	return c
}
