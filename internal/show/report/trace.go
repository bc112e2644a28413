package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

// How much of a trace is shown as text. JSON has all of it.
const (
	traceEnds    = 100 // steps at each end of a long trace
	maxChanges   = 16  // variables in a step
	maxReceivers = 6
)

// Steps prints the steps of one model, a line each.
type Steps struct {
	To    Lines
	Model *frontend.Model

	numberWidth, agentWidth int
}

// NewSteps returns a printer whose columns fit any agent, and step numbers up to last.
func NewSteps(to *console.Stream, m *frontend.Model, last int) *Steps {
	p := &Steps{To: to, Model: m, numberWidth: len(strconv.Itoa(last))}
	for _, agent := range m.Agents {
		p.agentWidth = max(p.agentWidth, console.Width(agent.Name))
	}
	return p
}

// Trace prints a whole trace, but for the middle of a very long one.
func Trace(to Lines, m *frontend.Model, t *verdict.Trace) {
	p := &Steps{To: to, Model: m, numberWidth: len(strconv.Itoa(len(t.Steps)))}
	for _, step := range t.Steps {
		if len(step.Moves) > 0 {
			p.agentWidth = max(p.agentWidth, console.Width(m.Agents[step.Moves[0].Agent].Name))
		}
	}
	if t.Spurious {
		to.Line(console.Yellow.Of("  spurious: "), console.Plain.Of("a run of the abstract model, not known to be one of the concrete model"))
	}
	p.Start(t.States[0])
	skipped := 0
	for i, step := range t.Steps {
		if i >= traceEnds && i < len(t.Steps)-traceEnds && i != t.Loop {
			skipped++
			continue
		}
		if skipped > 0 {
			to.Line(console.Faint.Of("  ... " + Several(skipped, "step") + " left out; --json and --save-trace have them all"))
			skipped = 0
		}
		if i == t.Loop {
			p.Loop(i+1, len(t.Steps))
		}
		next := t.Loop
		if i+1 < len(t.States) {
			next = i + 1
		}
		p.Step(i+1, step, t.States[i], t.States[next])
	}
}

// Start prints the values that were chosen for an initial state, if the model leaves any open.
func (p *Steps) Start(state verdict.State) {
	var chosen []string
	for i, cell := range p.Model.Cells {
		if cell.Free {
			chosen = append(chosen, cell.Name+" = "+Value(cell, state[i]))
		}
	}
	if len(chosen) > 0 {
		p.To.Line(console.Bold.Of("  start "), console.Plain.Of("with "+strings.Join(capped(chosen, 4*maxChanges), ", ")))
	}
}

// Loop announces that the steps numbered first to last repeat.
func (p *Steps) Loop(first, last int) {
	text := fmt.Sprintf("steps %d to %d repeat for ever", first, last)
	if first == last {
		text = fmt.Sprintf("step %d repeats for ever", first)
	}
	p.To.Line(console.Bold.Of("  loop "), console.Plain.Of(text))
}

// Step prints who moved and which variables changed.
func (p *Steps) Step(number int, step verdict.Step, from, to verdict.State) {
	p.line(console.Faint.Of(fmt.Sprintf("  %*d  ", p.numberWidth, number)), step, from, to)
}

// Choice prints a step that could be taken.
func (p *Steps) Choice(number int, step verdict.Step, from, to verdict.State) {
	p.line(console.Green.Of(fmt.Sprintf("  %*s  ", p.numberWidth+2, fmt.Sprintf("[%d]", number))), step, from, to)
}

func (p *Steps) line(label console.Span, step verdict.Step, from, to verdict.State) {
	named := tracefile.NameStep(p.Model, step)
	if len(step.Moves) == 0 {
		p.To.Line(label, console.Plain.Of(Describe(named)))
		return
	}
	verb := "sends"
	if step.Channel >= 0 && p.Model.Channels[step.Channel].Broadcast {
		verb = "broadcasts"
	}
	p.To.Line(label, console.Bold.Of(console.Pad(named.Moves[0].Agent, p.agentWidth)),
		console.Plain.Of("  "+action(named, verb)), console.Cyan.Of(p.changes(from, to)))
}

// Describe gives a step in words, without its effect.
func Describe(step tracefile.Step) string {
	switch {
	case len(step.Moves) > 0:
		return step.Moves[0].Agent + " " + action(step, "sends")
	case step.Idle:
		return "idling: no agent moves"
	}
	return "deadlock: no agent can move"
}

func action(step tracefile.Step, verb string) string {
	text := edge(step.Moves[0])
	if step.Channel == "" {
		return text
	}
	var receivers []string
	for _, move := range step.Moves[1:] {
		receivers = append(receivers, move.Agent+" "+edge(move))
	}
	if len(receivers) == 0 {
		receivers = []string{"no one"}
	}
	return fmt.Sprintf("%s, %s %s to %s", text, verb, step.Channel, prose(capped(receivers, maxReceivers)))
}

func edge(move tracefile.Move) string {
	text := move.From + " -> " + move.To
	var chosen []string
	for _, v := range move.Select {
		chosen = append(chosen, v.Name+"="+v.String())
	}
	if len(chosen) > 0 {
		text += " (" + strings.Join(chosen, ", ") + ")"
	}
	return text
}

func (p *Steps) changes(from, to verdict.State) string {
	var changed []string
	for i, cell := range p.Model.Cells {
		if cell.Var != nil && from[i] != to[i] {
			changed = append(changed, cell.Name+" = "+Value(cell, to[i]))
		}
	}
	if len(changed) == 0 {
		return ""
	}
	return "  {" + strings.Join(capped(changed, maxChanges), ", ") + "}"
}
