package msg

import "github.com/outcry/outcry/internal/snap"

// BlockState carries the block of a message in a snapshot. Zeros at its end are
// left out, so a block saved before the schema grew still loads, and saves the same.
func BlockState[T any](c *snap.Codec, block *T) {
	one := []T{*block}
	c.Padded(bytesOf(one))
	*block = one[0]
}

// State carries a whole message in a snapshot.
func (m *Message) State(c *snap.Codec) {
	if snap.Blob(c, m); c.Loading() && c.OK() {
		c.Fail(m.Validate())
	}
}
