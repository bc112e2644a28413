package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

var (
	knowledge = map[string]Connective{"K": EachKnows, "EK": EachKnows, "DK": DistributedKnowledge, "CK": CommonKnowledge}
	readings  = map[string]Information{"": Uniform, "subjective": Subjective, "perfect": Perfect}
)

// knows resolves K, EK, DK or CK.
func (r *resolver) knows(pos Pos, e *syntax.Expr) *Formula {
	agents := e.Args[0].Args
	group := r.group(agents)
	if e.Op == "K" && len(group) > 1 {
		panic(failf(at(agents[0].Start()), "K takes one agent, and %[1]q stands for %[2]d; name one, as in K(%[3]s, p), or write EK({%[1]s}, p) if each is to know",
			nameOf(agents[0]), len(group), group[0].Name))
	}
	return &Formula{Op: knowledge[e.Op], Pos: pos, Group: group, Args: []*Formula{stateFormula(r.formula(e.Args[1]))}}
}

// coalition resolves <<A, B>> and its goal.
func (r *resolver) coalition(pos Pos, e *syntax.Expr) *Formula {
	members, written := e.Args[0], e.Args[1]
	group := r.group(members.Args)
	information, ok := readings[members.Op]
	if !ok {
		panic(failf(at(members.Pos), `expected "subjective" or "perfect" but found %q%s`, members.Op, readingHint(members.Op)))
	}
	if written.Kind != syntax.Modal || !letters[written.Op].isTemporal() {
		panic(failf(at(written.Start()), "a coalition is followed by X, F or G, or by U, R or W in parentheses, as in <<A>> F p or <<A>> (p U q)"))
	}
	goal := r.formula(written)
	for _, arg := range goal.Args {
		if loose := unquantified(arg, map[*Formula]bool{}); loose != nil {
			panic(failf(loose.Pos, "a coalition takes only one temporal operator; put a quantifier before this one, as in <<A>> F AG p or <<A>> F <<A>> G p"))
		}
	}
	return &Formula{Op: CanEnforce, Pos: pos, Group: group, Information: information, Args: []*Formula{goal}}
}

func readingHint(word string) string {
	if hint := didYouMean(word, []string{"subjective", "perfect"}); hint != "" {
		return hint
	}
	return "; with neither, and no colon, a strategy is uniform"
}

// group gives the agents that a list names, each once and in the order of the system.
func (r *resolver) group(list []*syntax.Expr) (all []*Agent) {
	for _, e := range list {
		for _, in := range r.agents(e) {
			all = append(all, in.Agent)
		}
	}
	return inSystemOrder(all)
}

func inSystemOrder(agents []*Agent) []*Agent {
	slices.SortFunc(agents, func(a, b *Agent) int { return a.Index - b.Index })
	return slices.Compact(agents)
}

// agents is owners where the state is in sight, but must not choose the agent.
func (r *resolver) agents(e *syntax.Expr) []*instance {
	name, args := processOf(e)
	for _, arg := range args {
		if readsState(r.scalar(arg)) {
			panic(failf(at(arg.Start()), "the agent must be constant here, but this depends on the state; take the name of a quantifier, as in %s(i)", name))
		}
	}
	if r.discarded && len(args) > 0 { // it may be P(i + 1) for the last i, so any will do
		return r.owners(e.Args[0])[:1]
	}
	all := r.owners(e)
	r.spend(at(e.Start()), 1+len(all)/8)
	return all
}

func readsState(e *Expr) bool {
	reads := locationTest(e) != nil
	eachRead(e, func(*Expr, *Var, int) { reads = true })
	return reads
}

func nameOf(agent *syntax.Expr) string {
	name, _ := processOf(agent)
	return name
}
