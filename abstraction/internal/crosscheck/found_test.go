package crosscheck

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/verdict"
)

func TestAuto(t *testing.T) { forNetworks(t, 20, (*trial).auto) }

// auto finds abstractions, and checks a property again with the block that was found for it.
func (c *trial) auto() {
	pasted := false
	for _, r := range c.abstract("auto", abstraction.Options{}) {
		c.saw("auto  %s", outcome(r))
		if r.Verdict == verdict.Inconclusive {
			c.fail("auto is inconclusive", "%s: %s", r.Property.Name, r.Reason)
		}
		if r.Found == "" {
			continue
		}
		m, err := randnet.Load(c.text + r.Found)
		if err != nil {
			c.fail("found block does not load", "%s: %v\n%s", r.Property.Name, err, r.Found)
		} else if !pasted || strings.Contains(r.Found, "merge") {
			pasted = true
			c.pasteBack(m, r)
		}
	}
}

func (c *trial) pasteBack(m *frontend.Model, found verdict.Result) {
	c.saw("blocks pasted back")
	own := m.Properties[slices.Index(c.Model.Properties, found.Property)]
	o := abstraction.Options{Engine: c.engine, Use: m.Abstractions[len(m.Abstractions)-1:]}
	for _, r := range c.collect("pasted", []*frontend.Property{own}, abstraction.Check(c.ctx, m, []*frontend.Property{own}, o)) {
		r.Property = found.Property
		c.sound("pasted, "+own.Name+"\n"+found.Found, r)
	}
}

// reductions are the shortcuts that need the habits of protocols.
var reductions = []tuning.Shortcut{tuning.SliceProgram, tuning.ResetDead, tuning.DropDetermined, tuning.CountInstances, tuning.RepeatSteps, tuning.MergeAsked}

// Each way to an abstraction is made to answer, by turning off those that would come before it.
func TestProtocols(t *testing.T) {
	const quick = 200
	sheet := forDrawn(t, quick, randnet.NewProtocol, func(c *trial) {
		random := rand.New(rand.NewPCG(c.seed, 3))
		s := drawSwitches(random)
		way := random.IntN(4)
		s.Off[tuning.RaceConcrete], s.Off[tuning.RaceReduced] = true, true
		s.Off[tuning.Refine], s.Off[tuning.CountInstances] = way > 0, way < 2
		c.engine.Tuning, s.Frugal = s, s.Frugal || way >= 2
		defer c.countShortcuts()
		c.auto()
	})
	demand(t, sheet, quick, reductions)
}
