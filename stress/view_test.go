package stress

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

const chooser = `pick(X) <= between(1, 20, X), -> picked(X).
spin <- spin.
never large <- picked(20).
-> pick(_) / read_line(_).`

func post(h http.Handler, path, body string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	h.ServeHTTP(response, httptest.NewRequest("POST", "http://127.0.0.1:8000/page/"+path, strings.NewReader(body)))
	return response
}

func TestTheSimulatorAnswersOnlyItsOwnPage(t *testing.T) {
	h := Simulator(loadText(t, chooser), Origin{}, Options{})
	for _, c := range []struct {
		host, origin string
		want         int
	}{
		{"127.0.0.1:8000", "", 200}, {"localhost:8000", "http://localhost:8000", 200}, {"[::1]:8000", "http://[::1]:8000", 200},
		{"other.example:8000", "", 403}, {"other.example:8000", "http://other.example:8000", 403}, {"localhost.other.example", "", 403},
		{"", "", 403}, {"127.0.0.1:8000", "http://other.example", 403}, {"127.0.0.1:8000", "http://127.0.0.1:8001", 403},
		{"127.0.0.1:8000", "null", 403},
	} {
		for _, request := range []*http.Request{httptest.NewRequest("GET", "/", nil), httptest.NewRequest("POST", "/page/view", strings.NewReader("{}"))} {
			if request.Host = c.host; c.origin != "" {
				request.Header.Set("Origin", c.origin)
			}
			response := httptest.NewRecorder()
			if h.ServeHTTP(response, request); response.Code != c.want {
				t.Errorf("%s %+v gives %d", request.Method, c, response.Code)
			}
		}
	}
}

func TestTheSimulatorRefusesBadRequests(t *testing.T) {
	h := Simulator(loadText(t, chooser), Origin{}, Options{})
	for _, c := range []struct{ path, body, want string }{
		{"view", `{"moves": 3}`, "damaged"},
		{"view", `{"have": -1}`, "negative"},
		{"view", `{"random": 20001}`, "at most 20,000 steps"},
		{"view", `{"moves": [{"branch": 1, "choice": -1}]}`, "a solution's number"},
		{"view", `{"moves": [{"branch": 77}]}`, "step 1 cannot be taken"},
		{"save", `{"moves": [{"crash": "nobody"}]}`, "no such object"},
		{"ask", `{"goal": "pickd(X)"}`, "did you mean picked/1"},
		{"load", `{"format": "las-trace", "version": 1, "trace": [{"id": 77, "action": "a"}]}`, "part at step 1"},
		{"load", strings.Repeat(" ", 16<<20+1), "at most 16 MiB"},
	} {
		if got := post(h, c.path, c.body); got.Code/100 != 4 || !strings.Contains(got.Body.String(), c.want) {
			t.Errorf("%s %.80s gives %d %s", c.path, c.body, got.Code, got.Body)
		}
	}
	hurried := Simulator(loadText(t, chooser), Origin{}, Options{Timeout: time.Millisecond})
	if got := post(hurried, "ask", `{"goal": "spin"}`).Body.String(); !strings.Contains(got, "stopped after 1ms") {
		t.Errorf("an endless goal gives %s", got)
	}
}

func TestTheSimulatorOffersEachSolution(t *testing.T) {
	program := loadText(t, chooser)
	h := Simulator(program, Origin{Program: "p.las"}, Options{})
	var view struct {
		Offers []struct {
			Steps []Step
			Ways  int
			Reads bool
		}
	}
	if err := json.Unmarshal(post(h, "view", "{}").Body.Bytes(), &view); err != nil || len(view.Offers) != 2 {
		t.Fatal(view, err)
	}
	pick, read := view.Offers[0], view.Offers[1]
	if pick.Ways != 20 || len(pick.Steps) != 8 || pick.Steps[7].Result != "pick(8)" || pick.Reads || !read.Reads {
		t.Fatalf("the offers are %+v", view.Offers)
	}
	request, _ := json.Marshal(map[string]any{"moves": []map[string]any{
		{"branch": read.Steps[0].ID, "input": "hi"}, {"branch": pick.Steps[0].ID, "choice": 19},
	}})
	trace, err := ReadTrace("saved", post(h, "save", string(request)).Body, 0)
	if err != nil {
		t.Fatal(err)
	}
	result, err := Replay(t.Context(), program, trace, Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantFindings(t, result, "never large")
	if got := result.Findings[0].Trace[0].Result; got != `read_line("hi")` || trace.Program != "p.las" {
		t.Errorf("the trace of %s begins with %s", trace.Program, got)
	}
}

func TestAPageKeepsTheEndOfALongRun(t *testing.T) {
	program := loadText(t, "down(N) -> down(M) <= N > 0, M is N - 1.\n-> down(20003).")
	var page strings.Builder
	if err := checked(t, program, Options{}).WriteHTML(t.Context(), &page, program, Options{}); err != nil {
		t.Fatal(err)
	}
	for part, want := range map[string]bool{`"skipped":3,`: true, `"down(0)"`: true, `"down(20000)"`: true, `"down(20001)"`: false} {
		if strings.Contains(page.String(), part) != want {
			t.Errorf("that the page has %s should be %v", part, want)
		}
	}
}
