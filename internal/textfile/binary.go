package textfile

import (
	"bytes"
	"errors"
	"fmt"
)

var errBinary = errors.New("this is binary data, not text (it holds NUL or other control bytes); save it as UTF-8 text")

// knownFormats are the files most often given in place of text.
var knownFormats = []struct{ magic, what, remedy string }{
	{"PK\x03\x04", "a spreadsheet (xlsx, ods) or a zip archive", "save the sheet as CSV, or unpack the archive"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook (xls) or another Office file", "save the sheet as CSV"},
	{"%PDF-", "a PDF document", "export the data as plain text"},
	{"{\\rtf", "a rich-text (RTF) document", "save it as plain text"},
	{"PAR1\x15", "a Parquet file", "export the data as CSV"},
	{"SQLite format 3\x00", "an SQLite database", "export the data as CSV"},
	{"\xfd7zXZ", "compressed with xz", "unpack it, or use gzip or zstd"},
	{"BZh91AY&SY", "compressed with bzip2", "unpack it, or use gzip or zstd"},
	{"\x04\x22\x4d\x18", "compressed with lz4", "unpack it, or use gzip or zstd"},
	{"7z\xbc\xaf", "a 7-Zip archive", "unpack it"},
	{gzipMagic, "compressed twice", "unpack it once"},
	{zstdMagic, "compressed twice", "unpack it once"},
}

func refuseKnownFormat(head []byte) error {
	for _, format := range knownFormats {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return fmt.Errorf("this file is %s, not text; %s", format.what, format.remedy)
		}
	}
	const tarMagicOffset = 257
	if len(head) > tarMagicOffset && head[tarMagicOffset-1] == 0 && bytes.HasPrefix(head[tarMagicOffset:], []byte("ustar")) {
		return errors.New("this file is a tar archive, not text; unpack it")
	}
	return nil
}

// looksBinary allows a few stray control bytes, so that the parser can report them with their line.
func looksBinary(head []byte) bool {
	controls := 0
	for _, b := range head {
		if b < ' ' && (b < '\t' || b > '\r') {
			controls++
		}
	}
	return controls > 4+len(head)/16
}
