package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

//go:embed assets
var assets embed.FS

// The scripts share one scope, in this order.
var (
	scripts     = []string{"dom.js", "run.js", "diagram.js", "waits.js", "panels.js", "source.js", "fairness.js", "viewer.js"}
	liveScripts = []string{"simulator.js"}
)

// asset takes only names that are embedded.
func asset(names ...string) string {
	var all strings.Builder
	for _, name := range names {
		content, _ := assets.ReadFile("assets/" + name)
		all.Write(content)
	}
	// A browser hashes a script with its line ends made newlines, and a checkout may have changed them.
	return strings.ReplaceAll(all.String(), "\r\n", "\n")
}

func digest(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Write writes the page. All that comes from the program is in one JSON value with its angle brackets
// escaped, and the scripts put it only in text nodes. The policy lets nothing else run or load.
func (p *Page) Write(to io.Writer) error {
	data, err := json.Marshal(p)
	if err != nil {
		return err
	}
	script, style, connect := "'use strict';\n"+asset(scripts...), asset("page.css", "drawing.css"), "'none'"
	if p.Live {
		script, connect = script+asset(liveScripts...), "'self'"
	}
	policy := fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src data:; connect-src %s; base-uri 'none'; form-action 'none'",
		digest(script), digest(style), connect)
	_, err = strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{data}}", string(data), "{{script}}", script).
		WriteString(to, asset("page.html"))
	return err
}
