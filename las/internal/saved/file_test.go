package saved

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog"
)

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// sample returns sample.las after replacing each old text with the new one that follows it.
func sample(t testing.TB, edits ...string) *adt.Program {
	source := strings.NewReplacer(edits...).Replace(string(readFile(t, "testdata/sample.las")))
	return loadFile(t, load.Text{Name: "sample.las", Content: source}, "sample.las")
}

// version1.state is what `las run sample.las --seed 7 --save` wrote. It must stay readable for good.
const version1 = "testdata/version1.state"

func TestVersion1(t *testing.T) {
	r := runner{t, sample(t, "ready <= go.", "ready -> ."), newActors()}
	const want = "tag-2-box#2\nf(A,A,B,-3,1.5,text,100000000000000000000000,-100000000000000000000000,[a|C])\n[1,2]\n571821\nbox#3\n"
	if got := r.run(readFile(t, version1), 0); got.output != want || got.ending != "0 stuck, 0 idle" {
		t.Errorf("it prints %q, and ends with %s", got.output, got.ending)
	}
}

func TestMisfits(t *testing.T) {
	for want, edits := range map[string][]string{
		"there are assertions of queue/1, which is not state in the world":                        {", queue/1", ""},
		"there are assertions of asked/0, which is not state in type box/1":                       {"-> asked", "true"},
		"the object box#2 is of type box/1, which the program does not define":                    {"box", "crate"},
		"an agenda in the world creates the type box/1, which the program does not define":        {"box", "crate"},
		"an agenda in the world holds the action show/0, which the program does not define":       {"show", "tell"},
		"an agenda in type box/1 holds the action =/2, which the program does not define":         {", X = Tag", "", "X = X -> .", ""},
		"hits/1 is new state in the world, and its initial assertions are not in the saved state": {"state go/0", "hits(0). state hits/1, go/0"},
	} {
		_, err := Read(bytes.NewReader(readFile(t, version1)), sample(t, edits...))
		if !errors.Is(err, ErrMisfit) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, and should say %q", err, want)
		}
	}
	if _, err := Read(bytes.NewReader(readFile(t, version1)), sample(t, "state go/0", "state a/1, go/0")); err != nil {
		t.Errorf("new state that starts empty should fit: %v", err)
	}
}

func TestEveryCutAndEveryFlipIsNoticed(t *testing.T) {
	program, good := sample(t), readFile(t, version1)
	for i := range good {
		flipped := bytes.Clone(good)
		flipped[i] ^= 1 << (i % 8)
		for _, bad := range [][]byte{good[:i], flipped} {
			if _, err := Read(bytes.NewReader(bad), program); !errors.Is(err, ErrDamaged) {
				t.Fatalf("at byte %d: %v", i, err)
			}
		}
	}
}

func TestALaterFormat(t *testing.T) {
	file := []byte(magic + "\x00\x02 anything")
	sum := sha256.Sum256(file)
	if _, err := Read(bytes.NewReader(append(file, sum[:]...)), sample(t)); err == nil || !strings.Contains(err.Error(), "has format 2") {
		t.Errorf("the error is %v", err)
	}
}

// tryBody gives a body a right checksum. Whatever is then accepted must run, be judged, and be saved again.
func tryBody(t *testing.T, program *adt.Program, body []byte) (accepted bool) {
	image, err := Read(bytes.NewReader(seal(body)), program)
	if err != nil {
		if !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrMisfit) {
			t.Fatal(err)
		}
		return false
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	sim, err := adt.NewSimulation(ctx, program, adt.Options{From: image, Limits: prolog.Limits{Inferences: 10_000}, MaxSolutions: 100})
	if err != nil {
		t.Fatal(err)
	}
	sim.Standstill()
	for range 100 {
		if len(sim.Candidates()) > 0 {
			sim.Step(sim.Candidates()[0], nil)
		}
	}
	Encode(program, sim.Image())
	return true
}

func sampleBody(t testing.TB) []byte {
	file := readFile(t, version1)
	return file[headerSize : len(file)-sha256.Size]
}

func TestChangedBodies(t *testing.T) {
	program, good := sample(t, "ready <= go.", "ready -> ."), sampleBody(t)
	random, accepted := rand.New(rand.NewPCG(1, 1)), 0
	for range 5000 {
		body := bytes.Clone(good)
		for range 1 + random.IntN(2) {
			body[random.IntN(len(body))] = byte(random.IntN(16))
		}
		if tryBody(t, program, body) {
			accepted++
		}
	}
	if accepted == 0 {
		t.Error("no change got as far as running")
	}
}

func FuzzRead(f *testing.F) {
	program := sample(f, "ready <= go.", "ready -> .")
	f.Add(sampleBody(f))
	f.Fuzz(func(t *testing.T, body []byte) { tryBody(t, program, body) })
}

func TestCallsThatWaitForEachOther(t *testing.T) {
	program := sample(t)
	image, err := Read(bytes.NewReader(readFile(t, version1)), program)
	if err != nil {
		t.Fatal(err)
	}
	served := image.Objects[len(image.Objects)-1].Tasks[0]
	served.Nodes[0].Sent = true
	main := &image.Objects[0].Tasks[0]
	main.Call, main.Caller = adt.WorldName, served.Nodes[0].Branch
	file := Encode(program, image)
	if _, err := Read(bytes.NewReader(file), program); !errors.Is(err, ErrDamaged) {
		t.Errorf("the error is %v", err)
	}
}
