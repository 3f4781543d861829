// Command pingpong is the baseline for calls between objects: two bare Proto.Actor actors that pass a
// number to and fro. It takes the number of round trips, and prints how many it made.
package main

import (
	"fmt"
	"log"
	"log/slog"
	"os"
	"strconv"

	"github.com/asynkron/protoactor-go/actor"
)

type (
	ping int
	pong int
)

func main() {
	rounds, err := strconv.Atoi(os.Args[len(os.Args)-1])
	if err != nil || rounds < 1 {
		log.Fatal("usage: pingpong ROUNDS")
	}
	system := actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(slog.DiscardHandler)
	}))
	ponger := system.Root.Spawn(actor.PropsFromFunc(func(c actor.Context) {
		if n, ok := c.Message().(ping); ok {
			c.Respond(pong(n + 1))
		}
	}))
	done := make(chan pong)
	system.Root.Spawn(actor.PropsFromFunc(func(c actor.Context) {
		switch n := c.Message().(type) {
		case *actor.Started:
			c.Request(ponger, ping(0))
		case pong:
			if int(n) < rounds {
				c.Request(ponger, ping(n))
			} else {
				done <- n
			}
		}
	}))
	fmt.Println(<-done)
}
