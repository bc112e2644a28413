package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// gameShortcuts are those that need a coalition.
var gameShortcuts = []tuning.Shortcut{tuning.SurviveAcyclic, tuning.PruneOptions}

const (
	tablesPlayed  = "tables played"
	twinsChecked  = "twins checked"
	seeingHelps   = "goals won only with perfect information"
	doubtHinders  = "goals won, but not subjectively"
	underWeakness = "CTL* under weak fairness"
)

func TestAgents(t *testing.T) {
	const quick = 300
	sheet := forDrawn(t, quick, randnet.NewGame, (*trial).agents)
	demand(t, sheet, quick, gameShortcuts)
	if *modelFile != "" || *cases > 0 && *cases < quick {
		return
	}
	operators := []string{"K", "EK", "DK", "CK", underWeakness}
	for _, information := range informations {
		operators = append(operators, information+" coalition of 1", information+" coalition of 2")
		for _, goal := range goals {
			operators = append(operators, information+" "+goal)
		}
	}
	wanted := []string{tablesPlayed, twinsChecked, seeingHelps, doubtHinders}
	for _, operator := range operators {
		wanted = append(wanted, operator+" is true", operator+" is false")
	}
	for _, what := range wanted {
		if sheet.counts[what] == 0 {
			t.Errorf("never seen: %s", what)
		}
	}
}

// agents compares the verdicts on a game: concrete, under its declared abstraction, and under a found one.
func (c *trial) agents() {
	random := rand.New(rand.NewPCG(c.seed, 5))
	name := c.drawEngine(random)
	defer c.countShortcuts()
	c.skipUntold()
	c.countInformation()

	for _, r := range c.collect(name, c.Model.Properties, symbolic.Check(c.ctx, c.Model, c.Model.Properties, c.engine)) {
		c.exact(name+", "+r.Property.Name, c.anchored(r))
		c.evidence(name, r)
		for _, operator := range c.operators(r.Property.Formula) {
			c.saw("%s is %s", operator, r.Verdict)
		}
	}
	c.everywhere(name)

	level, side := abstraction.Level(random.IntN(2)), abstraction.Side(random.IntN(3))
	if how := levels[level] + ", " + sides[side]; len(c.Model.Abstractions) > 0 {
		for _, r := range c.abstract(how, abstraction.Options{Use: c.Model.Abstractions, Level: level, Side: side}) {
			c.saw("%-4s  %s", sides[side], outcome(r))
			c.evidence(how, r)
		}
	}

	// Each way to an abstraction is made to answer, as in TestProtocols.
	s, way := c.engine.Tuning, random.IntN(5)
	if way < 4 {
		s.Off[tuning.RaceConcrete], s.Off[tuning.RaceReduced] = true, true
		s.Off[tuning.Refine], s.Off[tuning.CountInstances] = way > 0, way < 2
		s.Frugal = s.Frugal || way >= 2
	}
	for _, r := range c.abstract("auto", abstraction.Options{}) {
		c.saw("auto  %s", outcome(r))
		if c.evidence("auto", r); r.Verdict == verdict.Inconclusive {
			c.fail("auto is inconclusive", "%s: %s", r.Property.Name, r.Reason)
		}
	}
}

// anchored gives a strategy that has no trace the initial state that it starts from, if there is one
// that explains the verdict.
func (c *trial) anchored(r verdict.Result) verdict.Result {
	for _, s := range c.States[:c.Graph.Initial] {
		start := &verdict.Trace{States: []verdict.State{s}, Loop: -1}
		if r.Trace == nil && r.Strategy != nil && c.Explains(start, r.Property, r.Verdict) == nil {
			r.Trace = start
		}
	}
	return r
}

// skipUntold drops the properties that the oracle cannot answer.
func (c *trial) skipUntold() {
	c.Model.Properties = slices.DeleteFunc(c.Model.Properties, func(p *frontend.Property) bool {
		untold := c.Disregarding(p, false).Verdict == verdict.Inconclusive
		if untold {
			c.saw("properties with too many strategies for the oracle")
		}
		return untold
	})
}

// countInformation tallies where the kinds of information give the same goal different verdicts.
func (c *trial) countInformation() {
	is := map[string]verdict.Verdict{}
	for _, p := range c.Model.Properties {
		is[p.Name] = c.Check(p).Verdict
	}
	if is["perfect"] == verdict.True && is["uniform"] == verdict.False {
		c.saw(seeingHelps)
	}
	if is["uniform"] == verdict.True && is["subjective"] == verdict.False {
		c.saw(doubtHinders)
	}
}

// everywhere compares each outermost operator in all reachable states, where a verdict shows only the
// initial ones. It asks whether the formula is equivalent to the list of the oracle's states.
func (c *trial) everywhere(how string) {
	var more strings.Builder
	for _, p := range c.Model.Properties {
		if c.operators(p.Formula) == nil || len(c.Graph.Faults) > 0 {
			continue
		}
		if holds := c.Holds(p); holds != nil {
			fmt.Fprintf(&more, "property %s_everywhere: AG ((%s) == (%s));\n", p.Name, p.Text, c.describe(holds))
		}
	}
	m, err := randnet.Load(c.text + more.String())
	if err != nil {
		c.fail("list of states does not load", "%v\n%s", err, &more)
		return
	}
	lists := slices.DeleteFunc(m.Properties, func(p *frontend.Property) bool { return !strings.HasSuffix(p.Name, "_everywhere") })
	for _, r := range c.collect(how, lists, symbolic.Check(c.ctx, m, lists, c.engine)) {
		if c.saw("formulas compared in every state"); r.Verdict != verdict.True {
			where := r.Reason
			if r.Trace != nil {
				where = c.show(r.Trace)
			}
			c.fail("wrong in some state", "%s: %s is %s: %s", how, r.Property.Name, r.Verdict, where)
		}
	}
}

// describe writes an atom that holds in just some of the reachable states.
func (c *trial) describe(members []bool) string {
	states := []string{"false"}
	for n, s := range c.States {
		if !members[n] {
			continue
		}
		var tests []string
		for i, cell := range c.Model.Cells {
			if cell.Var == nil {
				tests = append(tests, cell.Name+"."+cell.Agent.Locations[s[i]].Name)
			} else {
				tests = append(tests, fmt.Sprintf("%s == %d", cell.Name, s[i]))
			}
		}
		states = append(states, strings.Join(tests, " && "))
	}
	return strings.Join(states, " || ")
}

// evidence checks the twins and the strategy of a result on the concrete model.
func (c *trial) evidence(how string, r verdict.Result) {
	if r.Verdict != c.Check(r.Property).Verdict {
		return
	}
	if len(r.Twins) > 0 {
		c.saw(twinsChecked)
		if err := c.Doubts(r); err != nil {
			c.fail("twin shows nothing", "%s, %s: %v%s%s", how, r.Property.Name, err, c.show(r.Trace), c.show(r.Twins[len(r.Twins)-1].Trace))
		}
	}
	if f := r.Property.Formula; r.Strategy != nil && !r.Strategy.More && f.Op == frontend.CanEnforce && c.Graph.Initial == 1 {
		c.saw(tablesPlayed)
		if err := c.Wins(r.Strategy, f); err != nil {
			c.fail("table does not win", "%s, %s: %v\n%+v", how, r.Property.Name, err, r.Strategy.Rules)
		}
	}
}

var (
	informations = []string{frontend.Uniform: "uniform", frontend.Subjective: "subjective", frontend.Perfect: "perfect"}
	goals        = map[frontend.Connective]string{
		frontend.Next: "X", frontend.Finally: "F", frontend.Globally: "G", frontend.Until: "U", frontend.Release: "R", frontend.WeakUntil: "W",
	}
)

// operators names the outermost operator of a formula in each way that the tally knows it.
func (c *trial) operators(f *frontend.Formula) []string {
	switch {
	case f.Op == frontend.CanEnforce:
		information := informations[f.Information]
		return []string{information + " " + goals[f.Args[0].Op], fmt.Sprintf("%s coalition of %d", information, len(f.Group))}
	case f.Op == frontend.EachKnows && len(f.Group) == 1:
		return []string{"K"}
	case f.Op == frontend.EachKnows:
		return []string{"EK"}
	case f.Op == frontend.DistributedKnowledge:
		return []string{"DK"}
	case f.Op == frontend.CommonKnowledge:
		return []string{"CK"}
	case (f.Op == frontend.All || f.Op == frontend.Exists) && len(c.Model.WeaklyFair) > 0:
		return []string{underWeakness}
	}
	return nil
}

// The audit asks whether an agent can move without listing the steps. It must agree with the list.
func TestWhoCanMove(t *testing.T) {
	forNetworks(t, 100, func(c *trial) {
		const most = 40
		for _, s := range c.States[:min(len(c.States), most)] {
			next, _ := c.Machine.Successors(s)
			for _, a := range c.Model.Agents {
				want := slices.ContainsFunc(next, func(t explicit.Transition) bool { return explicit.TakesPart(a, t.Step) })
				if c.saw("agents, able to move: %t", want); c.Machine.CanMove(a, s) != want {
					c.fail("ability to move is misjudged", "%s in %s, want %t", a.Name, c.state(s), want)
				}
			}
		}
	})
}
