package actors_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/logical-action-systems/las-go/las"
)

// Proto.Actor's remote races with itself when it is started twice in a process. So the test binary runs itself
// again for each node, the main one too, and this variable tells it what to be.
const roleVariable = "LAS_TEST_ROLE"

func TestMain(m *testing.M) {
	switch os.Getenv(roleVariable) {
	case "node":
		serveUntilOrphaned(serveNode)
	case "echo":
		serveUntilOrphaned(serveEcho)
	default:
		m.Run()
	}
}

func serveUntilOrphaned(serve func() (address string)) {
	fmt.Println(serve())
	_, _ = io.Copy(io.Discard, os.Stdin)
}

const nodeSource = `
	state applied/1, never/0.
	note(Key) <= -> applied(Key).
	type service.
		apply(Key) -> note(Key).
		mirror(X, X) -> .
		process(P) -> pid(P).
		divide(X, Y) <= half(X, Y).
		quit -> goexit.
		grow(X, [X, Y]) <= string_concat(X, "!", Y).
		hang <= never.
	#
		state never/0.
	*
	type stuck. # -> wait. wait <= fail. *`

func loadNodeProgram() *las.Program {
	program, err := las.LoadString("node.las", nodeSource, hostFunctions...)
	if err != nil {
		panic(err)
	}
	return program
}

func serveNode() string {
	server, err := loadNodeProgram().Serve(context.Background(), "127.0.0.1:0", las.ServeOptions{Logger: slog.New(slog.NewTextHandler(os.Stderr, nil))})
	if err != nil {
		panic(err)
	}
	return server.Address()
}

func self(t testing.TB, role string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, os.Args[0], args...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, "GORACE=atexit_sleep_ms=0")
	return cmd
}

// asMainNode runs a test in a process of its own, which must print nothing but the verdict.
func asMainNode(t *testing.T, test func(*testing.T)) {
	if os.Getenv(roleVariable) == "main" {
		test(t)
		return
	}
	t.Parallel()
	output, err := self(t, "main", "-test.run=^"+t.Name()+"$").Output()
	if exit, ok := err.(*exec.ExitError); ok {
		output = append(output, exit.Stderr...)
	}
	if err != nil || !strings.HasPrefix(string(output), "PASS\n") {
		t.Fatalf("%v\n%s", err, output)
	}
}

type process struct {
	*exec.Cmd
	address string
	log     strings.Builder // may be read after stop
}

func startProcess(t testing.TB, role string) *process {
	t.Helper()
	p := &process{Cmd: self(t, role)}
	p.Stderr = &p.log
	stdout, _ := p.StdoutPipe()
	if _, err := p.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		for line := range strings.Lines(p.stop()) {
			if !strings.Contains(line, " run") {
				t.Errorf("a node printed: %s", line)
			}
		}
	})
	if _, err := fmt.Fscanln(stdout, &p.address); err != nil {
		t.Fatal(err)
	}
	return p
}

// stop kills the process, and returns its log.
func (p *process) stop() string {
	_ = p.Process.Kill()
	_ = p.Wait()
	return p.log.String()
}

// A proxy passes connections on to a target that can be changed.
type proxy struct {
	net.Listener
	lock   sync.Mutex
	target string // "" closes each connection at once
	open   []net.Conn
}

func startProxy(t *testing.T, target string) *proxy {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	p := &proxy{Listener: listener, target: target}
	t.Cleanup(func() {
		listener.Close()
		p.redirect("")
	})
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			p.connect(near)
		}
	}()
	return p
}

func (p *proxy) connect(near net.Conn) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.target == "" {
		near.Close()
		return
	}
	far, err := net.Dial("tcp", p.target)
	if err != nil {
		near.Close()
		return
	}
	p.open = append(p.open, near, far)
	pass := func(to, from net.Conn) {
		_, _ = io.Copy(to, from)
		to.Close()
	}
	go pass(near, far)
	go pass(far, near)
}

// redirect breaks the open connections, and drops what is in them.
func (p *proxy) redirect(target string) {
	p.lock.Lock()
	defer p.lock.Unlock()
	for _, conn := range p.open {
		_ = conn.(*net.TCPConn).SetLinger(0)
		conn.Close()
	}
	p.target, p.open = target, nil
}
