package schedule

import (
	"fmt"
	"runtime"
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
