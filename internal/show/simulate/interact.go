package simulate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/internal/suggest"
)

// maxWander keeps a mistyped count from filling the memory with states.
const maxWander = 100_000

const help = `  N           take choice N
  undo [N]    go back one step, or N
  random [N]  take one random step, or N
  list        list all the choices
  state       show every location and variable
  print EXPR  show the value of an expression, an array, a struct or a clock
  trace       show the steps so far
  begin [N]   start again, in initial state N
  quit        leave; so does the end of input
Each word can be cut to its first letter.
`

const timeHelp = `  wait D      let time pass: a whole number, or a fraction such as 1/2
`

// Interact lists the enabled steps and obeys commands until `quit` or the end of in. On a terminal
// they can be edited. With echo it repeats each command after its prompt, as a terminal would.
func (s *Simulator) Interact(in io.Reader, echo bool) error {
	if s.run.timed() {
		s.out.Text("Type the number of a step, which waits if it must; or wait, undo, random, state, trace, help or quit.")
	} else {
		s.out.Text("Type the number of a step, or undo, random, state, trace, help or quit.")
	}
	if len(s.starts) > 1 && len(s.run.Steps) == 0 {
		s.out.Text(fmt.Sprintf("There are several initial states; choose with begin 1 to begin %d.", len(s.starts)))
		report.NewSteps(s.out, s.model, 0).Start(s.state())
	}
	s.menu(menuLength)
	next := s.commands(in, echo)
	for s.ctx.Err() == nil {
		line, err := next()
		if err != nil {
			s.out.Line()
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if quit, err := s.obey(line); quit {
			return nil
		} else if err != nil {
			s.out.Line(console.Yellow.Of(err.Error()))
		}
	}
	return context.Cause(s.ctx)
}

func (s *Simulator) obey(line string) (quit bool, err error) {
	words := strings.Fields(line)
	if len(words) == 0 {
		return false, nil
	}
	if choice, err := strconv.Atoi(words[0]); err == nil && len(words) == 1 {
		return false, s.pick(choice)
	}
	verb, n, err := parseCommand(s.verbs(), words)
	switch verb {
	case "print":
		_, text, _ := strings.Cut(line, words[0])
		err = s.print(strings.TrimSpace(text))
	case "wait":
		err = s.delay(strings.Join(words[1:], " "))
	case "undo":
		err = s.undo(n)
	case "random":
		s.wander(min(n, maxWander))
		s.menu(menuLength)
	case "begin":
		err = s.begin(n)
	case "list":
		s.menu(-1)
	case "state":
		report.State(s.out, s.model, s.state())
		s.clocks(len(s.model.Clocks))
	case "trace":
		if len(s.run.Steps) == 0 {
			s.out.Text("no steps yet")
		}
		report.Trace(s.out, s.model, s.Run())
	case "help":
		if s.run.timed() {
			s.out.Text(timeHelp)
		}
		s.out.Text(help)
	}
	return verb == "quit", err
}

func (s *Simulator) verbs() []string {
	verbs := []string{"undo", "random", "begin", "list", "state", "print", "trace", "help", "quit"}
	if s.run.timed() {
		return append(verbs, "wait")
	}
	return verbs
}

// parseCommand returns a verb in full, and its count, which is 1 if there is none.
func parseCommand(verbs, words []string) (verb string, n int, err error) {
	const counted = 3 // the first three take a count
	for i, verb := range verbs {
		switch {
		case !strings.HasPrefix(verb, words[0]):
			continue
		case len(words) == 1, verb == "print", verb == "wait": // those two read their own arguments
			return verb, 1, nil
		case i >= counted:
			return "", 0, fmt.Errorf("%s takes no argument", verb)
		}
		if n, err = strconv.Atoi(words[1]); err != nil || n < 1 || len(words) > 2 {
			return "", 0, fmt.Errorf("%s takes one number, 1 or more", verb)
		}
		return verb, n, nil
	}
	if near, ok := suggest.Nearest(words[0], verbs); ok {
		return "", 0, fmt.Errorf("no command %q; did you mean %q?", words[0], near)
	}
	return "", 0, fmt.Errorf("no command %q; type help", words[0])
}

func (s *Simulator) pick(choice int) error {
	next := s.prospects().steps
	if choice < 1 || choice > len(next) {
		return fmt.Errorf("no choice %d: this state has %s", choice, report.Several(len(next), "step"))
	}
	chance := next[choice-1]
	s.take(report.NewSteps(s.out, s.model, 0), s.passage(chance.Step, earliest(s.run.elapsed, chance.When)))
	s.menu(menuLength)
	return nil
}

func (s *Simulator) delay(text string) error {
	if text == "" {
		return errors.New("wait takes a whole number or a fraction, such as 3 or 1/2")
	}
	delay, err := tracefile.ParseTime(text)
	if err != nil {
		return err
	}
	if !s.now().Delays(s.state()).Contains(delay) {
		return fmt.Errorf("cannot wait %s: %s", delay.RatString(), leeway(s.model, s.now(), s.state()))
	}
	s.wait(delay)
	s.menu(menuLength)
	return nil
}

func (s *Simulator) undo(n int) error {
	if steps := len(s.run.Steps); n > len(s.run.marks) {
		if waits := len(s.run.marks) - steps; waits > 0 {
			return fmt.Errorf("cannot undo %d: the run has %s and %s", n, report.Several(steps, "step"), report.Several(waits, "wait"))
		}
		return fmt.Errorf("cannot undo %s: the run has %d", report.Several(n, "step"), steps)
	}
	s.run.undo(n)
	s.menu(menuLength)
	return nil
}

func (s *Simulator) begin(n int) error {
	if n > len(s.starts) {
		return fmt.Errorf("no initial state %d: there is a choice of %d", n, len(s.starts))
	}
	s.restart(s.starts[n-1])
	report.NewSteps(s.out, s.model, 0).Start(s.state())
	s.menu(menuLength)
	return nil
}
