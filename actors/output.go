package actors

import (
	"fmt"
	"io"
	"sync"
	"time"
)

const (
	outputDelay  = 5 * time.Millisecond
	outputBuffer = 64 << 10
)

// output gathers what is printed in quick succession into one write.
type output struct {
	to     io.Writer
	failed func(error)

	lock    sync.Mutex
	pending []byte
	err     error
}

func (o *output) write(text string) {
	if o.to == nil {
		return
	}
	o.lock.Lock()
	defer o.lock.Unlock()
	wasEmpty := len(o.pending) == 0
	if o.pending = append(o.pending, text...); len(o.pending) >= outputBuffer {
		o.send()
	} else if wasEmpty {
		time.AfterFunc(outputDelay, func() { _ = o.flush() })
	}
}

// flush writes what is pending, and returns the first error of any write.
func (o *output) flush() error {
	o.lock.Lock()
	defer o.lock.Unlock()
	o.send()
	return o.err
}

func (o *output) send() {
	if len(o.pending) > 0 && o.err == nil {
		if _, err := o.to.Write(o.pending); err != nil {
			o.err = fmt.Errorf("writing the output: %w", err)
			o.failed(o.err)
		}
	}
	o.pending = o.pending[:0]
}
