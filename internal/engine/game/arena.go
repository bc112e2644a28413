// Package game finds the strategies of a coalition on a transition system.
//
// In each state every member chooses one of its options, if it has any. The opponent then takes any
// step that an outsider starts or that a member has chosen; if there is none, the state repeats. The
// opponent can count on the system's steps and sets, so on a may-model what the coalition wins is sure,
// and on a must-model what it loses is.
//
// This file is one round.
package game

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

// An Arena is a system as a coalition sees it. It must not outlive a Release.
type Arena struct {
	system transition.System
	dd     *bdd.Manager
	states bdd.Node

	often []bdd.Node // a fair path is in each of these again and again
	weak  []int      // and lets each of these agents move

	outside *side
	members []*member
	excused bdd.Node // a stall in one of these states does not count against the coalition
}

// A side is the steps of the outsiders, or those of one option.
type side struct {
	transition.System
	stuck  bdd.Node
	unable map[int]bdd.Node // by weakly fair agent
}

type member struct {
	agent   int
	options []*option
	idle    bdd.Node
}

type option struct {
	*transition.Option
	*side
}

// A Policy gives each option the states in which it may be chosen. It is a strategy if just one may, wherever there is any.
type Policy map[*transition.Option]bdd.Node

// New returns the arena of some agents.
func New(s transition.System, agents []int, often []bdd.Node, weak []int) *Arena {
	a := &Arena{system: s, dd: s.Space().BDD, states: s.States(), often: often, weak: weak}
	newSide := func(s transition.System) *side {
		unable := map[int]bdd.Node{}
		for _, agent := range weak {
			unable[agent] = s.Unable(agent)
		}
		return &side{s, s.Repeats(false), unable}
	}
	a.outside = newSide(s.Without(agents))
	for _, agent := range agents {
		options, idle := s.Options(agent)
		m := &member{agent: agent, idle: idle}
		for _, o := range options {
			m.options = append(m.options, &option{o, newSide(o.System)})
		}
		a.members = append(a.members, m)
	}
	return a
}

// Lenient returns the arena in which a stall loses nothing, or nil if there can be none in a set. A stall
// is a state that has a step, and repeats because the members chose none of those.
func (a *Arena) Lenient(set bdd.Node) *Arena {
	lenient := *a
	lenient.excused = a.dd.Diff(a.dd.And(set, a.outside.stuck), a.system.Repeats(false))
	for _, m := range a.members {
		for _, o := range m.options {
			if a.dd.And(a.dd.And(lenient.excused, o.Open), o.stuck) != bdd.False {
				return &lenient
			}
		}
	}
	return nil
}

// Options returns those of each member.
func (a *Arena) Options() (all [][]*transition.Option) {
	for _, m := range a.members {
		var own []*transition.Option
		for _, o := range m.options {
			own = append(own, o.Option)
		}
		all = append(all, own)
	}
	return all
}

// Clear reports whether each member can count on some option, or on having none, in every state.
func (a *Arena) Clear() bool {
	defer a.dd.Release(a.dd.Mark())
	for _, m := range a.members {
		murky := a.dd.Diff(a.states, m.idle)
		for _, o := range m.options {
			murky = a.dd.Diff(murky, o.Open)
		}
		if murky != bdd.False {
			return false
		}
	}
	return true
}

// each makes a policy.
func (a *Arena) each(where func(*member, *option) bdd.Node) Policy {
	p := Policy{}
	for _, m := range a.members {
		for _, o := range m.options {
			p[o.Option] = where(m, o)
		}
	}
	return p
}

// anything permits every option.
func (a *Arena) anything() Policy { return a.each(func(*member, *option) bdd.Node { return bdd.True }) }

// nodes returns the sets of a policy, and some more, to keep them from a Release.
func (p Policy) nodes(more ...bdd.Node) []bdd.Node {
	for _, set := range p {
		more = append(more, set)
	}
	return more
}

const nobody = -1

// A demand is what the coalition asks of one round.
type demand struct {
	shun   bdd.Node // no step may lead here, nor may one of these repeat
	active bdd.Node // nor may these

	// Unless the agent is nobody, it must be able to move in the active states, and not come to shunned.
	agent   int
	shunned bdd.Node
}

// A round tells where a demand can be met, and how.
type round struct {
	won    bdd.Node
	safe   Policy   // no step of the option breaks the demand
	moving Policy   // and it has one that the demand counts as activity
	calm   bdd.Node // no member needs to have
}

func (a *Arena) play(among bdd.Node, d demand, permitted Policy) round {
	dd := a.dd
	safe := func(s *side, set bdd.Node) bdd.Node {
		if set = dd.Diff(set, s.Steps().PreImage(d.shun, set)); d.agent != nobody {
			set = dd.Diff(set, s.StepsOf(d.agent).PreImage(d.shunned, set))
		}
		return set
	}
	still := func(s *side) bdd.Node {
		if d.agent != nobody {
			return s.unable[d.agent]
		}
		return dd.Diff(s.stuck, a.excused)
	}
	r := round{won: safe(a.outside, among), safe: Policy{}, moving: Policy{}}
	r.calm = dd.Diff(r.won, dd.And(dd.Or(d.active, d.shun), still(a.outside)))
	lively := r.calm
	for _, m := range a.members {
		content := dd.And(r.won, m.idle)
		for _, o := range m.options {
			r.safe[o.Option] = dd.Scope(func() bdd.Node { return safe(o.side, dd.And(dd.And(o.Open, permitted[o.Option]), r.won)) })
			r.moving[o.Option] = dd.Diff(r.safe[o.Option], still(o.side))
			content, lively = dd.Or(content, r.safe[o.Option]), dd.Or(lively, r.moving[o.Option])
		}
		r.won = content
	}
	r.won = dd.And(r.won, lively)
	return r
}

func (a *Arena) union(m *member, p Policy) bdd.Node {
	return a.dd.Scope(func() bdd.Node {
		all := bdd.False
		for _, o := range m.options {
			all = a.dd.Or(all, p[o.Option])
		}
		return all
	})
}

// good returns options of which any choice meets the demand: a member that can keep things moving does.
func (a *Arena) good(r round) Policy {
	moving := map[*member]bdd.Node{}
	for _, m := range a.members {
		moving[m] = a.union(m, r.moving)
	}
	return a.each(func(m *member, o *option) bdd.Node {
		return a.dd.And(r.won, a.dd.Or(r.moving[o.Option], a.dd.Diff(r.safe[o.Option], moving[m])))
	})
}

// viable returns the options that are part of some choice which meets the demand.
func (a *Arena) viable(r round) Policy {
	lively := map[*member]bdd.Node{}
	for _, m := range a.members {
		lively[m] = r.calm
		for _, other := range a.members {
			if other != m {
				lively[m] = a.dd.Or(lively[m], a.union(other, r.moving))
			}
		}
	}
	return a.each(func(m *member, o *option) bdd.Node {
		return a.dd.And(r.won, a.dd.Or(r.moving[o.Option], a.dd.And(r.safe[o.Option], lively[m])))
	})
}

// first makes a strategy of some policies. A member takes its first option of the first that has any.
func (a *Arena) first(policies ...Policy) Policy {
	strategy := a.each(func(*member, *option) bdd.Node { return bdd.False })
	for _, m := range a.members {
		taken := bdd.False
		for _, p := range policies {
			for _, o := range m.options {
				strategy[o.Option] = a.dd.Or(strategy[o.Option], a.dd.Diff(p[o.Option], taken))
				taken = a.dd.Or(taken, p[o.Option])
			}
		}
	}
	return strategy
}
