package frontend

import (
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

func (r *resolver) newChannels(name syntax.Name, t declared) *symbol {
	m := r.model
	v := &Var{Name: name.Text, Pos: at(name.Pos), Type: t.Type, Storage: Channels, Base: len(m.Channels)}
	if len(m.Channels)+t.Size > limits.Cells {
		panic(exhausted(v.Pos, limits.Cells, "channels"))
	}
	r.adopt(v, func(name string, _ *Type, _ bool) {
		m.Channels = append(m.Channels, Channel{Name: name, Broadcast: t.broadcast, Urgent: t.urgent, Priority: m.DefaultPriority})
	})
	return &symbol{value: place(v), readOnly: true}
}

// channelPriorities numbers the levels from 0, which is also where default is if it is not listed.
func (r *resolver) channelPriorities(pos Pos, levels []*syntax.Channels) {
	if r.ranked {
		panic(failf(pos, "a model has only one declaration of channel priorities"))
	}
	r.ranked, r.pure = true, "a priority declaration"
	const unlisted = -1 // stands for default among the channels
	priority := map[int]int{}
	for level, channels := range levels {
		for _, operand := range channels.List {
			e := &operand.Value
			first, size := unlisted, 1
			if e.Kind != syntax.Ident || e.Op != "default" {
				c := r.expr(e)
				if !holdsChannels(c.Type) {
					panic(failf(at(e.Start()), "expected a channel but found %s", describe(c.Type)))
				}
				v, offset := r.fixedPlace(c)
				first, size = v.Base+offset, c.Type.Size
			}
			for i := first; i < first+size; i++ {
				if _, twice := priority[i]; twice {
					panic(failf(at(e.Start()), "this has been given a priority already"))
				}
				priority[i] = level
			}
		}
	}
	r.model.DefaultPriority = priority[unlisted]
	for i := range r.model.Channels {
		level, ok := priority[i]
		if !ok {
			level = r.model.DefaultPriority
		}
		r.model.Channels[i].Priority = level
	}
}
