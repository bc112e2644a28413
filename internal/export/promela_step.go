package export

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

const (
	// maxDStep is the number of lines that surely stay below Spin's limit on the length of a d_step.
	maxDStep = 2000
	// minDStep is the number of assignments in a row that get a d_step of their own in a longer
	// step. Outside one Spin merges them, and fails if there are more than 256.
	minDStep = 16
)

// command returns a command that does what then prints, where the guard holds.
func (p *promela) command(label string, pos frontend.Pos, guard *expr, then func(*body)) command {
	b := p.newBody(statements{
		assign: "%s = %s;", open: "if", when: ":: %s ->", orElse: ":: else ->", finish: "fi;",
		nothing: "skip;", fail: p.fail,
	})
	quick, rest := p.splitGuard(guard)
	c := command{label: label, pos: pos, guard: p.conjuncts(quick)}
	c.body = string(p.capture(func() { b.provided(rest, func() { then(b) }) }))
	p.temporaries = max(p.temporaries, len(b.temporaries))
	return c
}

// option prints a family as one option of the loop. If the member that it picks is not enabled,
// the state stays as it is.
func (p *promela) option(f family) {
	p.note(where(f.pos) + ": " + f.label)
	if f.size == 1 {
		p.indivisibly(":: ", p.conjunction(f.guard), f.body)
		return
	}
	p.line(":: atomic { %s ->", p.conjunction(f.common))
	p.indent += 2
	p.pick("pick", 0, f.size-1)
	text := p.capture(func() {
		for i, column := range f.columns {
			p.line("k%d = %s;", i, p.lookUp(column, "pick"))
		}
		p.line("pick = 0;")
		p.line("if :: %s ->", p.conjunction(f.guard))
		p.lines(1, f.body)
		p.line(":: else -> skip fi;")
	})
	p.indivisibly("", "1", string(text))
	p.line("skip")
	p.indent -= 2
	p.line("   };")
}

// pick takes a variable from lo to any value up to hi. It goes bit by bit, so that the search
// stays shallow.
func (p *promela) pick(name string, lo, hi int) {
	for k := bits.Len(uint(hi-lo)) - 1; k >= 0; k-- {
		p.line("if :: %s <= %s -> %s = %s + %d :: skip fi;", name, p.literal(hi-1<<k, false), name, name, 1<<k)
	}
}

// indivisibly prints statements as a d_step, or if they are too many, as an atomic sequence of them.
func (p *promela) indivisibly(prefix, guard, text string) {
	if strings.Count(text, "\n") < maxDStep {
		p.line("%sd_step { %s ->", prefix, guard)
		p.lines(2, text)
		p.line("   };")
		return
	}
	p.line("%satomic { %s ->", prefix, guard)
	var straight []string
	flush := func() {
		for part := range slices.Chunk(straight, maxDStep/2) {
			if text := strings.Join(part, ""); len(part) < minDStep {
				p.lines(2, text)
			} else {
				p.lines(2, fmt.Sprintf("d_step {\n%s};\n", text))
			}
		}
		straight = nil
	}
	for line := range strings.Lines(text) {
		if word := strings.Fields(line)[0]; slices.Contains([]string{"if", "fi;", "::"}, word) {
			flush()
			p.lines(2, line)
		} else {
			straight = append(straight, line)
		}
	}
	flush()
	p.lines(2, "skip\n")
	p.line("   };")
}
