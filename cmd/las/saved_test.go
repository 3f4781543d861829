package main

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestFilesAsSaved(t *testing.T) {
	const clean = "% Prices in €.\nprice(café, 3).\nprice('thé', 2).\nbuy(Item) -> print(Item) <= price(Item, 3).\n-> buy(_).\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	windows, _ := charmap.Windows1252.NewEncoder().String(crlf)
	t.Chdir(t.TempDir())
	for _, saved := range []struct{ name, data, warning string }{
		{"byte-order mark", "\ufeff" + crlf, ""},
		{"UTF-16", utf16, ""},
		{"CR", strings.ReplaceAll(clean, "\n", "\r"), ""},
		{"no last newline", strings.TrimSpace(clean), ""},
		{"Ctrl-Z", crlf + "\x1a", ""},
		{"non-breaking spaces", strings.ReplaceAll(clean, ", ", ",\u00a0"), ""},
		{"Windows-1252", windows, "p.las:1:13: warning"},
		{"one stray byte", strings.Replace(crlf, "thé", "th\xe9", 1), "p.las:3:10: warning"},
	} {
		for name, data := range map[string]string{"p.las": saved.data, "main.las": `include "p.las".`} {
			if err := os.WriteFile(name, []byte(data), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		for _, c := range []struct{ line, want string }{
			{"run p.las", "café\n"}, {"run main.las", "café\n"}, {"query p.las price(X,2)", "X = thé\n"},
			{"vet p.las", ""}, {"fmt p.las", clean}, {"fmt -w p.las", ""},
		} {
			got := invoke(t, "", strings.Fields(c.line)...)
			if got.status != 0 || got.stdout != c.want || !strings.HasPrefix(got.stderr, saved.warning) || saved.warning == "" && got.stderr != "" {
				t.Errorf("%s: las %s gives %+v", saved.name, c.line, got)
			}
		}
		if data, _ := os.ReadFile("p.las"); string(data) != clean {
			t.Errorf("%s: fmt -w leaves %q", saved.name, data)
		}
	}
}

func TestFmtKeepsWhatItCannotDecode(t *testing.T) {
	const shiftJIS = "p( '\x81\x41' ).\n"
	t.Chdir(t.TempDir())
	if err := os.WriteFile("p.las", []byte(shiftJIS), 0o666); err != nil {
		t.Fatal(err)
	}
	got := invoke(t, "", "fmt", "-w", "p.las")
	if data, _ := os.ReadFile("p.las"); got.status != 2 || string(data) != shiftJIS {
		t.Errorf("%+v, and the file is %q", got, data)
	}
}
