package abstraction_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func parse(t *testing.T, text string) *frontend.Model {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// by returns options under which only one way to an abstraction is in the race.
func by(way tuning.Shortcut) abstraction.Options {
	s := &tuning.Switches{}
	for _, other := range []tuning.Shortcut{tuning.Refine, tuning.CountInstances, tuning.RaceReduced, tuning.RaceConcrete} {
		s.Off[other] = other != way
	}
	return abstraction.Options{Engine: symbolic.Options{Tuning: s}}
}

const lock = `typedef int[1,20] id_t; bool taken, asked[id_t];
	process P(const id_t id) { state out, waits, in; init out; trans
	  out -> waits { assign asked[id] = true; },
	  waits -> in { guard !taken && asked[id]; assign taken = true, asked[id] = false; },
	  in -> out { assign taken = false; }; }
	system P;`

func TestFoundBlocks(t *testing.T) {
	for name, c := range map[string]struct {
		way          tuning.Shortcut
		model, block string
	}{
		"fields that are idle, and dead by a flag": {tuning.RaceReduced, `
			struct { int[0,3] data, from; bool full; } box[3]; int[0,3] got;
			process P() { state a; init a; trans
			  a -> a { select i : int[0,2], d : int[0,3]; guard !box[i].full; assign box[i].data = d, box[i].from = i, box[i].full = true; },
			  a -> a { select i : int[0,2]; guard box[i].full; assign got = box[i].data, box[i].full = false; }; }
			system P; property p: AG (got == 3 imply EF got == 0);`, `
			// No step and no property depends on these.
			forall (i : int[1,2]) remove box[i].from;
			// Reset where a flag or another agent's location shows that they are dead: box[0..2].data.`},
		"a variable that another determines": {tuning.RaceReduced, `
			const int DAYS[4] = {0, 12, 28, 30}; int[0,3] phase; int[0,30] day;
			process P() { state a; init a; trans a -> a { guard phase < 3; assign day = DAYS[++phase]; }; }
			system P; property p: AG (phase == 2 imply day == 28);`, `
			// Left out, since other variables determine them: day.`},
		"agents, less one that is named": {tuning.CountInstances, lock + `property p: AG (P(20).in imply (sum (i : id_t) P(i).in) == 1);`, `
			// Counted and not told apart, since they are interchangeable: P(1..19).`},
		"a difference": {tuning.Refine, `
			int[0,9999] sent[2], got[2];
			process P(const int[0,1] id) { state a, b; init a; trans
			  a -> b { guard sent[id] < 9999; assign sent[id]++; }, b -> a { guard got[id] < 9999; assign got[id]++; }; }
			system P; property p: AG forall (i : int[0,1]) got[i] <= sent[i];`, `
			// These matter only through their difference, or sum.
			forall (i : int[0,1]) merge sent[i], got[i] into int[-9999,9999] balance_sent_0to1 = sent[i] -
			got[i];`},
		"a question, and what is copied into its variable": {tuning.Refine, `
			int[0,7] slot;
			process P() { int[0,7] pick; state a, b, c, bad; init a; trans
			  a -> b { select s : int[1,7]; assign pick = s; }, b -> c { assign slot = pick; }, c -> bad { guard slot == 0; }; }
			system P; property p: AG !P.bad;`, `
			// Only the answer to this question matters.
			merge slot into bool test_slot = slot == 0;
			// Only the answer to this question matters.
			merge P.pick into bool test_pick = pick == 0;`},
		"flags that are asked one question": {tuning.Refine, `
			bool sealed, signed;
			process P() { state a, b, bad; init a; trans
			  a -> b { select s : int[0,1]; assign sealed = s, signed = !s; }, b -> bad { guard sealed && signed; }; }
			system P; property p: AG !P.bad;`, `
			// Only the answer to this question matters.
			merge sealed, signed into bool test_sealed = sealed != 0 && signed != 0;`},
	} {
		t.Run(name, func(t *testing.T) {
			r := first(t, parse(t, c.model), by(c.way))
			lines := func(text string) (all []string) {
				for line := range strings.Lines(strings.TrimSpace(text)) {
					all = append(all, strings.TrimSpace(line))
				}
				return all
			}
			if diff := cmp.Diff(lines("abstraction for_p {"+c.block+"\n}"), lines(r.Found)); diff != "" || r.Verdict != verdict.True {
				t.Fatalf("%s on %s, with\n%s", r.Verdict, r.DecidedOn, diff)
			}
			m := parse(t, c.model+r.Found)
			if pasted := first(t, m, abstraction.Options{Use: m.Abstractions}); pasted.Verdict != verdict.True {
				t.Errorf("pasted back, it is %s: %s", pasted.Verdict, pasted.Reason)
			}
		})
	}
}

// Check audits every trace, so each of these is a run of the twenty agents.
func TestCountedAgentsHaveConcreteTraces(t *testing.T) {
	for formula, lasso := range map[string]bool{"AG exists (i : id_t) !P(i).waits": false, "AG (P(3).waits imply AF P(3).in)": true} {
		r := first(t, parse(t, lock+"property p: "+formula+";"), by(tuning.CountInstances))
		if r.Verdict != verdict.False || !strings.Contains(r.Found, "Counted") || r.Trace == nil || r.Trace.Spurious || r.Trace.Loop >= 0 != lasso {
			t.Errorf("%s is %s, with %s and the trace %v", formula, r.Verdict, r.Found, r.Trace)
		}
	}
}

func TestOnlyALosslessAbstractionIsHandedOver(t *testing.T) {
	size := map[string]int{"NV": 4}
	frugal := symbolic.Options{Tuning: &tuning.Switches{Frugal: true}}
	m := example(t, "postal.mas", size, "abstraction blind { remove buff_mail; }")
	if r := first(t, m, abstraction.Options{Use: m.Abstractions[:2], Engine: frugal}); r.Verdict != verdict.True || r.Found == "" {
		t.Errorf("A1 and A2: %s, with the block %q", r.Verdict, r.Found)
	}
	if r := first(t, m, abstraction.Options{Use: m.Abstractions[2:], Engine: frugal}); r.Verdict != verdict.Inconclusive || r.Found != "" {
		t.Errorf("blind: %s, with the block %q", r.Verdict, r.Found)
	}
}

func TestReceiversThatChooseAreNotCounted(t *testing.T) {
	m := parse(t, `const int N = 16; broadcast chan poll; int[0,N] ready, yes;
		process V(const int[1,N] id) { state out, s; init out; trans
		  out -> s { guard ready < N; assign ready++; }, s -> s { sync poll?; assign yes++; }, s -> s { sync poll?; }; }
		process Chair() { state a, b; init a; trans a -> b { guard ready == N; sync poll!; assign yes = 0; }; }
		system V, Chair; property unanimous: AG (yes == 0 || yes == N);`)
	if r := first(t, m, by(tuning.CountInstances)); r.Verdict != verdict.False {
		t.Errorf("%s, with %s", r.Verdict, r.Found)
	}
}

func TestFoundBlocksProveTheirProperties(t *testing.T) {
	for name, model := range map[string]string{
		"an input flows into a predicate, whose name is taken": `int[0,70] big; bool test_big;
			process P() { state a, b, bad; init a; trans a -> b { select z : int[0,70]; assign big = z; }, a -> bad { guard big > 60; }; }
			system P; property p: AG !P.bad;`,
		"the declared must-model drops an edge": `
			process P() { int[0,1] x; state a, b; init a; trans a -> b { select s : int[0,1]; assign x = s; }, b -> a { }; }
			system P; property p: AG EF P.a;`,
	} {
		r := first(t, parse(t, model), by(tuning.Refine))
		m := parse(t, model+r.Found)
		if pasted := first(t, m, abstraction.Options{Use: m.Abstractions}); r.Verdict != verdict.True || r.Found == "" || pasted.Verdict != verdict.True {
			t.Errorf("%s: %s, and %s with %s pasted", name, r.Verdict, pasted.Verdict, r.Found)
		}
	}
}
