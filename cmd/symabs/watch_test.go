//go:build unix

package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWatch(t *testing.T) {
	const endless = `int[0,32767] a = 1, b = 1; process P() { state s; init s;
		trans s -> s { assign a = (a * b + 7) % 32749, b = (b * 31 + a) % 32719; }, s -> s { assign b = (a * a + b) % 32719; }; }
		system P; property p: AG EF (a == 1 imply b == 1 || b == 2);`
	lamp := func(property string) string {
		return "process P() { state s; init s; } system P; property p: " + property + ";"
	}
	dir := t.TempDir()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	save := func(name, text string) { must(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	must(os.Mkdir(filepath.Join(dir, "real"), 0o700))
	save("real/m.mas", lamp("AG P.s"))
	save("more.mas", "")
	must(os.Symlink("real/m.mas", filepath.Join(dir, "m.mas")))

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a missed save fails, and does not hang
	defer cancel()
	watch := exec.CommandContext(ctx, "symabs", "check", "--watch", "--timeout", "1m", "m.mas", "more.mas")
	output, err := watch.StdoutPipe()
	must(err)
	watch.Dir, watch.Stderr = dir, watch.Stdout
	must(watch.Start())
	lines := bufio.NewScanner(output)
	await := func(texts ...string) {
		t.Helper()
		for _, text := range texts {
			for found := false; !found; found = strings.Contains(lines.Text(), text) {
				if !lines.Scan() {
					t.Fatalf("the watch ended before %q", text)
				}
			}
		}
	}

	await("p  true", "waiting")
	save("real/m.mas", lamp("AG ("))
	await("m.mas was saved", "m.mas:1:", "waiting")

	// A save ends a run that is under way.
	save("real/m.mas", endless)
	await("warning")
	save("real/new", lamp("AG P.s"))
	must(os.Rename(filepath.Join(dir, "real/new"), filepath.Join(dir, "real/m.mas")))
	await("interrupted", "m.mas was saved", "p  true", "waiting")

	// The watch follows a folder that is made anew, and a link that is turned.
	must(os.RemoveAll(filepath.Join(dir, "real")))
	must(os.Mkdir(filepath.Join(dir, "real"), 0o700))
	save("real/m.mas", lamp("AG !P.s"))
	await("p  false", "waiting")
	must(os.Mkdir(filepath.Join(dir, "other"), 0o700))
	save("other/m.mas", lamp("AG ("))
	must(os.Remove(filepath.Join(dir, "m.mas")))
	must(os.Symlink("other/m.mas", filepath.Join(dir, "m.mas")))
	await("m.mas:1:", "waiting")
	save("other/m.mas", lamp("AG P.s"))
	await("p  true", "waiting")

	save("more.mas", "property q: AG !P.s;")
	await("more.mas was saved", "q  false", "waiting")
	must(watch.Process.Signal(os.Interrupt))
	if _ = watch.Wait(); watch.ProcessState.ExitCode() != 1 {
		t.Errorf("it ended with %v, not with the code of its last run", watch.ProcessState)
	}
}
