package snap_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/snap"
)

// A sample has one of everything that a Codec carries.
type sample struct {
	Signed   int64
	Unsigned uint64
	Small    int8
	Flag     bool
	Fixed    [3]byte
	Name     [8]byte
	Text     string
	Blob     []byte
	List     []int32
	Table    map[uint32]string
	Next     *sample
}

func (s *sample) state(c *snap.Codec) {
	c.Section("sample", 1)
	snap.Int(c, &s.Signed)
	snap.Int(c, &s.Unsigned)
	snap.Int(c, &s.Small)
	c.Bool(&s.Flag)
	c.Bytes(s.Fixed[:])
	c.Padded(s.Name[:])
	c.String(&s.Text)
	snap.Blob(c, &s.Blob)
	snap.Ints(c, &s.List)
	if c.Loading() {
		s.Table = map[uint32]string{}
	}
	snap.Map(c, s.Table, c.String)
	snap.Optional(c, &s.Next, func(next *sample) { next.state(c) })
}

func small() *sample {
	return &sample{
		Signed: -65, Unsigned: math.MaxUint64, Small: math.MinInt8, Flag: true, Fixed: [3]byte{1, 0, 0}, Name: [8]byte{'a', 0, 'b'},
		Text: "é", Blob: []byte{0}, List: []int32{1, -1}, Table: map[uint32]string{9: "z", 2: "y"}, Next: &sample{Table: map[uint32]string{}},
	}
}

// large puts numbers and bytes across the ends of the codec's buffer.
func large(r *rand.Rand) *sample {
	s := small()
	s.Signed, s.Name, s.Blob = math.MinInt64+r.Int64N(2)*math.MaxInt64, [8]byte([]byte("complete")), make([]byte, r.IntN(200_000))
	for i := range s.Blob {
		s.Blob[i] = byte(r.Uint32())
	}
	for range r.IntN(40_000) {
		s.List = append(s.List, int32(r.Uint32())>>r.IntN(32))
	}
	return s
}

func saved(t testing.TB, describe func(*snap.Codec)) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := snap.Save(&b, describe); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func TestWhatIsSavedLoadsHoweverItIsRead(t *testing.T) {
	whole := func(r io.Reader) io.Reader { return r }
	for seed, reader := range []func(io.Reader) io.Reader{whole, whole, iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		want, got := large(rand.New(rand.NewPCG(uint64(seed), 0))), small()
		got.Next = nil
		if err := snap.Load(reader(bytes.NewReader(saved(t, want.state))), got.state); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d (-want +got)\n%s", seed, cmp.Diff(want, got))
		}
	}
}

func TestTheEncodingNeverChanges(t *testing.T) {
	const want = "\x0csample\x02" + "\x81\x01" + "\x01" + "\xff\x01" + "\x02" + "\x01\x00\x00" + "\x06a\x00b" + "\x04é" + "\x02\x00" +
		"\x04\x02\x01" + "\x04\x04\x02y\x12\x02z" + "\x00"
	s := small()
	s.Next = nil
	if got := string(saved(t, s.state)); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAStateThatIsCutOrRunsOnIsRefused(t *testing.T) {
	whole := saved(t, small().state)
	for n := range whole {
		if err := snap.Load(bytes.NewReader(whole[:n]), new(sample).state); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%d bytes of %d gave %v", n, len(whole), err)
		}
	}
	wantError(t, snap.Load(bytes.NewReader(append(whole, 0)), new(sample).state), "more after the end")
}

func TestALengthIsNotTrusted(t *testing.T) {
	for name, describe := range map[string]func(*snap.Codec){
		"Blob":   func(c *snap.Codec) { snap.Blob(c, new([]byte)) },
		"Ints":   func(c *snap.Codec) { snap.Ints(c, new([]int64)) },
		"Map":    func(c *snap.Codec) { snap.Map(c, map[int]string{}, c.String) },
		"Padded": func(c *snap.Codec) { c.Padded(make([]byte, 4, 64)) },
	} {
		for _, length := range []int{-1, 5, math.MaxInt} {
			input := saved(t, func(c *snap.Codec) { snap.Int(c, &length); c.Bytes([]byte{2, 2, 2, 2}) })
			if snap.Load(bytes.NewReader(input), describe) == nil {
				t.Errorf("%s took a length of %d before 4 bytes", name, length)
			}
		}
	}
}

func TestASectionIsKnownByItsNameAndVersion(t *testing.T) {
	input := saved(t, func(c *snap.Codec) { c.Section("fix", 2) })
	load := func(name string, current int) (version int, err error) {
		err = snap.Load(bytes.NewReader(input), func(c *snap.Codec) { version = c.Section(name, current) })
		return version, err
	}
	if version, err := load("fix", 3); version != 2 || err != nil {
		t.Errorf("a newer reader got version %d and %v", version, err)
	}
	_, err := load("fix", 1)
	wantError(t, err, `the section "fix" has version 2, and this program reads up to 1`)
	_, err = load("http", 2)
	wantError(t, err, `the section "fix" is where "http" should be`)
}

func TestTheFirstErrorStandsAndZerosFollowIt(t *testing.T) {
	first, n := errors.New("first"), 7
	err := snap.Load(bytes.NewReader([]byte{2}), func(c *snap.Codec) {
		c.Fail(nil)
		c.Fail(first)
		c.Fail(errors.New("second"))
		snap.Int(c, &n)
	})
	if !errors.Is(err, first) || n != 0 {
		t.Errorf("got %d and %v", n, err)
	}
}

func TestAFailedReadOrWriteIsReturned(t *testing.T) {
	broken := errors.New("broken")
	input := io.MultiReader(bytes.NewReader(saved(t, small().state)), iotest.ErrReader(broken))
	if err := snap.Load(input, new(sample).state); !errors.Is(err, broken) {
		t.Errorf("loading gave %v", err)
	}
	r, w := io.Pipe()
	_ = r.CloseWithError(broken)
	if err := snap.Save(w, large(rand.New(rand.NewPCG(1, 0))).state); !errors.Is(err, broken) {
		t.Errorf("saving gave %v", err)
	}
}

func FuzzWhateverLoadsSavesAndLoadsTheSame(f *testing.F) {
	f.Add(saved(f, small().state))
	f.Add(append([]byte("\x0csample\x02"), bytes.Repeat([]byte{0xff}, 12)...))
	f.Fuzz(func(t *testing.T, input []byte) {
		var first, second sample
		if snap.Load(bytes.NewReader(input), first.state) != nil {
			return
		}
		if err := snap.Load(bytes.NewReader(saved(t, first.state)), second.state); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(first, second); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestOneCodecAppendsRecordsOfAnyLength(t *testing.T) {
	var codec snap.Codec
	for _, s := range []*sample{large(rand.New(rand.NewPCG(1, 0))), small()} {
		if got := codec.Append([]byte("before"), s.state); string(got) != "before"+string(saved(t, s.state)) {
			t.Errorf("a record of %d bytes is not what Save writes", len(got))
		}
	}
}
