package main

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// A count is a flag that takes a whole number, no less than its floor.
type count struct {
	value *int64
	floor int64
}

// atLeast returns a flag for value, whose present content is the default. One below the floor
// means that there is none.
func atLeast(floor int64, value *int64) count { return count{value, floor} }

func (c count) Type() string { return "N" }

func (c count) String() string {
	if *c.value < c.floor {
		return ""
	}
	return strconv.FormatInt(*c.value, 10)
}

func (c count) Set(s string) error {
	n, err := strconv.ParseInt(strings.ReplaceAll(s, "_", ""), 10, 64)
	if err != nil || n < c.floor {
		return errors.New("expected a whole number, at least " + strconv.FormatInt(c.floor, 10))
	}
	*c.value = n
	return nil
}

// A seed is a flag that takes any whole number of 64 bits.
type seed uint64

func (s *seed) Type() string   { return "N" }
func (s *seed) String() string { return strconv.FormatUint(uint64(*s), 10) }

func (s *seed) Set(text string) error {
	n, err := strconv.ParseUint(strings.ReplaceAll(text, "_", ""), 10, 64)
	if err != nil {
		return errors.New("expected a whole number from 0 to " + strconv.FormatUint(math.MaxUint64, 10))
	}
	*s = seed(n)
	return nil
}

// A byteSize is a flag such as 512MiB or 2G.
type byteSize int64

const sizeUnits = "KMGT"

func (b *byteSize) Type() string { return "SIZE" }

func (b *byteSize) String() string {
	n, unit := int64(*b), ""
	for i := 0; i < len(sizeUnits) && n > 0 && n%1024 == 0; i++ {
		n, unit = n/1024, sizeUnits[i:i+1]+"iB"
	}
	return strconv.FormatInt(n, 10) + unit
}

func (b *byteSize) Set(s string) error {
	digits, scale := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(s), "IB"), "B"), 1.0
	for i := range len(sizeUnits) {
		if number, ok := strings.CutSuffix(digits, sizeUnits[i:i+1]); ok {
			digits, scale = number, math.Pow(1024, float64(i+1))
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if n *= scale; err != nil || !(1 <= n && n <= 1<<56) {
		return errors.New("expected a size such as 512MiB or 4GiB")
	}
	*b = byteSize(n)
	return nil
}

// A duration is a flag that takes a positive length of time. It is 0 if it was not given.
type duration time.Duration

func (d *duration) Type() string { return "DURATION" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(s string) error {
	parsed, err := time.ParseDuration(s)
	if err != nil || parsed <= 0 {
		return errors.New("expected a positive time with its unit, such as 500ms, 10s or 2m")
	}
	*d = duration(parsed)
	return nil
}

// bound ends ctx after the duration, unless that is 0.
func (d duration) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if d == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(d))
}
