//go:build unix

package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestNeverOverAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("in", []byte("model"), 0o600), os.Symlink("in", "soft"), os.Link("in", "hard"), os.Symlink(".", "here"))
	for _, path := range []string{"in", "./in", "soft", "hard", "here/in"} {
		for _, input := range []string{"in", "soft"} {
			if err := Write(path, nil, []string{input}); err == nil || !strings.Contains(err.Error(), "is the input") {
				t.Errorf("writing %s over %s: %v", path, input, err)
			}
		}
	}
	wantFile(t, "in", "model")
}

func TestReplaceKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("old", []byte("old"), 0o600), os.Mkdir("sub", 0o700), os.Symlink("../old", "sub/link"), os.Symlink("new", "dangling"))
	must(t, Write("sub/link", []byte("one"), nil), Write("dangling", []byte("two"), nil))
	wantFile(t, "old", "one")
	wantFile(t, "new", "two")
	if info, err := os.Stat("old"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions changed: %v, %v", info, err)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 4 {
		t.Errorf("a draft is left: %v", entries)
	}
	if !Same("dangling", "sub/../new") || Same("old", "new") {
		t.Error("Same does not see through links")
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked", []byte("old"), 0o400), os.Symlink("loop", "loop"))
	for path, want := range map[string]string{".": "is a folder", "no/file": "no folder no", "locked": "read-only", "loop": "symbolic links"} {
		if err := Write(path, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("writing %s: %v, want %q", path, err, want)
		}
	}
	wantFile(t, "locked", "old")
}

func TestAPipeStays(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	reader, err := os.OpenFile("pipe", os.O_RDWR, 0)
	must(t, err, Write("pipe", []byte("data"), nil))
	if info, err := os.Lstat("pipe"); err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		t.Fatalf("the pipe was replaced: %v, %v", info, err)
	}
	got := make([]byte, 4)
	_, err = reader.Read(got)
	if must(t, err, reader.Close()); string(got) != "data" {
		t.Errorf("the pipe gave %q", got)
	}
}

// This is how /dev/stdout looks after a shell's >>.
func TestAnOpenDescriptorIsAppendedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("log", []byte("one "), 0o600))
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), []byte("two "), nil))
	_, err = log.WriteString("three")
	must(t, err, log.Close())
	wantFile(t, "log", "one two three")
}

func TestAFileThatAppearsDuringTheWorkIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	o := Output{"out", Report}
	must(t, o.Check(nil), os.WriteFile("out", []byte("system P;"), 0o600))
	if err := o.Write([]byte("report"), nil); err == nil || !strings.Contains(err.Error(), "it is a model") {
		t.Errorf("got %v", err)
	}
	wantFile(t, "out", "system P;")
}
