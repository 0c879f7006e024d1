package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// progress is a line on a terminal that is rewritten while work lasts long enough to notice.
type progress struct {
	out   io.Writer
	mutex sync.Mutex
	text  string
	width int
}

const progressInterval = 200 * time.Millisecond

// newProgress shows nothing unless standard error is a terminal.
func newProgress() *progress {
	p := &progress{out: os.Stderr}
	if isTerminal(os.Stderr) {
		go func() {
			for range time.Tick(progressInterval) {
				p.draw()
			}
		}()
	}
	return p
}

// set shows text from the next tick on. An empty one clears the line at once, and must come before any other output.
func (p *progress) set(text string) {
	p.mutex.Lock()
	p.text = text
	p.mutex.Unlock()
	if text == "" {
		p.draw()
	}
}

// draw overwrites with spaces, which works on every console.
func (p *progress) draw() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.text != "" || p.width > 0 {
		fmt.Fprintf(p.out, "\r%s\r%s", strings.Repeat(" ", p.width), p.text)
		p.width = len(p.text)
	}
}
