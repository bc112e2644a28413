package console

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"
)

// An Editor reads lines from a terminal, with editing keys, history and completion.
type Editor struct {
	keyboard *os.File
	screen   *Stream
	line     *term.Terminal
	complete Completer
	crash    error // of complete; it ends the input
}

// Editor returns an editor that reads from in and draws on s, or nil unless both are terminals fit for that.
func (s *Stream) Editor(in io.Reader, prompt string, complete Completer) *Editor {
	keyboard, ok := in.(*os.File)
	if !ok || !s.escapes || !term.IsTerminal(int(keyboard.Fd())) {
		return nil
	}
	e := &Editor{keyboard: keyboard, screen: s, complete: complete}
	e.line = term.NewTerminal(device{e}, s.render([]Span{Bold.Of(prompt)}))
	e.line.History, e.line.AutoCompleteCallback = &history{}, e.onKey
	return e
}

// ReadLine prompts for a line. Ctrl-C, and Ctrl-D on an empty line, give io.EOF. The terminal is raw only
// during the call, so whatever the program does between lines can neither garble it nor leave it so.
func (e *Editor) ReadLine() (line string, err error) {
	fd := int(e.keyboard.Fd())
	before, err := term.GetState(fd)
	if err != nil {
		return "", err
	}
	restore := func() { _ = term.Restore(fd, before) } // it fails only if the terminal is gone
	defer beforeDying(restore)()
	defer restore()
	if _, err := term.MakeRaw(fd); err != nil {
		return "", err
	}
	e.fit()
	if line, err = e.line.ReadLine(); errors.Is(err, term.ErrPasteIndicator) {
		return line, nil
	}
	return line, err
}

// beforeDying calls last if a signal comes to end the process, until stop is called.
func beforeDying(last func()) (stop func()) {
	signals, done := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		defer close(done)
		if fatal, ok := <-signals; ok {
			last()
			signal.Reset(fatal)
			if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(fatal) != nil {
				os.Exit(128 + int(fatal.(syscall.Signal))) // Windows cannot send it again
			}
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
		<-done
	}
}

// fit tells the line how wide the screen is now.
func (e *Editor) fit() {
	_ = e.line.SetSize(e.screen.Columns(), 0) // the stream remembers a failure to write
}

// A device is the keyboard and the screen of an editor, as one.
type device struct{ *Editor }

// Read measures the screen before each key takes effect, since not every system signals a resize.
func (d device) Read(keys []byte) (int, error) {
	if d.crash != nil {
		return 0, d.crash
	}
	if len(keys) == 0 { // term.Terminal would ask again for ever
		return 0, errors.New("the terminal sent an escape sequence that does not end")
	}
	defer d.fit()
	return d.keyboard.Read(keys)
}

func (d device) Write(text []byte) (int, error) {
	d.screen.write(string(text))
	return len(text), nil
}
