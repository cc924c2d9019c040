package journal

import (
	"encoding/binary"
	"hash/crc32"
)

// Index is an entry's place in the journal. Indexes start at 1 and have no gaps.
type Index uint64

// Term is for a consensus protocol to say in which term an entry was proposed. The journal
// only stores it, and a lone writer passes 0.
type Term uint64

// Kind tells the journal's user how to read an entry's data. The journal only stores it.
type Kind uint8

// Entry is one record of the journal.
type Entry struct {
	Index Index
	Term  Term
	Kind  Kind
	Data  []byte // valid only until the callback that received it returns, or the next [Reader.Next]
}

// MaxEntryBytes is the most data that one entry can hold.
const MaxEntryBytes = 1 << 20

const (
	frameHeaderBytes = 40
	frameAlign       = 8
	maxFrameBytes    = frameHeaderBytes + MaxEntryBytes
)

var (
	le         = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// A frame is an entry as it is stored.
type frame struct {
	Entry
	sum uint32
	// previous is the sum of the entry before. It is stored, not only mixed into sum, so
	// that an entry beyond a damaged one can still be recognised as intact.
	previous uint32
	synced   Index // known to be on disk when this entry was written
	size     int   // as stored; set by parseFrame
}

// follows reports whether f continues a chain that ends in the entry last, whose sum is given.
func (f *frame) follows(last Index, sum uint32) bool { return f.Index == last+1 && f.previous == sum }

func claimedIndex(header []byte) Index { return Index(le.Uint64(header[16:])) }

func frameBytes(dataBytes int) int {
	return roundUp(frameHeaderBytes+dataBytes, frameAlign)
}

// put encodes the frame, with parts as its data, and returns its sum.
// dst is zeroed and exactly as long as the frame.
func (f *frame) put(dst []byte, seed uint32, parts [][]byte) uint32 {
	end := frameHeaderBytes
	for _, part := range parts {
		end += copy(dst[end:], part)
	}
	le.PutUint32(dst[4:], f.previous)
	le.PutUint32(dst[8:], uint32(end-frameHeaderBytes))
	le.PutUint32(dst[12:], uint32(f.Kind))
	le.PutUint64(dst[16:], uint64(f.Index))
	le.PutUint64(dst[24:], uint64(f.Term))
	le.PutUint64(dst[32:], uint64(f.synced))
	// Summing the copy keeps the caller's buffers from escaping to the heap.
	sum := crc32.Update(seed, castagnoli, dst[4:])
	le.PutUint32(dst, sum)
	return sum
}

// claimedFrameBytes returns the size of the frame that starts with header,
// or 0 if no writer could have produced that header.
func claimedFrameBytes(header []byte) int {
	if len(header) < frameHeaderBytes {
		return 0
	}
	length, kind := le.Uint32(header[8:]), le.Uint32(header[12:])
	index, synced := le.Uint64(header[16:]), le.Uint64(header[32:])
	if length > MaxEntryBytes || kind > 0xff || synced >= index {
		return 0
	}
	return frameBytes(int(length))
}

// parseFrame decodes b, which is as long as its header claims, if its sum is right.
func parseFrame(b []byte, seed uint32) (frame, bool) {
	sum := le.Uint32(b)
	if sum != crc32.Update(seed, castagnoli, b[4:]) {
		return frame{}, false
	}
	end := frameHeaderBytes + int(le.Uint32(b[8:]))
	return frame{
		Entry: Entry{
			Index: Index(le.Uint64(b[16:])),
			Term:  Term(le.Uint64(b[24:])),
			Kind:  Kind(b[12]),
			Data:  b[frameHeaderBytes:end:end],
		},
		sum:      sum,
		previous: le.Uint32(b[4:]),
		synced:   Index(le.Uint64(b[32:])),
		size:     len(b),
	}, true
}

func roundDown(n, unit int) int { return n - n%unit }

func roundUp(n, unit int) int { return roundDown(n+unit-1, unit) }
