package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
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

	machine                 *explicit.Machine
	numberWidth, agentWidth int
}

// NewSteps returns a printer whose columns fit any agent, and step numbers up to last.
func NewSteps(to *console.Stream, m *frontend.Model, last int) *Steps {
	p := &Steps{To: to, Model: m, machine: explicit.New(m), numberWidth: len(strconv.Itoa(last))}
	for _, agent := range m.Agents {
		p.agentWidth = max(p.agentWidth, console.Width(agent.Name))
	}
	return p
}

// Trace prints a whole trace, but for the middle of a very long one.
func Trace(to Lines, m *frontend.Model, t *verdict.Trace) {
	p := &Steps{To: to, Model: m, machine: explicit.New(m), numberWidth: len(strconv.Itoa(len(t.Steps)))}
	for i := 0; i < len(t.Steps); i = nextShown(t, i) {
		if step := t.Steps[i]; len(step.Moves) > 0 {
			p.agentWidth = max(p.agentWidth, console.Width(m.Agents[step.Moves[0].Agent].Name))
		}
	}
	if t.Spurious {
		to.Line(console.Yellow.Of("  spurious: "), console.Plain.Of("a run of the abstract model, not known to be one of the concrete model"))
	}
	p.Start(t.States[0])
	for before, i := -1, 0; i < len(t.Steps); before, i = i, nextShown(t, i) {
		if skipped := i - before - 1; skipped > 0 {
			to.Line(console.Faint.Of("  ... " + Several(skipped, "step") + " left out; --json and --save-trace have them all"))
		}
		if i == t.Loop && !Rests(t) {
			p.loop(t)
		}
		p.Step(i+1, PassageOf(p.machine, t, i))
	}
	p.Wait(LastWait(p.machine, t))
}

// nextShown returns the next step after i that is near an end of a trace, or starts its loop.
func nextShown(t *verdict.Trace, i int) int {
	tail := len(t.Steps) - traceEnds
	switch i++; {
	case i < traceEnds || i >= tail:
		return i
	case i <= t.Loop:
		return min(t.Loop, tail)
	}
	return tail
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

// loop announces the steps of a lasso that repeat.
func (p *Steps) loop(t *verdict.Trace) {
	first, last := t.Loop+1, len(t.Steps)
	text := fmt.Sprintf("steps %d to %d repeat for ever", first, last)
	if first == last {
		text = fmt.Sprintf("step %d repeats for ever", first)
	}
	if Drifts(p.Model, t) {
		text += ", perhaps with other delays"
	}
	p.To.Line(console.Bold.Of("  loop "), console.Plain.Of(text))
}

// Step prints the time that passed, who moved, and which variables and clocks changed.
func (p *Steps) Step(number int, s Passage) {
	p.Wait(s)
	p.To.Line(p.line(console.Faint.Of(fmt.Sprintf("  %*d  ", p.numberWidth, number)), s)...)
}

// Choice prints a step that could be taken, and when, which is empty without time.
func (p *Steps) Choice(number int, s Passage, when string) {
	line := p.line(console.Green.Of(fmt.Sprintf("  %*s  ", p.numberWidth+2, fmt.Sprintf("[%d]", number))), s)
	if when != "" {
		line = append(line, console.Plain.Of("  "+when))
	}
	p.To.Line(line...)
}

func (p *Steps) line(label console.Span, s Passage) []console.Span {
	named := tracefile.NameStep(p.Model, s.Step)
	if len(s.Moves) == 0 {
		return []console.Span{label, console.Plain.Of(Describe(named, s.Delay != nil))}
	}
	verb := "sends"
	if s.Channel >= 0 && p.Model.Channels[s.Channel].Broadcast {
		verb = "broadcasts"
	}
	line := []console.Span{label, console.Bold.Of(console.Pad(named.Moves[0].Agent, p.agentWidth) + " ")}
	for _, phrase := range action(named, verb) {
		line = append(line, console.Plain.Of(" "+phrase))
	}
	return append(line, console.Cyan.Of(p.changes(s)))
}

// Describe gives a step in words, without its effect.
func Describe(step tracefile.Step, timed bool) string {
	switch {
	case len(step.Moves) > 0:
		return step.Moves[0].Agent + " " + strings.Join(action(step, "sends"), " ")
	case step.Idle && timed:
		return "wait for ever"
	case step.Idle:
		return "idling: no agent moves"
	case timed:
		return "deadlock: no agent can move, now or later"
	}
	return "deadlock: no agent can move"
}

// action gives what the first mover does, in phrases.
func action(step tracefile.Step, verb string) []string {
	text := edge(step.Moves[0])
	if step.Channel == "" {
		return []string{text}
	}
	var receivers []string
	for _, move := range step.Moves[1:] {
		receivers = append(receivers, move.Agent+" "+edge(move))
	}
	if len(receivers) == 0 {
		receivers = []string{"no one"}
	}
	return []string{text + ",", verb + " " + step.Channel, "to " + prose(capped(receivers, maxReceivers))}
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

func (p *Steps) changes(s Passage) string {
	var changed []string
	for i, cell := range p.Model.Cells {
		if cell.Var != nil && s.From[i] != s.To[i] {
			changed = append(changed, cell.Name+" = "+Value(cell, s.To[i]))
		}
	}
	for _, clock := range s.Set {
		changed = append(changed, reading(p.Model, s.After, clock))
	}
	return braced(capped(changed, maxChanges))
}

func braced(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return "  {" + strings.Join(values, ", ") + "}"
}
