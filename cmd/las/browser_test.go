package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A browser is one tab of chromium, and the test that is using it.
type browser struct {
	*testing.T
	ctx context.Context
}

// TestInABrowser starts chromium once, for all that needs it.
func TestInABrowser(t *testing.T) {
	ctx := startChromium(t)
	for name, test := range map[string]func(browser){
		"deadlock": testDeadlockPage, "ring of calls": testRingOfCalls, "cycle": testCyclePage, "fairness": testFairnessPage,
		"long run": testLongRun, "text stays text": testTextStaysText, "dark": testDark, "explore": testExplore,
		"other findings": testOtherFindings,
	} {
		t.Run(name, func(t *testing.T) {
			b := browser{t, ctx}
			test(b)
			b.want(`troubles.join()`, "")
		})
	}
}

// watchForTrouble runs before each page's own script.
const watchForTrouble = `var troubles = [];
	addEventListener('error', event => troubles.push(event.message));
	addEventListener('unhandledrejection', event => troubles.push(event.reason));
	addEventListener('securitypolicyviolation', event => troubles.push(event.violatedDirective));`

func startChromium(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"chromium", "chromium-browser"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" && os.Getenv("CI") != "" {
		t.Fatal("there is no chromium on PATH, and CI must run the browser tests")
	} else if path == "" {
		fmt.Fprintln(os.Stderr, "skipping the browser tests: there is no chromium on PATH")
		t.SkipNow()
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WindowSize(1360, 1000), chromedp.WSURLReadTimeout(time.Minute))
	ctx, stopClock := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(stopClock)
	ctx, stopProcess := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopProcess)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := browser{t, ctx}
	b.command("Page.addScriptToEvaluateOnNewDocument", map[string]string{"source": watchForTrouble})
	return ctx
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// command sends one of the DevTools protocol.
func (b browser) command(method string, parameters any) {
	b.Helper()
	b.do(chromedp.Func(func(ctx context.Context, tab *chromedp.Target) error { return tab.Call(ctx, method, parameters, nil) }))
}

// open runs las with --html, and goes to the page.
func (b browser) open(args ...string) {
	b.Helper()
	path := filepath.Join(b.TempDir(), "page.html")
	if got := invoke(b.T, "", append(args, "--html", path)...); got.status > int(exitFinding) {
		b.Fatal(got.stderr)
	}
	b.do(chromedp.Navigate(fileURL(path)))
}

func (b browser) save(name, content string) (path string) {
	b.Helper()
	path = filepath.Join(b.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		b.Fatal(err)
	}
	return path
}

func (b browser) value(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await gives the page some time to come to a value.
func (b browser) await(expression, want string, fits func(got, want string) bool) {
	b.Helper()
	for end := time.Now().Add(15 * time.Second); !fits(b.value(expression), want); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			b.Fatalf("%s\nis   %q\nwant %q", expression, b.value(expression), want)
		}
	}
}

func (b browser) want(expression, want string) {
	b.Helper()
	b.await(expression, want, func(got, want string) bool { return got == want })
}

func textsOf(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent).join(' | ')`, selector)
}

// shows wants these to be the texts of the visible elements that the selector picks.
func (b browser) shows(selector string, texts ...string) {
	b.Helper()
	b.want(textsOf(selector), strings.Join(texts, " | "))
}

func (b browser) mentions(selector, text string) {
	b.Helper()
	b.await(textsOf(selector), text, strings.Contains)
}

func (b browser) counts(selector string, n int) {
	b.Helper()
	b.want(fmt.Sprintf(`document.querySelectorAll(%q).length`, selector), fmt.Sprint(n))
}

func (b browser) click(selector string) { b.Helper(); b.do(chromedp.Click(chromedp.CSS(selector))) }
func (b browser) press(keys string)     { b.Helper(); b.do(chromedp.KeyEvent(keys)) }
