package schedule

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// scripted logs its turns, and gives its reports in order.
func scripted(name string, log *[]string, reports ...Report) Func {
	return func(budget int64) Report {
		*log = append(*log, fmt.Sprint(name, " ", budget))
		report := reports[0]
		reports = reports[1:]
		return report
	}
}

type aside struct {
	Func
	share float64
	work  func(budget int64, stopped func() bool) bool
}

var _ Aside = aside{} // or a race would take it for a plain search

func (a aside) Work(budget int64, stopped func() bool) bool { return a.work(budget, stopped) }
func (a aside) Share() float64                              { return a.share }

func TestTurnsGrowUntilOneSearchIsLeft(t *testing.T) {
	var log []string
	s := Scheduler{Budget: 1, Growth: 4}
	if !s.Race(scripted("a", &log, Open, Open, Retired), scripted("b", &log, Open, Open, Decided)) {
		t.Error("not decided")
	}
	if diff := cmp.Diff([]string{"a 1", "b 1", "a 4", "b 4", "a 16", fmt.Sprint("b ", int64(Unlimited))}, log); diff != "" {
		t.Error(diff)
	}
	if s.Race(scripted("c", &log, Retired), scripted("d", &log, Retired)) || log[6] != "c 16" {
		t.Errorf("the next race is decided, or has another budget: %v", log[6:])
	}
}

func TestAnAsideReportsLastAndAfterAllItsWork(t *testing.T) {
	var log []string
	worked := int64(0)
	slow := aside{scripted("aside", &log, Open, Decided), 1, func(budget int64, stopped func() bool) bool {
		for ; budget > 0 && !stopped(); budget-- {
			runtime.Gosched()
			worked++
		}
		return false
	}}
	s := Scheduler{Budget: 100, Growth: 2}
	s.Race(slow, scripted("main", &log, Open, Open))
	if diff := cmp.Diff([]string{"main 100", "aside 100", "main 200", "aside 200"}, log); diff != "" || worked != 300 {
		t.Errorf("worked %d\n%s", worked, diff)
	}
}

func TestAnAsideDoesNotOutliveTheRace(t *testing.T) {
	for name, end := range map[string]Func{"decided": func(int64) Report { return Decided }, "panic": func(int64) Report { panic("limit") }} {
		ended := false
		endless := aside{work: func(_ int64, stopped func() bool) bool {
			for !stopped() {
				runtime.Gosched()
			}
			ended = true
			return false
		}}
		func() {
			defer func() { _ = recover() }()
			(&Scheduler{Budget: 1, Growth: 1}).Race(endless, end)
		}()
		if !ended {
			t.Errorf("%s: it still works", name)
		}
	}
}

func TestAsidesReportInOrderOfShare(t *testing.T) {
	var log []string
	idle := func(name string, share float64) aside {
		return aside{scripted(name, &log, Open, Decided), share, func(int64, func() bool) bool { return false }}
	}
	(&Scheduler{Budget: 1, Growth: 2}).Race(idle("short", 0.1), idle("equal", 0.5), idle("long", 1), idle("also equal", 0.5))
	if diff := cmp.Diff([]string{"long 1", "equal 1", "also equal 1", "short 1", "long 2"}, log); diff != "" {
		t.Error(diff)
	}
}

// Of two cores, one waits in the early aside while the other does the sure one and then the late one.
func TestAnAsideThatIsSureStopsOnlyTheLaterOnes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var log []string
	var earlyStopped, lateStopped bool
	lateEnded := make(chan struct{})
	early := aside{scripted("early", &log, Open), 3, func(_ int64, stopped func() bool) bool {
		<-lateEnded
		earlyStopped = stopped()
		return false
	}}
	sure := aside{scripted("sure", &log, Decided), 2, func(int64, func() bool) bool { return true }}
	late := aside{scripted("late", &log, Open), 1, func(_ int64, stopped func() bool) bool {
		lateStopped = stopped()
		close(lateEnded)
		return false
	}}
	(&Scheduler{Budget: 1, Growth: 1}).Race(late, sure, early)
	if diff := cmp.Diff([]string{"early 1", "sure 1"}, log); diff != "" || earlyStopped || !lateStopped {
		t.Errorf("stopped: the early one %v, the late one %v\n%s", earlyStopped, lateStopped, diff)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	broken := aside{func(int64) Report { return Retired }, 1, func(int64, func() bool) bool { panic("broken") }}
	for name, call := range map[string]func(){
		"Work":              func() { (&Scheduler{Budget: 1, Growth: 1}).Race(broken, broken) },
		"Parallel":          func() { Parallel(8, true, func(int) { panic("broken") }) },
		"Parallel, in turn": func() { Parallel(8, false, func(int) { panic("broken") }) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause := recover(); !strings.HasPrefix(fmt.Sprint(cause), "broken") {
					t.Errorf("recovered %v", cause)
				}
			}()
			call()
		})
	}
}
