package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/chromedp/chromedp/kb"
)

// These are parts of TestInABrowser.

const twoLocks = `free(a). free(b).
take(L) <=
    free(L) -> .
both(L, M) -> take(L), take(M).
-> both(a, b) / both(b, a).
`

func testDeadlockPage(b browser) {
	b.open("check", "../../examples/philosophers.las")
	b.shows("#badge", "deadlock")
	b.shows("#waits .verdict", "A ring of 5: each waits for what the next one took.")
	b.counts("#graph .arrow.ring", 5)
	b.counts("#canvas .lifeline.stuck", 5)

	b.open("run", b.save("one.las", "free(a).\ntake(L) <=\n    free(L) -> held(L).\n-> take(a), print(x), take(a).\n"))
	b.shows("#position", "step 2 of 2")
	b.shows("#waits .verdict", "An action waits for what its own branch took.")
	b.shows("#assertions .chip", "held(a)")
	b.press(kb.ArrowLeft)
	b.shows("#assertions .chip", "−free(a)", "+held(a)")
	b.shows("#agendas .entry", "print(x), take(a)")
	b.shows("#source .lit", "2take(L) <=", "3    free(L) -> held(L).")
	b.press(kb.Home)
	b.shows("#assertions .chip", "free(a)")
	b.shows("#source .lit")
	b.click("#canvas .step .box")
	b.shows("#position", "step 1 of 2")
	b.click("#tabs button:last-child")
	b.mentions("#report", "violated:")
}

func testRingOfCalls(b browser) {
	b.open("check", b.save("forks.las", `
type fork. take <= free -> . drop <= -> free. # free. *
type diner(L, R). # -> L:take, R:take, L:drop, R:drop. *
-> create(f, fork), create(g, fork), create(ann, diner(f, g)), create(bob, diner(g, f)).`))
	b.shows("#waits .verdict", "A ring of 2: each waits for what the next one took.")
	b.mentions("#graph", "took f:free")
	b.counts("#canvas .arrow.call", 4)
	b.counts("#canvas .arrow.reply", 2)
}

func testOtherFindings(b browser) {
	b.open("check", b.save("all.las", `state done/0.
split <= done, _ is 1 / 0.
finish <= -> done.
never finished <- done.
reachable impossible <- fail.
-> finish, split.`), "--all")
	for tab, want := range map[string][2]string{
		"never finished": {"#explanation", "never finished <- done."}, "fault": {"#canvas .step", "fault: evaluation error"},
		"reachable impossible": {"#report", "reachable impossible <- fail."},
	} {
		b.value(fmt.Sprintf(`[...document.querySelectorAll('#tabs button')].find(tab => tab.textContent === %q).click()`, tab))
		b.shows("#badge", tab)
		b.mentions(want[0], want[1])
	}
	b.open("stress", b.save("crash.las", "type t. tick -> . # *\nloop -> o:tick, loop.\n-> create(o, t), loop.\n"), "--crash", "t", "--seed", "1")
	b.mentions("#canvas .step", "crash")
	b.mentions("#waits", "waits for an object named o")
}

func testCyclePage(b browser) {
	b.open("check", b.save("greedy.las", "free.\ntake -> drop <= free -> .\ndrop -> take <= -> free.\n-> take / take.\n"), "--starvation")
	b.shows("#badge", "starvation")
	b.counts("#canvas rect.cycle", 1)
	b.mentions("#canvas", "starves")
	b.mentions("#legend", "The shaded 2 steps repeat for ever.")
	b.mentions("#explanation", "weakly fair")
}

func testFairnessPage(b browser) {
	b.open("stress", b.save("pair.las", "ping -> ping.\npong -> pong.\n-> ping / pong.\n"), "--runs", "6", "--seed", "1")
	b.shows("#badge", "ok")
	b.shows("#fairness .plot code", "ping", "pong")
	b.want(`document.querySelector('#fairness .steps').offsetWidth > 100`, "true")
	b.click("#tabs button")
	b.shows("#position", "step 0 of 100")
}

// What keeps a long run quick is that the page holds few elements, wherever it is in the run.
func testLongRun(b browser) {
	b.open("run", b.save("count.las", `n(0).
up(I) -> up(I) <= n(A) -> n(B), B is A + 1.
-> each(between(1, 100, I), up(I)).`), "--steps", "10000")
	for _, place := range []struct{ key, position, n string }{
		{kb.End, "10,000", "+n(9999)"}, {kb.PageUp, "9,980", "+n(9979)"}, {kb.Home + kb.PageDown, "20", "+n(19)"},
	} {
		b.press(place.key)
		b.shows("#position", "step "+place.position+" of 10,000")
		b.shows("#assertions .made", place.n)
		b.counts("#canvas .box.current", 1)
		b.counts("#agendas .entry", 100)
		if n, _ := strconv.Atoi(b.value(`document.querySelectorAll('*').length`)); n > 1500 {
			b.Errorf("the page has %d elements", n)
		}
	}
}

const markup = `</script><!--<img src=x onerror="troubles.push(1)">&amp;{{script}}`

func testTextStaysText(b browser) {
	source := strings.ReplaceAll(`% @
type t. '@' <= '@'(1) -> . # '@'(1). *
-> create('@', t), print('@'), '@':'@', '@':'@'.`, "@", markup)
	name := "<b>'x' &lt;.las"
	if strings.Contains(b.TempDir(), `\`) {
		name = "'x' &lt;.las" // Windows has no angle brackets in names
	}
	b.open("check", b.save(name, source))
	b.mentions("#program", name)
	b.mentions("#source", "% "+markup)
	b.mentions("#agendas", markup)
	b.mentions("#waits", markup)
	b.mentions("#canvas", markup)
	b.counts("img, b, script", 2)
	b.want(`performance.getEntriesByType('resource').length`, "0")
	// Even markup that did get in could not run.
	b.value(`document.body.append(Object.assign(document.createElement('script'), {textContent: 'troubles.push("ran")'}))`)
	b.want(`troubles.join()`, "script-src-elem")
	b.value(`troubles.pop()`)
}

func testDark(b browser) {
	b.open("check", b.save("locks.las", twoLocks))
	for _, scheme := range []struct{ name, ink string }{{"dark", "rgb(227, 231, 236)"}, {"light", "rgb(28, 33, 40)"}} {
		b.command("Emulation.setEmulatedMedia", map[string]any{"features": []map[string]string{{"name": "prefers-color-scheme", "value": scheme.name}}})
		b.want(`getComputedStyle(document.querySelector('#canvas .step text')).fill`, scheme.ink)
	}
}
