// Package source turns the bytes of a file into text, and offsets in that text into positions.
package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode gives data as UTF-8, with "\n" for each line ending and no byte-order mark.
//
// What is neither UTF-8, UTF-16 nor UTF-32 is read as Windows-1252, which covers Latin-1. A wrong
// guess cannot change a model's meaning, since all its operators and numbers are ASCII.
func Decode(data []byte) string {
	if e := detect(data); e != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = e.NewDecoder().Bytes(data)
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if strings.Contains(text, "\r") {
		return newlines.Replace(text)
	}
	return text
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("\xef\xbb\xbf"), utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}
