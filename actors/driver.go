package actors

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A driver is a Runtime as its system sees it.
type driver Runtime

// outside holds a run's connections to clocks, input, output and the host.
type outside struct {
	output output
	input  *bufio.Reader
	clock  clock
}

func (o *outside) open(r *Runtime) {
	o.output.to, o.output.failed = r.options.Output, r.stop
	if r.options.Input != nil {
		o.input = bufio.NewReader(text.NewDecoder(r.options.Input))
	}
}

func (d *driver) Wake(o *adt.Object) {
	if o.Attached == nil {
		o.Attached = (*Runtime)(d).spawn(o)
	}
	if a := actorOf(o); a.rouse() {
		a.resume()
	}
}

func (d *driver) Hold(delta int) { (*Runtime)(d).hold(int64(delta)) }

func (d *driver) Output(text string) { d.outside.output.write(text) }

func (d *driver) End(fault *adt.Fault) {
	if fault == nil {
		(*Runtime)(d).stop(nil)
	} else {
		(*Runtime)(d).stop(fault)
	}
}

func (d *driver) After(delay time.Duration, fire func()) (cancel func()) {
	return d.outside.clock.after(delay, fire)
}

func (d *driver) WantLine() {
	go func() {
		// A prompt has to show before its answer is read.
		_ = d.outside.output.flush()
		line, err := readLine(d.outside.input)
		if err != nil && err != io.EOF {
			(*Runtime)(d).stop(fmt.Errorf("reading the input: %w", err))
			return
		}
		d.system.SupplyLine(line, err == nil)
	}()
}

// maxLine is the longest line that read_line takes, in bytes.
const maxLine = 64 << 20

// readLine returns the next line without its ending.
func readLine(from *bufio.Reader) (string, error) {
	if from == nil {
		return "", io.EOF
	}
	var line []byte
	for more := true; more; {
		part, prefix, err := from.ReadLine()
		if err != nil && (len(line) == 0 || err != io.EOF) {
			return "", err
		}
		if line, more = append(line, part...), prefix; len(line) > maxLine {
			return "", fmt.Errorf("a line is longer than the limit of %d MiB", maxLine>>20)
		}
	}
	return string(line), nil
}

func (d *driver) Perform(call *adt.Call) (cancel func()) {
	ctx, cancel := context.WithCancel(d.ctx)
	go func() {
		defer cancel()
		reply := adt.Reply{Fault: &adt.Fault{Err: errors.New("the host has supplied no actions")}}
		if d.options.Perform != nil {
			reply = d.options.Perform(ctx, call)
		}
		d.system.Complete(call, reply)
	}()
	return cancel
}
