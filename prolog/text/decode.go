package text

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// DefaultMaxFileSize is the limit that [Read] applies when it is given none.
const DefaultMaxFileSize = 64 << 20

// Read is [Decode] for a file that is open. One of more than maxSize bytes is an error; 0 means
// [DefaultMaxFileSize].
func Read(name string, file io.Reader, maxSize int64) (source *Source, warning *Error, err error) {
	maxSize = min(cmp.Or(maxSize, DefaultMaxFileSize), math.MaxInt64-1)
	data, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err != nil {
		return nil, nil, err
	}
	if int64(len(data)) > maxSize {
		return nil, nil, fmt.Errorf("the file is larger than the limit of %d bytes", maxSize)
	}
	return Decode(name, data)
}

// Decode turns the bytes of a file into a Source. It takes UTF-8 and UTF-16, with or without a
// byte-order mark, and lines that end in LF, CRLF or CR. Other text is read as Windows-1252, with a
// warning. A file that is not text is an error.
func Decode(name string, data []byte) (source *Source, warning *Error, err error) {
	var decoded string
	var guessed bool
	if order := utf16Order(data); order != nil {
		decoded = decodeUTF16(data, order)
	} else if data = bytes.TrimPrefix(data, []byte(byteOrderMark)); utf8.Valid(data) {
		decoded = string(data)
	} else {
		decoded, guessed = decodeWindows1252(data), true
	}
	decoded = strings.TrimPrefix(decoded, byteOrderMark)
	decoded = strings.ReplaceAll(strings.ReplaceAll(decoded, "\r\n", "\n"), "\r", "\n")
	source = &Source{Name: name, Text: decoded}
	if at := strings.IndexByte(decoded, 0); at >= 0 {
		return nil, nil, Errors{source.Errorf(at, "this is not a text file: it holds a zero byte")}
	}
	if guessed {
		at := strings.IndexFunc(decoded, func(r rune) bool { return r >= utf8.RuneSelf })
		warning = source.Errorf(at, "warning: the file is not UTF-8, so it was read as Windows-1252")
	}
	return source, warning, nil
}

const byteOrderMark = "\ufeff"

// utf16Order returns nil unless data is UTF-16. Without a mark, that shows in the zero bytes of its
// spaces, newlines and punctuation, which fall on one side.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return binary.BigEndian
	case len(data)%2 != 0:
		return nil
	}
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(data) / 40; {
	case zeros[1] > enough && zeros[1] > 2*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > enough && zeros[0] > 2*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	if len(data)%2 != 0 {
		units = append(units, utf8.RuneError)
	}
	return string(utf16.Decode(units))
}

func decodeWindows1252(data []byte) string {
	var b strings.Builder
	for _, c := range data {
		b.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return b.String()
}
