package text

import (
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewDecoder is [Decode] for input that is read as it comes: it gives UTF-8 whose lines end in LF, and
// never waits for more than the line at hand. It cannot look ahead, so UTF-16 must start with a byte-order
// mark or an ASCII character, and each byte that is not UTF-8 is read as Windows-1252.
func NewDecoder(r io.Reader) io.Reader {
	return transform.NewReader(transform.NewReader(r, new(utf16Decoder)), new(lineDecoder))
}

// A utf16Decoder passes on other encodings as they are.
type utf16Decoder struct{ chosen transform.Transformer }

func (d *utf16Decoder) Reset() { d.chosen = nil }

func (d *utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if d.chosen == nil {
		switch {
		case len(src) == 0 || len(src) == 1 && src[0] != '\n' && !atEOF:
			if !atEOF {
				err = transform.ErrShortSrc
			}
			return 0, 0, err
		case len(src) > 1 && (src[0] == 0xff && src[1] == 0xfe || src[0] != 0 && src[1] == 0):
			d.chosen = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
		case len(src) > 1 && (src[0] == 0xfe && src[1] == 0xff || src[0] == 0 && src[1] != 0):
			d.chosen = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
		default:
			d.chosen = transform.Nop
		}
	}
	return d.chosen.Transform(dst, src, atEOF)
}

// A lineDecoder mends line endings and stray bytes, and drops a byte-order mark at the start of a line.
type lineDecoder struct{ afterCR, inLine bool }

func (d *lineDecoder) Reset() { *d = lineDecoder{} }

func (d *lineDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size := decodeRune(src[read:])
		skipped := r == '\n' && d.afterCR || r == '\ufeff' && !d.inLine
		if d.afterCR = r == '\r'; d.afterCR {
			r = '\n'
		}
		if read += size; !skipped {
			written += utf8.EncodeRune(dst[written:], r)
			d.inLine = r != '\n'
		}
	}
	return written, read, nil
}

// decodeRune reads UTF-8 or, failing that, one byte of Windows-1252.
func decodeRune(data []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(data); r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(data[0])
	}
	return r, size
}
