package text

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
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
	guessedAt := -1
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, nil, errors.New("the file is in UTF-32; save it as UTF-8")
	}
	if order := utf16Order(data); order != nil {
		decoded = decodeUTF16(data, order)
	} else if data = bytes.TrimPrefix(data, []byte(byteOrderMark)); utf8.Valid(data) {
		decoded = string(data)
	} else {
		decoded, guessedAt = decodeWindows1252(data)
	}
	source = &Source{Name: name, Text: plainLines(decoded)}
	if at := strings.IndexByte(source.Text, 0); at >= 0 {
		return nil, nil, Errors{source.Errorf(at, "this is not a text file: it holds a zero byte")}
	}
	if guessedAt >= 0 {
		warning = source.Errorf(len(plainLines(decoded[:guessedAt])), "warning: the file is not UTF-8, so it was read as Windows-1252")
	}
	return source, warning, nil
}

const byteOrderMark = "\ufeff"

// plainLines also drops the Ctrl-Z with which DOS tools end a file.
func plainLines(s string) string {
	s = strings.TrimSuffix(strings.TrimPrefix(s, byteOrderMark), "\x1a")
	return strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
}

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

// decodeWindows1252 also returns the offset of the first character that was guessed. A file that is
// mostly UTF-8, with a few bytes pasted in from elsewhere, keeps its UTF-8.
func decodeWindows1252(data []byte) (decoded string, guessedAt int) {
	sound := 0 // UTF-8 sequences, less stray bytes
	for rest := data; len(rest) > 0; {
		r, size := decodeRune(rest)
		if rest = rest[size:]; size > 1 {
			sound++
		} else if r >= utf8.RuneSelf {
			sound--
		}
	}
	var b strings.Builder
	for guessedAt = -1; len(data) > 0; {
		r, size := decodeRune(data)
		if sound < 0 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		if guessedAt < 0 && size == 1 && r >= utf8.RuneSelf {
			guessedAt = b.Len()
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String(), guessedAt
}
