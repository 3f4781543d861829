package las_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

// must keeps the examples short.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

const accountSource = `
type account(Opening).
  deposit(N)  <= balance(B) -> balance(C), C is B + N.
  withdraw(N) <= balance(B) -> balance(C), B >= N, C is B - N.
  balance(B)  <= balance(B).
#
  balance(Opening).
*`

func Example() {
	ctx := context.Background()
	program := must(las.LoadString("account.las", accountSource))
	system := must(program.Start(ctx, las.Options{}))
	defer system.Close()

	account := must(system.Create(ctx, "account", 100))
	go account.Call(ctx, "deposit", 50)
	check(account.Call(ctx, "withdraw", 120)) // waits for the deposit

	var balance int
	check(account.Call(ctx, "balance", las.Out(&balance)))
	fmt.Println(balance)
	// Output: 30
}

func ExampleLoadString_errors() {
	_, err := las.LoadString("door.las", "open <= shut -> .\n-> opne.")
	if all, ok := errors.AsType[las.Errors](err); ok {
		fmt.Println(all[0].Place.Line(), all[0].Place.Column(), all[0].Message)
	}
	// Output: 2 4 undefined action opne/0; did you mean open/0?
}

func ExampleCancelError() {
	system := must(must(las.LoadString("account.las", accountSource)).Start(context.Background(), las.Options{}))
	defer system.Close()
	account := must(system.Create(context.Background(), "account", 0))

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	err := account.Call(ctx, "withdraw", 1)
	if cancelled, ok := errors.AsType[*las.CancelError](err); ok {
		fmt.Println(cancelled.Started, errors.Is(err, context.DeadlineExceeded))
	}
	// Output: false true
}

func ExampleOut() {
	type LineItem struct {
		Name  string
		Price int
	}
	ctx := context.Background()
	system := must(must(las.LoadString("shop.las", `
		cheapest(Items, Item) <= sort(2, @=<, Items, [Item|_]), Item = line_item(_, _).
	`)).Start(ctx, las.Options{}))
	defer system.Close()

	var item LineItem
	check(system.Call(ctx, "cheapest", []LineItem{{"tea", 4}, {"bun", 2}}, las.Out(&item)))
	fmt.Printf("%+v\n", item)
	// Output: {Name:bun Price:2}
}

const seatsSource = `state seat/2. seat(1, "Ann"). seat(2, "Bob"). seat(3, "Cy").`

func ExampleSystem_Query() {
	ctx := context.Background()
	system := must(must(las.LoadString("seats.las", seatsSource)).Start(ctx, las.Options{}))
	defer system.Close()

	for row, err := range system.Query(ctx, "seat(N, Who), N >= Least", las.Bind("Least", 2)) {
		check(err)
		var n int
		var who string
		check(row.Scan(&n, &who))
		fmt.Println(n, who)
	}
	// Output:
	// 2 Bob
	// 3 Cy
}

func ExampleSystem_Update() {
	ctx := context.Background()
	system := must(must(las.LoadString("seats.las", seatsSource)).Start(ctx, las.Options{}))
	defer system.Close()

	var evicted string
	check(system.Update(ctx, las.Delete("seat", 2, las.Out(&evicted)), las.Add("seat", 2, "Di")))
	fmt.Println(evicted)
	fmt.Println(system.Update(ctx, las.Delete("seat", las.Var("N"), "Bob"), las.Add("seat", las.Var("N"), "Ed")))
	// Output:
	// Bob
	// an assertion to delete is not there
}

func ExampleSystem_Watch() {
	ctx := context.Background()
	system := must(must(las.LoadString("lamp.las", `
		lamp(off).
		set(New) <= lamp(_) -> lamp(New).
	`)).Start(ctx, las.Options{}))

	_, commits := system.Watch(ctx, 0)
	check(system.Call(ctx, "set", las.Atom("on")))
	check(system.Call(ctx, "set", las.Compose("dimmed", 0.5)))
	check(system.Close())
	for commit := range commits {
		fmt.Println(commit.Deleted, commit.Added)
	}
	// Output:
	// [lamp(off)] [lamp(on)]
	// [lamp(on)] [lamp(dimmed(0.5))]
}

func ExampleWithAction() {
	ctx := context.Background()
	program := must(las.LoadString("greet.las", `
		greet(Id) -> lookup(Id, Name), welcome(Name).
		welcome(Name) -> format("hello, ~w~n", [Loud]) <= upper(Name, Loud).

		lookup(_, Name) <= member(Name, ["Ann", ""]).   % the model, for check and stress
		-> greet(7).`,
		las.WithAction("lookup", func(ctx context.Context, id int) (string, error) { return fmt.Sprint("user ", id), nil }),
		las.WithPredicate("upper", strings.ToUpper),
	))
	fmt.Println(must(stress.Check(ctx, program, stress.Options{})).Verdict)

	system := must(program.Start(ctx, las.Options{Output: os.Stdout}))
	check(system.Wait(ctx))
	check(system.Close())
	// Output:
	// ok
	// hello, USER 7
}

func ExampleSystem_Wait() {
	ctx := context.Background()
	system := must(must(las.LoadString("gate.las", "pass <= ticket -> .\n-> pass.")).Start(ctx, las.Options{}))
	defer system.Close()

	fmt.Println(system.Wait(ctx))
	check(system.Update(ctx, las.Add("ticket")))
	fmt.Println(system.Wait(ctx))
	// Output:
	// deadlock: no step is possible, and these actions wait:
	//   pass in world at gate.las:2:4
	//       waits for the assertion ticket (rule at gate.las:1:1)
	// <nil>
}

func ExampleSystem_Save() {
	ctx := context.Background()
	folder := must(os.MkdirTemp("", "las"))
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "bank.state")

	program := must(las.LoadString("account.las", accountSource))
	system := must(program.Start(ctx, las.Options{}))
	check(system.Object("savings").Create(ctx, "account", 100))
	check(system.Object("savings").Call(ctx, "deposit", 5))
	check(system.Close())
	check(system.Save(path))

	system = must(program.Restore(ctx, path, las.Options{}))
	defer system.Close()
	var balance int
	check(system.Object("savings").Call(ctx, "balance", las.Out(&balance)))
	fmt.Println(balance)
	// Output: 105
}
