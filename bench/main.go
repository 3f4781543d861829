// Command bench runs las beside its peers, confirms that they did the same work, and prints ratios of
// time and peak memory with whether each target is met. Run it inside the module:
//
//	go run ./bench                  every row but huge
//	go run ./bench --rows ring,nrev
//	go run ./bench --size large     each workload at about ten times its size
//	go run ./bench --rows huge      100 million states within 8 GB
//
// The peers are spin (with gcc), swipl and maude; one that is missing is reported and skipped. The exit
// status is 1 if a program failed or did other work than las. A missed target is only reported.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/pflag"
)

// A size indexes the three values that each workload has for its parameter.
type size int

var sizeNames = []string{"small", "normal", "large"}

func main() {
	names := pflag.StringSlice("rows", nil, "the `NAMES` of the rows to run, with commas between (default all but huge)")
	sizeName := pflag.String("size", "normal", "small (to try things out), normal, or large (about ten times normal)")
	runs := pflag.Int("runs", 1, "run each program `N` times, and keep its fastest run")
	timeout := pflag.Duration("timeout", time.Hour, "give up on a program after this long")
	alone := pflag.Bool("alone", false, "run las without its peers, which are slow at the large size")
	list := pflag.Bool("list", false, "list the rows and their targets")
	pflag.Parse()

	chosen, err := choose(*names)
	size := size(slices.Index(sizeNames, *sizeName))
	if err == nil && (size < 0 || *runs < 1 || pflag.NArg() > 0) {
		err = errors.New("--size is small, normal or large, --runs is at least 1, and there are no arguments")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	if *list {
		listRows(os.Stdout)
	} else if err := run(os.Stdout, chosen, size, *runs, *timeout, *alone); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func choose(names []string) (chosen []row, err error) {
	all := rows()
	if len(names) == 0 {
		return slices.DeleteFunc(all, func(r row) bool { return r.onRequest }), nil
	}
	for _, name := range names {
		i := slices.IndexFunc(all, func(r row) bool { return r.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no row %q; --list names them", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func run(out io.Writer, chosen []row, size size, runs int, timeout time.Duration, alone bool) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	scratch, err := os.MkdirTemp("", "las-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	l := &lab{scratch: scratch, runs: runs, timeout: timeout}
	if err := l.build(ctx); err != nil {
		return err
	}
	var results []result
	for _, r := range chosen {
		w := r.workload(l, size)
		fmt.Fprintf(out, "%s: %s\n", r.name, w.title)
		if alone {
			w.contenders = w.contenders[:1]
		}
		res := result{row: r}
		for _, c := range w.contenders {
			m := l.measure(ctx, c)
			if ctx.Err() != nil {
				return errors.New("interrupted")
			}
			res.add(m)
			res.printLatest(out)
		}
		fmt.Fprintln(out)
		results = append(results, res)
	}
	if !alone {
		printSummary(out, results)
	}
	if slices.ContainsFunc(results, result.failed) {
		return errors.New("some programs failed, or did other work than las")
	}
	return nil
}
