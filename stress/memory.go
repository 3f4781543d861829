package stress

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

// assumedMemory stands for the machine's where that cannot be read.
const assumedMemory = 4 << 30

func (o Options) maxMemory() int64 {
	return cmp.Or(o.MaxMemory, machineMemory(os.DirFS("/"))/2)
}

// machineMemory returns the least of a Linux machine's memory and the limits of the process's control groups.
func machineMemory(root fs.FS) int64 {
	read := func(name string) string {
		content, _ := fs.ReadFile(root, name)
		return strings.TrimSpace(string(content))
	}
	least := int64(assumedMemory)
	if fields := strings.Fields(read("proc/meminfo")); len(fields) > 1 && fields[0] == "MemTotal:" {
		if kilobytes, err := strconv.ParseInt(fields[1], 10, 64); err == nil {
			least = kilobytes << 10
		}
	}
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		// A group is also bound by each one above it.
		for group, above := path.Clean("/"+fields[2]), true; above; group, above = path.Dir(group), group != "/" {
			for _, file := range []string{"memory.max", "memory.limit_in_bytes"} {
				limit, err := strconv.ParseInt(read(path.Join("sys/fs/cgroup", fields[1], group, file)), 10, 64)
				if err == nil && limit > 0 {
					least = min(least, limit)
				}
			}
		}
	}
	return least
}

var errMemory = errors.New("out of memory")

const memoryInterval = 20 * time.Millisecond

// watchMemory returns a context that ends, with the cause errMemory, when the live heap passes the limit.
func watchMemory(ctx context.Context, limit int64) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for tick := time.Tick(memoryInterval); ctx.Err() == nil; {
			select {
			case <-ctx.Done():
			case <-tick:
				if metrics.Read(live); live[0].Value.Uint64() > uint64(limit) {
					cancel(errMemory)
				}
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}
