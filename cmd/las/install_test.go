package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/logical-action-systems/las-go"

// An outsider uses the project from other folders. Nothing that it runs may reach the network: the
// dependencies are those in the module cache.
type outsider struct {
	*testing.T
	checkout string
	env      []string
}

func newOutsider(t *testing.T) *outsider {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	checkout, _ := filepath.Abs("../..")
	return &outsider{t, checkout, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOTOOLCHAIN=local", "GOWORK=off", "GOFLAGS=-buildvcs=false")}
}

func (o *outsider) run(folder string, command ...string) string {
	o.Helper()
	cmd := exec.CommandContext(o.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env = folder, o.env
	output, err := cmd.CombinedOutput()
	if err != nil {
		o.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, output)
	}
	return strings.TrimSpace(string(output))
}

func (o *outsider) must(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

// install runs go install, and then the command that it has made, in an empty folder.
func (o *outsider) install(folder, pkg string) {
	bin, elsewhere := o.TempDir(), o.TempDir()
	o.env = append(o.env, "GOBIN="+bin)
	o.run(folder, "go", "install", pkg)
	o.must(os.WriteFile(filepath.Join(elsewhere, "hello.las"), []byte("greet -> print(X) <= last([no, hello], X).\n-> greet.\n"), 0o666))
	if got := o.run(elsewhere, filepath.Join(bin, "las"), "run", "hello.las"); got != "hello" {
		o.Errorf("the installed command prints %q", got)
	}
}

func TestInstallFromTheCheckout(t *testing.T) {
	o := newOutsider(t)
	o.install(o.checkout, "./cmd/las")
}

// newModule makes a folder a module that has the project's own requirements, and more lines in its go.mod.
func (o *outsider) newModule(folder, more string) {
	for name, more := range map[string]string{"go.mod": more, "go.sum": ""} {
		content, err := os.ReadFile(filepath.Join(o.checkout, name))
		o.must(err)
		own := strings.Replace(string(content), "module "+module, "module example.com/outsider", 1)
		o.must(os.WriteFile(filepath.Join(folder, name), []byte(own+more), 0o666))
	}
}

func TestTheExampleInAModuleOfItsOwn(t *testing.T) {
	o, folder := newOutsider(t), t.TempDir()
	o.must(os.CopyFS(folder, os.DirFS(filepath.Join(o.checkout, "examples", "embed"))))
	o.newModule(folder, fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, o.checkout))
	o.run(folder, "go", "test", ".")
}

func TestInstallFromAGitURL(t *testing.T) {
	o, repository, folder := newOutsider(t), t.TempDir(), t.TempDir()
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	downloads := filepath.Join(o.run(folder, "go", "env", "GOMODCACHE"), "cache", "download")
	o.env = append(o.env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url."+fileURL(repository)+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module)

	// The working tree is committed afresh, so that the test needs no history and sees edits.
	o.run(repository, "git", "init", "--bare")
	git := []string{"git", "--git-dir=" + repository, "--work-tree=" + o.checkout, "-c", "user.name=test", "-c", "user.email=test@example.com"}
	for _, args := range [][]string{{"add", "--all"}, {"commit", "--message=test"}, {"tag", "v0.0.1"}} {
		o.run(o.checkout, append(git, args...)...)
	}

	o.newModule(folder, "require "+module+" v0.0.1\n"+o.dependenciesInPlace())
	// A module cache of its own keeps this version out of the real one, which serves as the proxy.
	o.env = append(o.env, "GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw -mod=mod -buildvcs=false",
		"GOPROXY="+fileURL(downloads), "GOPRIVATE=", "GONOPROXY="+module)
	o.install(folder, module+"/cmd/las")
}

// dependenciesInPlace returns lines for a go.mod that leave the dependencies where they are, since in
// another folder they would be compiled again.
func (o *outsider) dependenciesInPlace() (lines string) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}}={{.Dir}}{{end}}{{end}}"
	for line := range strings.Lines(o.run(o.checkout, "go", "list", "-deps", "-f", format, "./cmd/las")) {
		path, folder, _ := strings.Cut(strings.TrimSpace(line), "=")
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil && path != "" {
			lines += fmt.Sprintf("replace %s => %q\n", path, folder)
		}
	}
	return lines
}

func fileURL(path string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/") }
