package oracle

import "maps"

// maxOutcomes bounds the outcomes that are checked for one formula in one state. Tiny networks seldom
// come near it, and it takes well under a second.
const maxOutcomes = 2000

// A choice is one that a memoryless strategy makes: that of a member in a class of its sight.
type choice struct{ member, class int }

// A listing goes through the strategies of a coalition, making a choice only when an outcome needs it.
type listing struct {
	*coalition
	starts   []int
	chosen   map[choice]int // the number of the option; a member with only one needs no entry
	outcomes int
}

// enforcing gives the states in which some strategy wins, unless there are too many to list.
func (c *coalition) enforcing() set {
	return c.where(func(n int) bool {
		l := listing{coalition: c, starts: c.starts(n), chosen: map[choice]int{}}
		wins, _ := l.complete()
		return wins
	})
}

// complete tells whether the choices so far are part of a winning strategy. If not, it gives some of
// them that no winning strategy makes together.
func (l *listing) complete() (wins bool, blamed map[choice]bool) {
	if l.outcomes++; l.outcomes > maxOutcomes || l.untold[l.formula] {
		l.untold[l.formula] = true
		return false, nil
	}
	// The outcome ends wherever a choice is still open, so its paths are there however the rest is chosen.
	var next choice
	options, outcome := 0, map[int][]step{}
	defeats := l.defeats(func(state int) []step {
		if open, n := l.open(state); n > 0 {
			if options == 0 {
				next, options = open, n
			}
		} else if outcome[state] == nil {
			outcome[state] = l.under(state, func(member int) int { return l.chosen[l.choiceIn(state, member)] })
		}
		return outcome[state]
	}, l.starts)
	if len(defeats) > 0 || options == 0 {
		return len(defeats) == 0, l.choicesIn(defeats)
	}

	defer delete(l.chosen, next)
	blamed = map[choice]bool{}
	for option := range options {
		l.chosen[next] = option
		wins, why := l.complete()
		if wins || !why[next] { // a defeat that does not rest on this choice awaits its other options too
			return wins, why
		}
		maps.Copy(blamed, why)
	}
	delete(blamed, next)
	return false, blamed
}

func (l *listing) choiceIn(state, member int) choice { return choice{member, l.sight[member][state]} }

func (l *listing) choicesIn(states []int) map[choice]bool {
	choices := map[choice]bool{}
	for _, state := range states {
		for member := range l.sight {
			choices[l.choiceIn(state, member)] = true
		}
	}
	return choices
}

// open gives a choice that is yet to be made in a state, with the number of its options; or 0.
func (l *listing) open(state int) (c choice, options int) {
	for member := range l.sight {
		c, options = l.choiceIn(state, member), len(l.options[member][state])
		if _, made := l.chosen[c]; !made && options > 1 {
			return c, options
		}
	}
	return c, 0
}
