package mold

import (
	"bytes"
	"slices"
	"testing"
)

const header = "20261221  \x00\x00\x00\x00\x00\x00\x01\x02"

var day = SessionOf("20261221")

func TestPacketsHaveThePublishedLayout(t *testing.T) {
	var b Builder
	b.Start(day, 258)
	b.Add([]byte("abc"))
	b.Add(nil)
	for want, got := range map[string][]byte{
		header + "\x00\x02\x00\x03abc\x00\x00": b.Bytes(),
		header + "\x00\x00":                    AppendHeartbeat(nil, day, 258),
		header + "\xff\xff":                    AppendEnd(nil, day, 258),
		header + "\xff\xfe":                    Request{day, 258, 65534}.Append(nil),
	} {
		if string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestABuilderStopsAtTheLimitAndDoesNotAllocate(t *testing.T) {
	b, message := new(Builder), make([]byte, 698)
	allocations := testing.AllocsPerRun(10, func() {
		b.Start(day, 1)
		if fit := [...]bool{b.Add(message), b.Add(message), b.Add(nil)}; fit != [...]bool{true, true, false} || len(b.Bytes()) != 1420 {
			t.Errorf("%d messages in %d bytes, want 2 in 1420", b.Count(), len(b.Bytes()))
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestASessionMayBePaddedOnEitherSide(t *testing.T) {
	got, err := ParseRequest([]byte("  20261221" + header[10:] + "\x00\x07"))
	if want := (Request{day, 258, 7}); got != want || err != nil {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

var malformed = []string{
	"", header, header + "\x00\x01\x00", header + "\x00\x01\x00\x02a", header + "\x00\x02\x00\x01a", header + "\x00\x00a", header + "\xff\xff\x00\x00",
	"20261221  \x00\x00\x00\x00\x00\x00\x00\x00\x00\x00", "20261221  \xff\xff\xff\xff\xff\xff\xff\xff\x00\x01\x00\x00",
}

func TestMalformedPacketsAreRefused(t *testing.T) {
	for _, text := range malformed {
		if _, err := Parse([]byte(text)); err == nil {
			t.Errorf("%q passed as a packet", text)
		}
	}
	for _, text := range append([]string{header + "\x00\x00", header + "\xff\xff"}, malformed...) {
		if _, err := ParseRequest([]byte(text)); err == nil {
			t.Errorf("%q passed as a request", text)
		}
	}
}

func FuzzWhatParsesIsWrittenBackTheSame(f *testing.F) {
	for _, text := range append([]string{header + "\x00\x02\x00\x03abc\x00\x00", header + "\xff\xff", header + "\x00\x09"}, malformed...) {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, in []byte) {
		const name = len(Session{}) // its padding may move
		if r, err := ParseRequest(in); err == nil && !bytes.Equal(r.Append(nil)[name:], in[name:]) {
			t.Fatalf("request %v", r)
		}
		p, err := Parse(in)
		if err != nil || len(in) > HeaderBytes+MaxBlockBytes {
			return
		}
		var b Builder
		b.Start(p.Session, p.First)
		for seq, m := range p.Messages() {
			if seq != p.First+Seq(b.Count()) || !b.Add(m) {
				t.Fatalf("message %d", seq)
			}
		}
		out := b.Bytes()
		if p.Ended {
			out = AppendEnd(nil, p.Session, p.Next)
		}
		if !slices.Equal(out[name:], in[name:]) || p.Next != p.First+Seq(b.Count()) {
			t.Fatalf("got %q up to %d", out, p.Next)
		}
	})
}
