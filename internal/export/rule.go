package export

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A rule raises the one of its alarms that holds, or else is a step. All read the source state.
type rule struct {
	label  string
	pos    frontend.Pos
	guard  *expr
	writes []write
	alarms []alarm
}

// raised returns the condition that a rule raises an alarm, and taken that it is a step.
func (s *system) raised(r rule) *expr { return s.and(r.guard, s.anyOf(r.alarms)) }
func (s *system) taken(r rule) *expr  { return s.and(r.guard, s.not(s.anyOf(r.alarms))) }

func (s *system) anyOf(alarms []alarm) *expr {
	var whens []*expr
	for _, a := range alarms {
		whens = append(whens, a.when)
	}
	return s.or(whens...)
}

type write struct {
	cell  int
	value *expr
}

// An alarm is a fault of the model, or a range or a loop bound that fails.
type alarm struct {
	when    *expr
	kind    string
	pos     frontend.Pos
	message string
}

// The kinds of alarm.
const (
	fault = "fault"
	bound = "bound"
)

// rulesOf returns the rule of a step, if it is ever enabled, and those of its hazards.
func (s *system) rulesOf(step *ground.Step) []rule {
	r := s.rule(step)
	alarms := s.alarmsOf(r.label, r.pos, &step.Hazards)
	if r.guard == s.never {
		return alarms
	}
	// Most steps fault only where their guards hold, so a peer need read those only once.
	faults := s.condition(step.Fault)
	rest := slices.DeleteFunc(conjunctsOf(r.guard), func(e *expr) bool { return e == s.not(faults) })
	if len(alarms) > 0 && alarms[0].alarms[0].kind == fault && implies(faults, rest) {
		r.guard, r.alarms, alarms = s.and(rest...), s.sites(&step.Hazards, rest), alarms[1:]
	}
	return append([]rule{r}, alarms...)
}

// merged makes one rule of all that come from one place and do the same, as when only a guard reads a select.
func (s *system) merged(rules []rule) (merged []rule) {
	index, guards := map[string]int{}, map[int][]*expr{}
	for _, r := range rules {
		key := fmt.Sprint(r.pos, r.writes, r.alarms) // with the addresses of their expressions
		if _, seen := index[key]; !seen {
			index[key], merged = len(merged), append(merged, r)
		}
		guards[index[key]] = append(guards[index[key]], r.guard)
	}
	for i := range merged {
		all := guards[i]
		if len(all) == 1 {
			continue
		}
		common := conjunctsOf(all[0])
		for _, guard := range all {
			common = slices.DeleteFunc(common, func(c *expr) bool { return !implies(guard, []*expr{c}) })
		}
		for k, guard := range all {
			all[k] = s.given(guard, common)
		}
		merged[i].label += fmt.Sprintf(" and %d alike", len(all)-1)
		merged[i].guard = s.and(append(common, s.or(slices.Compact(all)...))...)
	}
	return merged
}

func (s *system) rule(step *ground.Step) rule {
	r := rule{label: s.label(step), guard: s.condition(step.Enabled)}
	if len(step.Moves) > 0 {
		r.pos = s.program.Edge(step.Moves[0]).Pos
	} else { // it only watches a loop in a guard or an invariant
		r.pos = s.program.Cut[0]
	}
	for _, w := range step.Writes {
		t := w.Value
		if t.Op == term.Narrow { // the guard sees to that
			t = t.Args[0]
		}
		switch cell := s.cells[w.Cell]; {
		case cell.boolean:
			r.writes = append(r.writes, write{w.Cell, s.condition(t)})
		case cell.op == opCell:
			r.writes = append(r.writes, write{w.Cell, s.lower(t)})
		}
	}
	return r
}

// label tells who moves, but for those who hear a broadcast.
func (s *system) label(step *ground.Step) string {
	var moves []string
	for _, m := range step.Moves {
		if !m.Certain {
			break
		}
		a, e := s.model.Agents[m.Agent], s.program.Edge(m)
		var bindings []string
		for i, value := range m.Select {
			bindings = append(bindings, fmt.Sprintf("%s = %d", e.Select[i].Name, value.Value))
		}
		move := fmt.Sprintf("%s %s -> %s [%s]", a.Name, a.Locations[e.From].Name, a.Locations[e.To].Name, strings.Join(bindings, ", "))
		moves = append(moves, strings.TrimSuffix(move, " []"))
	}
	if step.Enabled != s.program.Terms.False && step.Channel >= 0 {
		return strings.Join(moves, ", ") + " on " + s.model.Channels[step.Channel].Name
	}
	return strings.Join(moves, ", ")
}

// particulars matches what sets the faults of one place apart: the value, the element and the instance.
var particulars = regexp.MustCompile(` %d|\[-?\d+\]|\([-\d,]+\)`)

// sites returns the faults of some code, for use where some conditions hold.
func (s *system) sites(h *ground.Hazards, given []*expr) (alarms []alarm) {
	for _, site := range h.Sites(s.program.Terms) {
		message := strings.Replace(particulars.ReplaceAllString(site.Message, ""), "%d", "a value", 1)
		alarms = append(alarms, alarm{s.given(s.condition(site.When), given), fault, site.Pos, message})
	}
	return alarms
}

// alarmsOf returns rules that only report the hazards of some code, its faults first.
func (s *system) alarmsOf(label string, pos frontend.Pos, h *ground.Hazards) (rules []rule) {
	if guard := s.condition(h.Fault); guard != s.never {
		if alarms := s.sites(h, conjunctsOf(guard)); alarms != nil {
			alarms[len(alarms)-1].when = s.always
			rules = append(rules, rule{label: "faults of " + label, pos: pos, guard: guard, alarms: alarms})
		}
	}
	if guard := s.condition(h.Alarm); guard != s.never {
		a := alarm{s.always, bound, pos, "a value or a loop passes the bound that symabs inferred"}
		rules = append(rules, rule{label: "bounds of " + label, pos: pos, guard: guard, alarms: []alarm{a}})
	}
	return rules
}

// atom returns whether an expression of a property holds, which means nothing where it raises an alarm.
func (s *system) atom(e *frontend.Expr, of string) (holds *expr, alarms []rule) {
	v := s.program.Values[e]
	return s.condition(s.program.Terms.Truth(v.Term)), s.alarmsOf(of, e.Pos, &v.Hazards)
}
