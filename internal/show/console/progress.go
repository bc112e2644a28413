package console

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"
)

// progressPeriod is how often the progress line is drawn. Work that ends sooner never shows one.
const progressPeriod = 250 * time.Millisecond

// Progress keeps a line of status at the foot of the screen until stop is called. It does nothing
// unless standard error is a terminal.
func (c *Console) Progress(status func() string) (stop func()) {
	if !c.Err.escapes {
		return func() {}
	}
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		ticks := time.Tick(progressPeriod)
		for {
			select {
			case <-ticks:
				c.drawStatus(status())
			case <-quit:
				return
			}
		}
	}()
	return func() {
		close(quit)
		<-done
		c.mu.Lock()
		defer c.mu.Unlock()
		c.eraseStatus()
	}
}

func (c *Console) drawStatus(text string) {
	// A line that wraps could not be erased.
	line := []rune(Clean(text))
	if f, ok := c.Err.w.(*os.File); ok {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			line = line[:min(len(line), columns-1)]
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	fmt.Fprint(c.Err.w, "\r", c.Err.render([]Span{Faint.Of(string(line))}), "\x1b[K")
	c.status = true
}

func (c *Console) eraseStatus() {
	if c.status {
		fmt.Fprint(c.Err.w, "\r\x1b[K")
		c.status = false
	}
}
