package snap

import (
	"bytes"
	"encoding/binary"
)

// Append is Save for a small record, which it adds to dst.
func Append(dst []byte, describe func(*Codec)) []byte {
	var long bytes.Buffer // used only once the codec's own buffer fills
	c := &Codec{w: &long, buffer: dst}
	if describe(c); long.Len() == 0 {
		return c.buffer
	}
	return append(long.Bytes(), c.buffer...)
}

// Parse is Load for a record in memory.
func Parse(record []byte, describe func(*Codec)) error {
	return (&Codec{r: bytes.NewReader(nil), buffer: record, space: make([]byte, binary.MaxVarintLen64)}).load(describe)
}
