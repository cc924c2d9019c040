package soup

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// readAll returns each packet's type and payload, and the error that ended them.
func readAll(source io.Reader, maxLength int) (packets []string, err error) {
	for in := NewReader(source, maxLength); ; {
		t, payload, err := in.Next()
		if err != nil {
			return packets, err
		}
		packets = append(packets, string(append([]byte{byte(t)}, payload...)))
	}
}

func TestPacketsSurviveASplitAtEveryByte(t *testing.T) {
	want := []string{"H", "Sone", "+" + strings.Repeat("x", 700), "Z"}
	var wire []byte
	for _, p := range want {
		wire = Append(wire, Type(p[0]), []byte(p[1:]))
	}
	for cut := range wire {
		got, err := readAll(io.MultiReader(bytes.NewReader(wire[:cut]), bytes.NewReader(wire[cut:])), MaxLength)
		if !slices.Equal(got, want) || !errors.Is(err, io.EOF) {
			t.Fatalf("cut at %d: %q, %v", cut, got, err)
		}
	}
}

func TestTheLongestPacketsAreReadEvenWithTheLastBytesAndTheErrorTogether(t *testing.T) {
	one := Append(nil, Sequenced, make([]byte, MaxLength-1))
	got, err := readAll(iotest.DataErrReader(bytes.NewReader(slices.Concat(one, one))), MaxLength)
	if len(got) != 2 || len(got[1]) != MaxLength || !errors.Is(err, io.EOF) {
		t.Errorf("%d packets, %v", len(got), err)
	}
}

func TestABadLengthIsRefusedBeforeItsPayloadArrives(t *testing.T) {
	for _, wire := range []string{"\x00\x00", "\x01\x01"} {
		if _, err := readAll(strings.NewReader(wire), 256); !errors.Is(err, errFrame) {
			t.Errorf("%q: %v", wire, err)
		}
	}
}

func TestLogInPacketsHaveThePublishedLayout(t *testing.T) {
	place := Place{"20300101", 42}
	for want, got := range map[string][]byte{
		"\x00\x2fLann   sesame      20300101                  42": Login{"ann", "sesame", place}.Append(nil),
		"\x00\x1fA  20300101                  42":                 place.AppendAccepted(nil),
		"\x00\x02JS": SessionUnavailable.Append(nil),
	} {
		if string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestABlankNumberIsZeroAndAHugeOneIsTheLargest(t *testing.T) {
	for digit, want := range map[string]Seq{" ": 0, "9": math.MaxUint64} {
		if got, err := ParsePlace([]byte("          " + strings.Repeat(digit, 20))); got != (Place{Next: want}) || err != nil {
			t.Errorf("%q: %v, %v", digit, got, err)
		}
	}
}

type chunked struct {
	rest []byte
	size int
}

func (c *chunked) Read(p []byte) (int, error) {
	if len(c.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), c.size)], c.rest)
	c.rest = c.rest[n:]
	return n, nil
}

func FuzzReaderAgreesWithSplittingTheWholeStream(f *testing.F) {
	f.Add(Append(Append(nil, Debug, make([]byte, 600)), Logout, nil), uint16(7), uint16(MaxLength))
	f.Add([]byte{0, 1, 0, 0, 0}, uint16(0), uint16(256))
	f.Fuzz(func(t *testing.T, wire []byte, chunk, limit uint16) {
		var want []string
		for rest := wire; len(rest) > 2; {
			length := int(binary.BigEndian.Uint16(rest))
			if length == 0 || length > int(limit) || len(rest) < 2+length || rest[2] == 0 {
				break
			}
			want, rest = append(want, string(rest[2:2+length])), rest[2+length:]
		}
		if got, _ := readAll(&chunked{wire, int(chunk) + 1}, int(limit)); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func FuzzAParsedLogInSurvivesBeingWrittenAgain(f *testing.F) {
	seed := Login{"ann", "sesame", Place{"20300101", 42}}.Append(nil)[HeaderBytes:]
	f.Add(seed)
	f.Add(append(slices.Clone(seed), "15000"...))
	f.Add(bytes.Replace(seed, []byte("ann "), []byte("añn"), 1))
	f.Fuzz(func(t *testing.T, payload []byte) {
		login, err := ParseLogin(payload)
		if err != nil {
			return
		}
		if again, err := ParseLogin(login.Append(nil)[HeaderBytes:]); again != login || err != nil {
			t.Errorf("%+v became %+v, %v", login, again, err)
		}
	})
}
