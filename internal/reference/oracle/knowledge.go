package oracle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A view gives each state the number of its class, which is the first state that looks the same.
type view []int

// view is that of some agents who pool what they observe.
func (o *Oracle) view(group ...*frontend.Agent) view {
	v, classes := make(view, len(o.States)), map[string]int{}
	for n, s := range o.States {
		var seen []int
		for _, a := range group {
			for _, cell := range a.Observes {
				seen = append(seen, s[cell])
			}
		}
		key := fmt.Sprint(seen)
		if _, ok := classes[key]; !ok {
			classes[key] = n
		}
		v[n] = classes[key]
	}
	return v
}

// views gives each agent's own.
func (o *Oracle) views(group []*frontend.Agent) (views []view) {
	for _, a := range group {
		views = append(views, o.view(a))
	}
	return views
}

func isKnowledge(f *frontend.Formula) bool {
	return f.Op == frontend.EachKnows || f.Op == frontend.DistributedKnowledge || f.Op == frontend.CommonKnowledge
}

// knowing gives the states in which a group has the knowledge f of a fact.
func (o *Oracle) knowing(f *frontend.Formula, fact set) set {
	views := o.views(f.Group)
	if f.Op == frontend.DistributedKnowledge {
		views = []view{o.view(f.Group...)}
	}
	fair := o.fair(false)
	known := o.eachKnows(views, fair, fact)
	for f.Op == frontend.CommonKnowledge {
		deeper := o.eachKnows(views, fair, o.where(func(n int) bool { return fact[n] && known[n] }))
		if slices.Equal(deeper, known) {
			break
		}
		known = deeper
	}
	return known
}

// eachKnows gives the states whose class, in each view, has the fact in all its fair states.
func (o *Oracle) eachKnows(views []view, fair, fact set) set {
	known := o.where(func(int) bool { return true })
	for _, class := range views {
		doubted := map[int]bool{}
		for n := range o.States {
			doubted[class[n]] = doubted[class[n]] || fair[n] && !fact[n]
		}
		for n := range o.States {
			known[n] = known[n] && !doubted[class[n]]
		}
	}
	return known
}

// Doubts checks that the twins of a result, which have passed the audit, show why their agents do not
// know some fact of its property: that fails where the last twin ends, or else where the trace does.
func (o *Oracle) Doubts(r verdict.Result) error {
	end := func(t *verdict.Trace) int {
		n, _ := o.Graph.Number(t.States[len(t.States)-1])
		return n
	}
	twin, fair := r.Twins[len(r.Twins)-1], o.fair(false)
	here, there := end(r.Trace), end(twin.Trace)
	doubted := func(f *frontend.Formula) bool {
		outside := func(agent int) bool { return !slices.Contains(f.Group, o.Model.Agents[agent]) }
		if !isKnowledge(f) || slices.ContainsFunc(twin.Agents, outside) {
			return false
		}
		fact := o.satisfying(f.Args[0], false)
		return fair[there] && (!fact[there] || fair[here] && !fact[here])
	}
	if !contains(r.Property.Formula, doubted) {
		return errors.New("no fact that the agents are to know fails in a fair state at either end")
	}
	return nil
}
