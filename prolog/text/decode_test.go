package text_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/logical-action-systems/las-go/prolog/text"
)

func inUTF16(s string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const clean = "% café\nprice('€').\n"
	for name, data := range map[string]string{
		"UTF-8":          clean,
		"UTF-8, marked":  "\ufeff" + clean,
		"CRLF":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE":       inUTF16(clean, binary.LittleEndian),
		"UTF-16BE":       inUTF16(clean, binary.BigEndian),
		"UTF-16LE, mark": inUTF16("\ufeff"+clean, binary.LittleEndian),
		"UTF-16BE, mark": inUTF16("\ufeff"+clean, binary.BigEndian),
		"Windows-1252":   "% caf\xe9\r\nprice('\x80').\r\n",
	} {
		source, warning, err := text.Decode("f", []byte(data))
		if err != nil || source.Text != clean {
			t.Fatalf("%s: %v, %v", name, source, err)
		}
		if (warning != nil) != (name == "Windows-1252") || warning != nil && warning.Place.String() != "f:1:6" {
			t.Errorf("%s: the warning is %v", name, warning)
		}
	}
	if _, _, err := text.Decode("f", []byte("\x7fELF\x02\x01\x01\x00\x00\x00")); err == nil {
		t.Error("a binary file was taken for text")
	}
}
