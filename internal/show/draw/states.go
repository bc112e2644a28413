package draw

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// States draws every reachable state and step. For an abstract model, pass the model that its
// written text loads as. A timed model is refused: its states are no finite graph.
func States(m *frontend.Model, o Options) (*Picture, error) {
	const what, advice = "the state graph", "make the model smaller with -D, or draw an abstraction of it"
	if m.Timed {
		return nil, fmt.Errorf("%s cannot show time, and this model has clocks (%s); draw the agents or the combined graph, or follow a run with simulate",
			what, report.List(report.ClockNames(m)))
	}
	if o.Count != nil && o.Count.Cmp(big.NewInt(maxNodes)) > 0 {
		return nil, tooLarge(what, fmt.Sprintf("%v states", o.Count), advice)
	}
	machine := explicit.New(m)
	space, err := machine.Explore(maxNodes)
	if errors.Is(err, explicit.ErrLimit) {
		return nil, tooLarge(what, fmt.Sprintf("more than %d states", maxNodes), advice)
	} else if err != nil {
		return nil, err
	}
	states := make([]verdict.State, space.Len())
	for i := range states {
		states[i] = space.State(i)
	}
	shown := varying(m, states)
	g := &graph{}
	for i, s := range states {
		steps, fault := machine.Successors(s)
		label := stateLabel(m, s, shown)
		if fault != nil {
			label = append(label, wrap("fault: "+fault.Message, hiddenText)...)
		} else if len(steps) == 0 {
			label = append(label, wrap("deadlock", noteText)...)
		}
		g.nodes = append(g.nodes, node{label: label, initial: i < space.Initial})
		causes := map[int][]string{}
		for _, t := range steps {
			to, _ := space.Number(t.To)
			causes[to] = append(causes[to], cause(m, t.Step))
		}
		for _, to := range space.Next[i] {
			slices.Sort(causes[to])
			g.edges = append(g.edges, edge{i, to, wrap(strings.Join(slices.Compact(causes[to]), "\n"), syncText)})
		}
	}
	size := fmt.Sprintf("%s and %s", plural(len(g.nodes), "state"), plural(len(g.edges), "edge"))
	if len(g.edges) > maxEdges {
		return nil, tooLarge(what, size, advice)
	}
	g.heading = slices.Concat(wrap(cmp.Or(o.Title, "State graph"), titleText), wrap(size, noteText), agentOrder(m),
		wrap("not shown: what is 0, false or constant", noteText))
	return &Picture{[]*graph{g}}, nil
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// varying returns the variables' cells that are not the same in all states.
func varying(m *frontend.Model, states []verdict.State) (cells []int) {
	for i, c := range m.Cells {
		if c.Var != nil && slices.ContainsFunc(states, func(s verdict.State) bool { return s[i] != states[0][i] }) {
			cells = append(cells, i)
		}
	}
	return cells
}

// stateLabel gives the locations, and those of the cells that are not 0 or false. A name is always shown.
func stateLabel(m *frontend.Model, s verdict.State, cells []int) []line {
	var names, values []string
	for _, a := range m.Agents {
		names = append(names, a.Locations[s[a.Cell]].Name)
	}
	for _, i := range cells {
		switch c := m.Cells[i]; {
		case s[i] == 0 && c.Enum == nil:
		case c.Bool:
			values = append(values, c.Name)
		default:
			values = append(values, c.Name+"="+c.Enum.Spell(s[i]))
		}
	}
	separator := "\n"
	if len(values) > maxLines {
		separator = ", "
	}
	return append(wrap(strings.Join(names, ", "), nameText), wrap(strings.Join(values, separator), plainText)...)
}

// cause names a step by its channel, or else by the agent that takes it.
func cause(m *frontend.Model, step verdict.Step) string {
	if step.Channel >= 0 {
		return m.Channels[step.Channel].Name
	}
	return m.Agents[step.Moves[0].Agent].Name
}
