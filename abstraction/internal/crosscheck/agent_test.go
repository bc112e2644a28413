package crosscheck

import (
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// With nothing hidden, the steps of an agent are those in which the interpreter moves it. A may-model
// has at least those.
func TestStepsOfOneAgent(t *testing.T) {
	sheet := forNetworks(t, 60, func(c *trial) {
		c.engine.Tuning = &tuning.Switches{Frugal: c.seed%2 == 0}
		c.agentSteps(nil)
		if len(c.Model.Abstractions) > 0 {
			c.agentSteps(c.Model.Abstractions)
		}
	})
	if *modelFile == "" && *cases == 0 && (sheet.counts[heard] == 0 || sheet.counts[missed] == 0) {
		t.Error("no agent both heard and missed a broadcast")
	}
}

const heard, missed = "broadcasts that an agent hears", "broadcasts that an agent misses"

func (c *trial) agentSteps(use []*frontend.Abstraction) {
	const mostStates = 40
	models, err := c.models(use, abstraction.Template)
	if err != nil {
		c.fail("agent's steps fail", "%v", err)
		return
	}
	m, dd := models.Machine, models.Machine.BDD
	err = dd.Run(func() {
		system := models.May().Graph.Within(models.May().Reachable(), models.Possibly())
		for _, s := range c.States[:min(len(c.States), mostStates)] {
			transitions, _ := c.Machine.Successors(s)
			for _, a := range c.Model.Agents {
				steps, from, want := system.StepsOf(a.Index), models.Abstract(c.only(m, s)), bdd.False
				for _, t := range transitions {
					part := slices.IndexFunc(t.Step.Moves, func(move verdict.Move) bool { return move.Agent == a.Index })
					if t.Step.Channel >= 0 && c.Model.Channels[t.Step.Channel].Broadcast && part != 0 {
						c.saw("%s", map[bool]string{true: heard, false: missed}[part > 0])
					}
					if to := models.Abstract(c.only(m, t.To)); part >= 0 {
						if want = dd.Or(want, to); steps.PreImage(to, from) != from {
							c.fail("wrong pre-image of an agent", "%s from %s to %s", a.Name, c.state(s), c.state(t.To))
						}
					}
				}
				if got := steps.Image(from, bdd.True); dd.Diff(want, got) != bdd.False || use == nil && got != want {
					c.fail("wrong image of an agent", "%s from %s, %d abstractions", a.Name, c.state(s), len(use))
				}
			}
		}
	})
	if err != nil {
		c.fail("agent's steps fail", "%v", err)
	}
}
