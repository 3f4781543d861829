package main

import (
	"bufio"
	"context"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// startExplore runs las explore until the test ends, and returns its address.
func startExplore(t *testing.T, args ...string) (url string) {
	ctx, stop := context.WithCancel(context.Background())
	from, to := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer to.Close()
		status <- execute(ctx, append([]string{"explore"}, args...), console{strings.NewReader(""), to, to})
	}()
	t.Cleanup(func() {
		from.Close()
		if stop(); <-status != 0 {
			t.Error("las explore did not end well")
		}
	})
	line, _ := bufio.NewReader(from).ReadString('\n')
	if !strings.HasPrefix(line, "Open http://127.0.0.1:") {
		t.Fatalf("las explore says %q", line)
	}
	return strings.Fields(line)[1]
}

func TestExploreOnATakenPort(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	if got := invoke(t, "", "explore", "../../examples/buffer.las", "--port", port); got.status != 2 || !strings.Contains(got.stderr, "port "+port+" is taken") {
		t.Errorf("it exits with %d: %s", got.status, got.stderr)
	}
}

// testExplore is part of TestInABrowser.
func testExplore(b browser) {
	program := b.save("locks.las", twoLocks)
	b.do(chromedp.Navigate(startExplore(b.T, program)))
	const moves = "#moves:not([inert]) button code:first-child"
	take := func(which string, next ...string) {
		b.Helper()
		b.click("#moves button:" + which)
		b.shows(moves, next...)
	}
	b.shows(moves, "both(a,b)", "both(b,a)")
	take("first-child", "take(a)", "both(b,a)")
	take("first-child", "take(b)", "both(b,a)")
	take("first-child", "both(b,a)")
	take("first-child")
	b.shows("#badge", "deadlock")
	b.mentions("#waits", "waits for the assertion free(b)")

	b.press(kb.ArrowLeft + kb.ArrowLeft)
	b.shows(moves, "take(b)", "both(b,a)")
	b.shows("#badge", "explore")
	b.click("#goal")
	b.press("free(X), ready(take(X))" + kb.Enter)
	b.shows("#answers", "X = b")
	b.press(", nonsense(" + kb.Enter)
	b.mentions("#trouble", "nonsense(")
	take("last-child", "take(b)", "take(b)")
	b.shows("#position", "step 3 of 3")
	take("last-child")
	b.shows("#waits .verdict", "A ring of 2: each waits for what the next one took.")

	trace := b.download("#save", "trace.json")
	if got := invoke(b.T, "", "replay", program, trace); !strings.Contains(got.stdout, "the finding is confirmed") {
		b.Fatalf("the saved trace gives\n%s%s", got.stdout, got.stderr)
	}
	b.do(chromedp.Reload())
	b.shows(moves, "both(a,b)", "both(b,a)")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{program}))
	b.mentions("#trouble", "is not a trace")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{trace}))
	b.shows("#position", "step 4 of 4")
	b.shows("#badge", "deadlock")
	b.press(kb.Home)
	b.shows(moves, "both(a,b)", "both(b,a)")
	b.click("#random")
	b.shows("#position", "step 1 of 1")
}

func (b browser) download(button, name string) (path string) {
	b.Helper()
	folder := b.TempDir()
	b.command("Browser.setDownloadBehavior", map[string]string{"behavior": "allow", "downloadPath": folder})
	b.click(button)
	path = filepath.Join(folder, name)
	for end := time.Now().Add(15 * time.Second); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		}
	}
	b.Fatal("nothing was downloaded")
	return ""
}
