package text_test

import (
	"bufio"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/logical-action-systems/las-go/prolog/text"
)

func TestDecoder(t *testing.T) {
	clean := strings.Repeat("café €\n\nlast\n", 500)
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, data := range map[string]string{
		"UTF-8":          clean,
		"marked, CRLF":   "\ufeff" + crlf,
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE, mark": inUTF16("\ufeff"+crlf, binary.LittleEndian),
		"UTF-16BE, mark": inUTF16("\ufeff"+clean, binary.BigEndian),
		"UTF-16LE":       inUTF16(clean, binary.LittleEndian),
		"UTF-16BE":       inUTF16(clean, binary.BigEndian),
		"Windows-1252":   strings.ReplaceAll(crlf, "é €", "\xe9 \x80"),
	} {
		for _, in := range []io.Reader{strings.NewReader(data), iotest.OneByteReader(strings.NewReader(data))} {
			if got, err := io.ReadAll(text.NewDecoder(in)); err != nil || string(got) != clean {
				t.Errorf("%s: %.40q, %v", name, got, err)
			}
		}
	}
}

func TestDecoderReadsNoFurtherThanTheLine(t *testing.T) {
	for typed, want := range map[string]string{"\n": "\n", "a\r": "a\n", "caf\xe9\n": "café\n"} {
		in := io.MultiReader(strings.NewReader(typed), readerThatFails{t})
		if got, _ := bufio.NewReader(text.NewDecoder(in)).ReadString('\n'); got != want {
			t.Errorf("%q gives %q", typed, got)
		}
	}
}

type readerThatFails struct{ *testing.T }

func (r readerThatFails) Read([]byte) (int, error) {
	r.Error("this read would wait for the next line")
	return 0, io.EOF
}
