package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/printer"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func TestTheLibraryPrintsAsTheCommandDoes(t *testing.T) {
	const faulty = `clock x; int[0,1] n;
		process P() { state s; init s; trans s -> s { guard x > 1; assign n++, x = 0; }; }
		system P;
		property low: AG n < 2;
		property again: AG n >= 0;`
	t.Chdir(t.TempDir())
	if err := writeExamples("."); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("faulty.mas", []byte(faulty), 0o600); err != nil {
		t.Fatal(err)
	}
	cost := regexp.MustCompile(` \(([\d,]+ states?, )?[\d.]+ m?s\)`)
	for _, line := range []string{"mutex.mas", "asv.mas", "coercion.mas", "dining.mas", "faulty.mas", "postal.mas --abstract"} {
		args := strings.Fields(line)
		_, stdout, stderr := runHere(append([]string{"check", "--timeout", "1m"}, args...)...)
		out, diagnostics := printedByLibrary(t, args[0], len(args) > 1)
		if diff := cmp.Diff(cost.ReplaceAllString(stdout, " (cost)")+stderr, cost.ReplaceAllString(out, " (cost)")+diagnostics); diff != "" || out == "" {
			t.Errorf("%s: the command and the library differ:\n%s", line, diff)
		}
	}
}

func printedByLibrary(t *testing.T, file string, abstract bool) (out, diagnostics string) {
	t.Helper()
	m, err := frontend.Load([]string{file}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	options, answers := printer.Options{Diagnostics: &stderr}, symbolic.Check(t.Context(), m, m.Properties, symbolic.Options{})
	if abstract {
		options.Abstractions, answers = m.Abstractions, abstraction.Check(t.Context(), m, m.Properties, abstraction.Options{Use: m.Abstractions})
	}
	results := make([]verdict.Result, len(m.Properties))
	for r, err := range answers {
		if err != nil {
			t.Fatal(err)
		}
		results[slices.Index(m.Properties, r.Property)] = r
	}
	p := printer.New(&stdout, m, options)
	for _, r := range results {
		if err := p.PrintResult(r); err != nil {
			t.Fatal(err)
		}
	}
	return stdout.String(), stderr.String()
}
