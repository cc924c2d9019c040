package textfile

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sample = "id,account\n1,Société €\n"

func encode(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	out, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func pack(t testing.TB, format, text string) string {
	t.Helper()
	var out bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&out)
	if format == "zstd" {
		w, _ = zstd.NewWriter(&out)
	}
	if _, err := io.WriteString(w, text); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func readAll(source io.Reader) (text string, legacy bool, err error) {
	r, err := Open(source)
	if err != nil {
		return "", false, err
	}
	defer func() { _ = r.Close() }()
	out, err := io.ReadAll(io.LimitReader(r, 1<<22))
	return string(out), r.Legacy(), err
}

func savedForms(t testing.TB) map[string]string {
	return map[string]string{
		"plain":           sample,
		"utf-8 mark":      "\ufeff" + sample,
		"utf-16le":        encode(t, utf16LE, sample),
		"utf-16be":        encode(t, utf16BE, sample),
		"utf-16le mark":   encode(t, utf16LE, "\ufeff"+sample),
		"utf-16be mark":   encode(t, utf16BE, "\ufeff"+sample),
		"utf-32le mark":   encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), sample),
		"utf-32be mark":   encode(t, utf32.UTF32(utf32.BigEndian, utf32.UseBOM), sample),
		"legacy":          encode(t, charmap.Windows1252, sample),
		"gzip":            pack(t, "gzip", sample),
		"gzip members":    pack(t, "gzip", sample[:5]) + pack(t, "gzip", sample[5:]),
		"zstd":            pack(t, "zstd", sample),
		"zstd skip frame": "\x50\x2a\x4d\x18\x01\x00\x00\x00x" + pack(t, "zstd", sample),
		"utf-16 in zstd":  pack(t, "zstd", encode(t, utf16LE, sample)),
	}
}

func TestEverySavedFormGivesTheSameText(t *testing.T) {
	for name, saved := range savedForms(t) {
		for _, source := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
			if got, legacy, err := readAll(source); got != sample || legacy != (name == "legacy") || err != nil {
				t.Errorf("%s: got %q, legacy %v, %v", name, got, legacy, err)
			}
		}
	}
}

func TestLegacyBytesMayComeLate(t *testing.T) {
	early := strings.Repeat("é,a\n", 50_000)
	if got, legacy, err := readAll(strings.NewReader(early + "caf\xe9")); got != early+"café" || !legacy || err != nil {
		t.Errorf("got %d bytes, legacy %v, %v", len(got), legacy, err)
	}
}

func TestCompressedFileCutAtAnyByteIsAnError(t *testing.T) {
	for _, format := range []string{"gzip", "zstd"} {
		packed := pack(t, format, strings.Repeat(sample, 100))
		for size := magicBytes; size < len(packed); size++ {
			if _, _, err := readAll(strings.NewReader(packed[:size])); err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%s cut to %d of %d bytes: %v", format, size, len(packed), err)
			}
		}
	}
}

func TestWhatIsNotTextIsNamed(t *testing.T) {
	for saved, want := range map[string]string{
		"PK\x03\x04\x14\x00":                    "xlsx",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":      "xls",
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00":   "binary",
		strings.Repeat(sample, 5000) + "\x00":   "binary",
		pack(t, "gzip", pack(t, "gzip", "x")):   "twice",
		encode(t, utf16LE, sample) + "1":        "cut short",
		zstdMagic + "\x00\xa0\x09\x00\x00x":     "128 MiB",
		strings.Repeat("\x00", 257) + "ustar  ": "tar",
	} {
		if _, _, err := readAll(strings.NewReader(saved)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: %v, want a mention of %q", saved, err, want)
		}
	}
}

// A stalledPipe stands for a writer that has nothing more to say yet.
type stalledPipe struct{ t *testing.T }

func (p stalledPipe) Read([]byte) (int, error) {
	p.t.Error("waited for more input than was needed")
	return 0, io.EOF
}

func TestALineArrivesWithoutWaitingForMore(t *testing.T) {
	for _, saved := range []string{sample, encode(t, utf16LE, sample), pack(t, "zstd", sample)} {
		r, err := Open(io.MultiReader(strings.NewReader(saved), stalledPipe{t}))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadFull(r, make([]byte, len(sample))); err != nil {
			t.Error(err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, saved := range savedForms(f) {
		f.Add(saved)
	}
	f.Add("")
	f.Fuzz(func(t *testing.T, saved string) {
		text, _, _ := readAll(strings.NewReader(saved))
		if len(text) < 1<<22 && !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			t.Fatalf("%q gave %q", saved, text)
		}
	})
}
