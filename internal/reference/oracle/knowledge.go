package oracle

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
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
