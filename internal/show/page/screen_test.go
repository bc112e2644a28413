package page

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

//go:embed testdata/screen.js
var screenScript string

// resize returns once the page has had a frame in which to follow.
func (t tab) resize(width, height int64) {
	t.do(chromedp.EmulateViewport(width, height))
	must(chromedp.Run(t.ctx, chromedp.Evaluate[bool](
		`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`, chromedp.EvalAwaitPromise)))
}

// fits checks that all that matters is in view.
func (t tab) fits() {
	t.Helper()
	flaws := must(chromedp.Run(t.ctx, chromedp.Evaluate[[]string](
		screenScript+"flaws().map(flaw => `${innerWidth}×${innerHeight}, property ${chosen}, step ${position}: ${flaw}`)")))
	for _, flaw := range flaws {
		t.Error(flaw)
	}
}

// crowd has too much of everything.
func crowd(t tab) {
	var text strings.Builder
	text.WriteString("broadcast chan all; chan pass[50]; int[0,9] count[50];\n")
	var names []string
	for i := range 10 {
		fmt.Fprintf(&text, `process Department%d(const int[0,4] id) {
			state a, b, c, d, a_location_with_a_very_long_name; init a;
			trans a -> b { sync pass[5 * %[1]d + id]?; assign count[id] = 1, count[49 - id] = %[1]d; }, a -> a { sync pass[49 - 5 * %[1]d - id]!; },
			      b -> c { }, c -> d { sync all!; }, b -> d { sync all?; }, d -> a_location_with_a_very_long_name { },
			      a_location_with_a_very_long_name -> a { };
		}`, i)
		names = append(names, fmt.Sprint("Department", i))
	}
	m := parse("crowd.mas", text.String()+"system "+strings.Join(names, ", ")+";")
	long := strings.Repeat("a long sentence that goes on and on, ", 60)
	run := walk(m, 60, seeded())
	r := Report{Title: long, Model: m, Stopped: long}
	m.Warnings = []*frontend.Error{{Message: long}}
	for i := range 40 {
		r.Results = append(r.Results, verdict.Result{
			Property: &frontend.Property{Name: fmt.Sprint("property_with_a_rather_long_name_", i), Text: long, Comment: long},
			Verdict:  verdict.False, Trace: run, Warnings: []verdict.Warning{{Message: long}},
		})
	}
	r.Results[1].Twins = []verdict.Twin{{Agents: []int{0}, Trace: walk(m, 30, first)}}
	r.Results[2].Strategy, r.Results[2].Found = &verdict.Strategy{Rules: make([]verdict.Rule, 99)}, long
	r.Results[3].Trace, r.Results[3].Fault = nil, &verdict.Fault{Message: long, Trace: run}
	r.Results[4].Trace = nil
	t.open(r)
	for range 60 {
		t.press(kb.ArrowRight)
	}
	for i := range 4 {
		t.press("n", kb.ArrowRight, kb.End, kb.ArrowLeft)
		t.shoot(fmt.Sprint(i))
	}
	t.press(strings.Repeat("n", 35), kb.End)
	t.shows("[aria-current=true] strong", "property_with_a_rather_long_name_39")
}

func sizes(t tab) {
	t.open(postal())
	t.press(kb.ArrowRight)
	for _, size := range [][2]int64{{1366, 640}, {1024, 768}, {2560, 1440}, {800, 1000}, {375, 667}} {
		t.resize(size[0], size[1])
		t.fits()
		t.press(kb.End, kb.ArrowLeft, kb.ArrowLeft)
		t.shoot(fmt.Sprint(size[0]))
	}
}

// follows has graphs that cannot be read all at once.
func follows(t tab) {
	chain := "state l0"
	edges := "init l0; trans l0 -> l0 { guard false; }"
	for i := range 20 {
		chain += fmt.Sprintf(", l%d", i+1)
		edges += fmt.Sprintf(", l%d -> l%d { }", i, i+1)
	}
	m := parse("tall.mas", fmt.Sprintf("process P() { %s; %s; } process Q() { %[1]s; %[2]s; } system P, Q; property p: AG true;", chain, edges))
	t.open(Report{Model: m, Results: []verdict.Result{{Property: m.Properties[0], Verdict: verdict.False, Trace: walk(m, 40, first)}}})
	t.shows("figcaption", "P", "Q")
	t.press(kb.End)
	t.shows("figcaption", "Q")
	t.holds(`window.before = figures[1].graph.clientWidth, byId("follow").click(), true`)
	t.shows("figcaption", "P", "Q")
	t.press("+", kb.ArrowLeft)
	t.holds(`figures[1].graph.clientWidth > 1.2 * before`)
	t.holds(`document.querySelector(".past .place").dispatchEvent(new MouseEvent("click",
		{bubbles: true, clientY: document.querySelector(".now").previousSibling.getBoundingClientRect().y + 5}))`)
	t.shows("#position", "step 38 of 40")
}
