package snap

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
)

const bufferBytes = 64 << 10

// A Codec saves values or loads them. After its first error it does nothing, and loads zeros.
type Codec struct {
	w      io.Writer
	r      io.Reader
	buffer []byte // saving: not yet written; loading: not yet taken
	space  []byte
	err    error
}

// Save runs describe to write a state.
func Save(w io.Writer, describe func(*Codec)) error {
	c := &Codec{w: w, buffer: make([]byte, 0, 2*bufferBytes)}
	describe(c)
	c.flush()
	return c.err
}

// Load runs describe to read a state, which must use up r. A state that makes no
// sense may make describe index out of range, and that too is returned as an error.
func Load(r io.Reader, describe func(*Codec)) error {
	return (&Codec{r: r, space: make([]byte, bufferBytes)}).load(describe)
}

func (c *Codec) load(describe func(*Codec)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = errors.Join(c.err, fmt.Errorf("the state is not consistent: %v", cause))
		}
	}()
	describe(c)
	if c.More() {
		c.Fail(errors.New("there is more after the end of the state"))
	}
	return c.err
}

// Loading reports the direction.
func (c *Codec) Loading() bool { return c.r != nil }

// OK reports that nothing has failed yet.
func (c *Codec) OK() bool { return c.err == nil }

// More reports whether anything is left to load.
func (c *Codec) More() bool {
	c.fill(1)
	return len(c.buffer) > 0
}

// Fail records an error, unless it is nil or there is one already.
func (c *Codec) Fail(err error) {
	if c.err == nil && err != nil {
		c.err, c.buffer = err, c.buffer[:0]
	}
}

func (c *Codec) flush() {
	if c.err == nil {
		_, c.err = c.w.Write(c.buffer)
	}
	c.buffer = c.buffer[:0]
}

// fill reads until need bytes are waiting or the state ends.
func (c *Codec) fill(need int) {
	if len(c.buffer) >= need || c.err != nil {
		return
	}
	have := copy(c.space, c.buffer)
	n, err := io.ReadAtLeast(c.r, c.space[have:], need-have)
	if c.buffer = c.space[:have+n]; !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		c.Fail(err)
	}
}

func (c *Codec) word(v int64) int64 {
	if !c.Loading() {
		if c.buffer = binary.AppendVarint(c.buffer, v); len(c.buffer) >= bufferBytes && c.w != nil {
			c.flush()
		}
		return v
	}
	if len(c.buffer) < binary.MaxVarintLen64 {
		c.fill(binary.MaxVarintLen64)
	}
	v, n := binary.Varint(c.buffer)
	if n <= 0 {
		c.Fail(io.ErrUnexpectedEOF)
		return 0
	}
	c.buffer = c.buffer[n:]
	return v
}

// An Integer is any whole number, or a type built on one.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Int carries integers of one type.
func Int[T Integer](c *Codec, values ...*T) {
	for _, v := range values {
		if word := c.word(int64(*v)); c.Loading() {
			*v = T(word)
		}
	}
}

// Bool carries booleans.
func (c *Codec) Bool(values ...*bool) {
	for _, v := range values {
		var word int64
		if *v {
			word = 1
		}
		if word = c.word(word); c.Loading() {
			*v = word != 0
		}
	}
}

// Bytes carries bytes whose length both sides know.
func (c *Codec) Bytes(b []byte) {
	if !c.Loading() {
		if c.buffer = append(c.buffer, b...); len(c.buffer) >= bufferBytes && c.w != nil {
			c.flush()
		}
		return
	}
	for len(b) > 0 {
		if c.fill(1); len(c.buffer) == 0 {
			c.Fail(io.ErrUnexpectedEOF)
			clear(b)
			return
		}
		n := copy(b, c.buffer)
		b, c.buffer = b[n:], c.buffer[n:]
	}
}

// Len carries a count: it saves n, or returns the one saved. Loops over it should also check OK.
func (c *Codec) Len(n int) int {
	if n = int(c.word(int64(n))); n < 0 {
		c.Fail(errors.New("a length is negative"))
		return 0
	}
	return n
}

// Blob carries bytes of any length. Loading trusts that length only as far as bytes arrive.
func Blob[B ~[]byte](c *Codec, b *B) {
	n := c.Len(len(*b))
	if !c.Loading() {
		c.Bytes(*b)
		return
	}
	for *b = nil; len(*b) < n && c.OK(); {
		at, more := len(*b), min(n-len(*b), bufferBytes)
		*b = slices.Grow(*b, more)[:at+more]
		c.Bytes((*b)[at:])
	}
}

// String carries text.
func (c *Codec) String(s *string) {
	b := []byte(*s)
	if Blob(c, &b); c.Loading() {
		*s = string(b)
	}
}

// Padded carries a fixed array of text without the zeros that pad it.
func (c *Codec) Padded(b []byte) {
	n := len(b)
	for !c.Loading() && n > 0 && b[n-1] == 0 {
		n--
	}
	n = c.Len(n)
	if c.Bytes(b[:n]); c.Loading() {
		clear(b[n:])
	}
}

// Slice carries a list, with each describing one element.
func Slice[T any](c *Codec, list *[]T, each func(*T)) {
	n := c.Len(len(*list))
	if c.Loading() {
		*list = nil
	}
	for i := 0; i < n && c.OK(); i++ {
		if c.Loading() {
			*list = append(*list, *new(T))
		}
		each(&(*list)[i])
	}
}

// Ints carries a list of integers.
func Ints[T Integer](c *Codec, list *[]T) { Slice(c, list, func(v *T) { Int(c, v) }) }

// Map carries a map with integer keys, in their order. For loading it must be made and empty.
func Map[K Integer, V any](c *Codec, m map[K]V, each func(*V)) {
	keys := slices.Sorted(maps.Keys(m))
	Slice(c, &keys, func(key *K) {
		Int(c, key)
		value := m[*key]
		each(&value)
		m[*key] = value
	})
}

// Optional carries what a pointer points to, if anything.
func Optional[T any](c *Codec, p **T, describe func(*T)) {
	present := *p != nil
	if c.Bool(&present); present && c.Loading() {
		*p = new(T)
	}
	if present {
		describe(*p)
	}
}

// Section begins one owner's part of a state. It saves the owner's current version,
// or returns the version that was saved, so that the owner can read every older layout.
func (c *Codec) Section(name string, current int) (version int) {
	found := name
	c.String(&found)
	switch version = c.Len(current); {
	case !c.OK():
	case found != name:
		c.Fail(fmt.Errorf("the section %q is where %q should be", found, name))
	case version > current:
		c.Fail(fmt.Errorf("the section %q has version %d, and this program reads up to %d: use a newer release", name, version, current))
	}
	return version
}
