package snap

import (
	"bytes"
	"encoding/binary"
)

// Append is Save for a record in memory, which it adds to dst. The zero Codec will do, and can be used again.
func (c *Codec) Append(dst []byte, describe func(*Codec)) []byte {
	*c = Codec{buffer: dst}
	describe(c)
	return c.buffer
}

// Parse is Load for a record in memory.
func Parse(record []byte, describe func(*Codec)) error {
	return (&Codec{r: bytes.NewReader(nil), buffer: record, space: make([]byte, binary.MaxVarintLen64)}).load(describe)
}
