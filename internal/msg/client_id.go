package msg

// Valid reports whether id is text as the venue takes it: not empty, UTF-8 with
// no control characters, and only zero bytes after it.
func (id *ClientID) Valid() bool { return id[0] != 0 && printable(id[:]) }

// Printable is Valid for a client's text that may be empty.
func (id *ClientID) Printable() bool { return printable(id[:]) }

// Is compares two ids without the call that == makes for 36 bytes.
func (id *ClientID) Is(other *ClientID) bool {
	return *(*[16]byte)(id[:]) == *(*[16]byte)(other[:]) && *(*[16]byte)(id[16:]) == *(*[16]byte)(other[16:]) && *(*[4]byte)(id[32:]) == *(*[4]byte)(other[32:])
}

// Set copies an id without the call that = makes where the two might overlap.
func (id *ClientID) Set(from *ClientID) {
	*(*[16]byte)(id[:]) = *(*[16]byte)(from[:])
	*(*[16]byte)(id[16:]) = *(*[16]byte)(from[16:])
	*(*[4]byte)(id[32:]) = *(*[4]byte)(from[32:])
}
