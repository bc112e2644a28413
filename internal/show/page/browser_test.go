package page

import (
	"context"
	"encoding/xml"
	"flag"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

var shots = flag.String("shots", "", "a folder to save screenshots in")

// A tab is a report that is open in the browser.
type tab struct {
	*testing.T
	ctx context.Context
}

func TestInBrowser(t *testing.T) {
	path := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil {
			path = found
		}
	}
	if path == "" {
		t.Skip("Chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("hide-scrollbars", false), chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-sync", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	defer stop()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()
	for name, test := range map[string]func(tab){
		"stepping": stepping, "lasso": lasso, "twins": twins, "strategy": strategy, "large": large, "text": text, "empty": empty, "timed": timed,
		"crowd": crowd, "sizes": sizes, "follows": follows,
	} {
		t.Run(name, func(t *testing.T) { test(tab{t, ctx}) })
	}
}

func (t tab) open(r Report) {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, must(Render(r)), 0o600); err != nil {
		t.Fatal(err)
	}
	t.resize(1366, 768)
	t.do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
	must(chromedp.Run(t.ctx, chromedp.Evaluate[bool](`window.failures = []; addEventListener("error", e => failures.push(e.message)); true`)))
	t.Cleanup(func() { t.holds("failures.length === 0") })
	t.fits()
}

func (t tab) do(action chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(t.ctx, action); err != nil {
		t.Fatal(err)
	}
}

// press checks after each of its arguments that nothing needs scrolling.
func (t tab) press(keys ...string) {
	t.Helper()
	for _, key := range keys {
		t.do(chromedp.KeyEvent(key))
		t.fits()
	}
}

// shows checks the text of the visible elements that a selector finds.
func (t tab) shows(selector string, want ...string) {
	t.Helper()
	got := must(chromedp.Run(t.ctx, chromedp.Evaluate[[]string](fmt.Sprintf(
		`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent.trim())`, selector))))
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (t tab) holds(condition string) {
	t.Helper()
	if !must(chromedp.Run(t.ctx, chromedp.Evaluate[bool](condition))) {
		t.Errorf("false: %s", condition)
	}
}

func (t tab) shoot(suffix ...string) {
	if *shots == "" {
		return
	}
	if err := os.WriteFile(filepath.Join(*shots, filepath.Base(t.Name())+strings.Join(suffix, "")+".png"), must(chromedp.Run(t.ctx, chromedp.FullScreenshot(100))), 0o600); err != nil {
		t.Fatal(err)
	}
}

func stepping(t tab) {
	t.open(postal())
	t.shows("[aria-current=true] strong", "dispatch")
	t.shows("#here button", "at the end")
	t.shows(".lit", "idle", "coll_dec")
	t.press(kb.ArrowRight)
	t.shows(".step p", "Voter(1) idle → waitsdecl[1]!dec = 1", "Authority coll_dec → coll_decdecl[1]?v = 1")
	t.shows(".change", "Voter(1).mem_dec: 0 → 1", "Authority.dec_recv[1]: 0 → 1")
	t.shows(".lit", "idle", "waits", "coll_dec")
	t.shows(".badge text", "(1)", "(2) (3)")
	t.holds(`[...document.querySelectorAll(".taken")].map(e => e.dataset.edge).join() === "0,0"`)
	t.press(kb.End)
	t.shows(".lit", "voted", "coll_vts")
	t.shows("#here", "here Authority.pack_sent is {1, 1, 1}, so the test reads 3 == 3")
	t.press(kb.ArrowLeft, kb.ArrowLeft)
	t.shoot()
	t.press(kb.Home)
	t.shows(".lit", "idle", "coll_dec")
	t.shows("#cells .changed")
	t.press("p")
	t.shows(".property h2 .verdict", "true")
	t.shows("#controls, .lit")
	t.press("n")
	t.holds(`document.getElementById("filter").focus(), document.activeElement.id === "filter"`)
	t.press("pack_sent[2")
	t.shows("#cells span", "Authority.pack_sent[2]", "0")
}

func lasso(t tab) {
	m := parse("m.mas", `broadcast chan tick; bool odd;
		process Clock() { state off, on; init off; trans off -> on { }, on -> on { sync tick!; assign odd = !odd; }; }
		process Hand(const int[1,2] id) { state a; init a; trans a -> a { sync tick?; }; }
		system Clock, Hand;
		property stops: AF Clock.off;`)
	run := walk(m, 3, first)
	run.States, run.Loop, run.Spurious = run.States[:3], 1, true
	t.open(Report{Model: m, Results: []verdict.Result{{
		Property: m.Properties[0], Verdict: verdict.Inconclusive, Trace: run, Reason: "the replay broke at step 2", Restore: []string{"odd"},
	}}})
	t.shows("#loop", "steps 2 to 3 repeat for ever")
	t.holds(`document.getElementById("spurious").checkVisibility()`)
	t.press(kb.End)
	t.shows(".change", "odd: true → false")
	t.press(kb.ArrowRight)
	t.shows("#position", "step 2 of 3")
	t.shows(".change", "odd: false → true")
	t.shows(".heads text", "Clock", "on", "Hand(1)", "a", "Hand(2)", "a")
	t.shows(".past text", "off", "a", "a", "on")
	t.shows(".now text, .again", "↺ back to step 2, for ever", "tick", "on", "a", "a")
	t.holds(`document.querySelector(".now .broadcast") !== null && document.querySelector(".now .message").getAttribute("d").split("M").length === 3`)
	t.shows("#here")
	t.shoot()
}

// timedWalk returns the run that takes the first step after each delay but the last.
func timedWalk(m *frontend.Model, delays ...*big.Rat) *verdict.Trace {
	machine := explicit.New(m)
	run := &verdict.Trace{States: must(machine.Initial(1)), Loop: -1, Delays: delays, Clocks: [][]*big.Rat{machine.Clocks()}}
	for i := range len(delays) - 1 {
		next, _ := machine.Leaving(run, i).Successors(run.States[i])
		run.Steps, run.States, run.Clocks = append(run.Steps, next[0].Step), append(run.States, next[0].To), append(run.Clocks, next[0].Clocks)
	}
	return run
}

func timed(t tab) {
	m := parse("server.mas", `clock t; chan ask;
		process Client() { state rests, waits; init rests; trans rests -> waits { sync ask!; assign t = 0; }; }
		process Server() {
			clock x; state idle, queued { x <= 3 }, working; init idle;
			trans idle -> queued { sync ask?; assign x = 0; }, queued -> working { guard x > 1; assign x = 0; };
		}
		system Client, Server;
		property soon: A[] t <= 4;
		property done: A<> false;
		property longest: sup{Server.queued}: t;`)
	delays := []*big.Rat{new(big.Rat), big.NewRat(3, 2), big.NewRat(3, 1)}
	idles := timedWalk(m, delays...)
	idles.Steps, idles.Loop = append(idles.Steps, verdict.Step{Channel: -1, Idle: true}), 2
	t.open(Report{Model: m, Results: []verdict.Result{
		{Property: m.Properties[0], Verdict: verdict.False, Trace: timedWalk(m, delays...)},
		{Property: m.Properties[1], Verdict: verdict.False, Trace: idles},
		{Property: m.Properties[2], Verdict: verdict.Value, Values: []int{3}, Limits: []verdict.Limit{verdict.Attained}},
	}})
	t.shows(".clock > *", "t", "0", "Server.x", "0")
	t.shows(".numbers text, .chart .wait", "1", "2", "wait 3/2, until 3/2", "wait 3, until 9/2")
	t.press(kb.ArrowRight, kb.ArrowRight)
	t.shows(".step h3, .step p, .change", "Step 2, at time 3/2", "After a wait of 3/2:", "Server queued → working", "Server.x: 3/2 → 0")
	t.shows(".clock > *", "t", "3/2", "Server.x", "0")
	t.shows(".clock.changed > *", "Server.x", "0")
	t.shows("#position", "step 2 of 2")
	t.shoot()
	t.press(kb.End)
	t.shows("#position, .step h3, .step p", "after the last wait", "The run ends, at time 9/2", "After a last wait of 3.")
	t.shows(".clock > *", "t", "9/2", "Server.x", "3")
	t.press("n", kb.End)
	t.shows("#loop, .step p", "After a wait of 3:", "Nobody moves, and time passes for ever.")
	t.press("n")
	t.shows(".property strong", "sup of t is <= 3")
}

func envelopes() *frontend.Model {
	return parse("envelopes.mas", `chan post;
		process Voter() {
			int[0,3] vote; state idle, unsure, voted, done; init idle;
			trans idle -> voted { select c : int[1,3]; assign vote = c; }, idle -> unsure { },
			      unsure -> voted { assign vote = 2; }, voted -> done { sync post!; };
		}
		process Clerk() { state waits, has; init waits; trans waits -> has { sync post?; }; }
		system Voter, Clerk;
		property reads: AG (Clerk.has imply K(Clerk, Voter.vote == 1));
		property can: <<Voter>> F Voter.vote == 2;`)
}

func twins(t tab) {
	m := envelopes()
	slow := walk(m, 3, func(choices int) int { return choices - 1 })
	t.open(Report{Model: m, Results: []verdict.Result{
		{Property: m.Properties[0], Verdict: verdict.False, Trace: walk(m, 2, first), Twins: []verdict.Twin{{Agents: []int{1}, Trace: slow}}},
		{Property: m.Properties[1], Verdict: verdict.True, Trace: slow},
	}})
	t.shows(".alike", "Clerk cannot tell the two last states apart. Run and twin differ in Voter.vote: 1 vs 2")
	t.press(kb.ArrowRight)
	t.shows(".step p", "Voter idle → votedc = 1", "Voter idle → unsure")
	t.shows("#cells .differs > *", "Voter", "voted", "unsure", "Voter.vote", "1", "0")
	t.press(kb.End)
	t.shows("#position", "step 3 of 3")
	t.shows(".step h3", "The run: step 2, where it ends", "Its twin: step 3, where it ends")
	t.shows("#cells .differs > *", "Voter.vote", "1", "2")
	t.holds(`(() => {
		const [run, twin] = [...document.querySelectorAll(".chart")].map(e => e.getBoundingClientRect());
		return run.top === twin.top && run.right < twin.left;
	})()`)
	t.shoot()
	t.press("n")
	t.shows(".step h3, .differs", "Initial state")
}

func strategy(t tab) {
	m := envelopes()
	s := &verdict.Strategy{More: true, Rules: []verdict.Rule{
		{Move: verdict.Move{Select: []int{2}}, When: []verdict.Condition{{Cell: m.Agents[1].Cell}}}, {Move: verdict.Move{Edge: 1}},
	}}
	t.open(Report{Model: m, Results: []verdict.Result{{Property: m.Properties[1], Verdict: verdict.True, Strategy: s}}})
	t.shows(".listing td", "Voter", "Clerk.waits", "idle -> voted (c=2)", "Voter", "otherwise", "idle -> unsure")
	t.shows(".caution", "The strategy has further rules, which could not be listed.")
	t.shoot()
}

func large(t tab) {
	m := parse("ring.mas", `const int N = 100; typedef int[0,N-1] id_t; chan poke[id_t];
		process Node(const id_t id) {
			int[0,9] seen[5]; state rests, works; init rests;
			trans rests -> works { sync poke[id]?; assign seen[4] = (seen[4] + 1) % 10; }, rests -> works { },
			      works -> rests { sync poke[(id + 1) % N]!; }, works -> rests { };
		}
		system Node;
		property calm: AG Node(0).rests;`)
	run := walk(m, 1000, seeded())
	t.open(Report{Model: m, Results: []verdict.Result{{Property: m.Properties[0], Verdict: verdict.False, Trace: run}}})
	t.press(kb.End)
	t.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(chromedp.ModifierShift)))
	t.shows("#position", "step 990 of 1000")
	mover := m.Agents[run.Steps[989].Moves[0].Agent].Name
	t.shows(".step p:first-of-type strong", mover)
	t.fits()
	t.shoot()
}

func text(t tab) {
	const nasty = `</script><script>hit=1</script>"'\]]><!--`
	var escaped strings.Builder
	if err := xml.EscapeText(&escaped, []byte(nasty)); err != nil {
		t.Fatal(err)
	}
	m := parse(nasty+".xml", strings.ReplaceAll(`<nta><template><name>P</name><location id="@"/><init ref="@"/><transition>
		<source ref="@"/><target ref="@"/><label kind="guard">/*@*/ true</label></transition></template>
		<system>system P;</system></nta>`, "@", escaped.String()))
	t.open(Report{Title: nasty, Model: m, Stopped: nasty, Abstractions: []string{nasty}, Results: []verdict.Result{{
		Property: &frontend.Property{Name: nasty, Text: nasty, Comment: nasty}, Verdict: verdict.False, DecidedOn: verdict.Must, Trace: walk(m, 1, first),
		Reason: nasty, Found: nasty, Notes: []string{nasty}, Restore: []string{nasty}, Warnings: []verdict.Warning{{Message: nasty}},
		Fault:    &verdict.Fault{Pos: m.Agents[0].Pos, Message: nasty},
		Strategy: &verdict.Strategy{Rules: []verdict.Rule{{}}},
	}}})
	t.press(kb.ArrowRight)
	t.holds(`window.hit === undefined && document.scripts.length === 3`)
	t.shows("h1, #results strong, #results small, .comment, pre, .lit, #cells span:last-child", nasty, nasty, nasty, nasty, nasty, nasty, nasty)
	t.shows(".listing td:last-child", nasty+" -> "+nasty)
	t.shoot()
}

func empty(t tab) {
	t.open(Report{Model: postal().Model})
	t.press("n", kb.ArrowRight)
	t.shows("figcaption, #controls", "Voter(1), Voter(2), Voter(3)", "Authority")
}
