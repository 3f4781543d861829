package main

import (
	"strings"
	"testing"
)

const chainRL = "testdata/cases/rl/chain.rl"

func TestStimuliOnStandardInput(t *testing.T) {
	const answers = "brake=on cruise=off lamp=lit\n\nbrake=off\n"
	const plain = "brake=on\n\n% again\nbrake = on\nbrake=off"
	for _, input := range []string{
		plain, "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		"\xff\xfe" + strings.Join(strings.Split(plain, ""), "\x00") + "\x00",
	} {
		if got := invoke(t, input, "run", chainRL); got != (outcome{stdout: answers}) {
			t.Errorf("%q gives %+v", input, got)
		}
	}
	got := invoke(t, plain+"\n brake=of\nbrake=on\n", "run", chainRL)
	if got.stdout != answers || got.status != 2 || !strings.HasPrefix(got.stderr, "standard input:6:2: of is not a value of brake") {
		t.Errorf("a wrong value gives %+v", got)
	}
}

func TestOtherCommandsRefuseRL(t *testing.T) {
	for _, cmd := range commands {
		if cmd.kind != nil || cmd.name == "run" || cmd.name == "check" || !strings.HasPrefix(cmd.operands, "FILE") {
			continue
		}
		args := append([]string{cmd.name, chainRL}, strings.Fields(cmd.operands)[1:]...)
		if got := invoke(t, "", args...); got.status != 2 || !strings.Contains(got.stderr, "is a file of RL rules, which") {
			t.Errorf("las %s gives %+v", cmd.name, got)
		}
	}
}
