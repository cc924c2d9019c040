package index

import (
	"math/bits"

	"github.com/outcry/outcry/internal/arena"
)

// A Slot is a position in the caller's arena. Zero means none.
type Slot uint32

// A Hash digests a key. All its bits must be well mixed.
type Hash uint32

// Mix folds two words into one well-mixed word. Neither should be zero, so
// callers XOR each with a constant or a seed.
func Mix(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

// Of hashes a key of up to 64 bits.
func Of(key uint64) Hash {
	return Hash(Mix(key^0xa0761d6478bd642f, 0x9e3779b97f4a7c15) * 0xd6e8feb86659fd93 >> 32)
}

type link struct {
	hash Hash
	next Slot
}

// A Table maps hashes to slots. Call Fit before anything else.
type Table struct {
	buckets []Slot
	links   []link // by slot
	size    uint32 // buckets in use
	half    uint32 // the power of two with half <= size < 2*half
	count   uint32
	roomy   uint32 // count at which the next buckets are split
}

// A collision costs a mispredicted branch, so a table is kept sparse while that
// is cheap, and fills to one entry a bucket only once it is large.
const (
	firstBuckets  = 1 << 13
	sparseBuckets = 1 << 18
	sparseness    = 4
)

func bucketsFor(count uint32) uint32 {
	return max(firstBuckets, min(count, sparseBuckets/sparseness)*sparseness, count)
}

// Fit makes room for slots up to and including last.
func (t *Table) Fit(p *arena.Pool, last Slot) {
	arena.Fit(p, &t.links, int(last)+1)
	arena.Fit(p, &t.buckets, int(bucketsFor(uint32(last))))
	if t.size == 0 {
		t.size, t.half, t.roomy = firstBuckets, firstBuckets, firstBuckets/sparseness
	}
}

func (t *Table) bucket(h Hash) *Slot {
	b := uint32(h) & (2*t.half - 1)
	// A bucket past the end has not been split off yet and shares its lower twin.
	return &t.buckets[b-t.half&uint32(int32(t.size-1-b)>>31)]
}

// First returns a slot stored under h, or zero.
func (t *Table) First(h Hash) Slot {
	s := *t.bucket(h)
	for s != 0 && t.links[s].hash != h {
		s = t.links[s].next
	}
	return s
}

// Next returns the following slot with the same hash as s, or zero.
func (t *Table) Next(s Slot) Slot {
	h := t.links[s].hash
	for s = t.links[s].next; s != 0 && t.links[s].hash != h; {
		s = t.links[s].next
	}
	return s
}

// Insert stores s, which must not be in the table, under h.
func (t *Table) Insert(h Hash, s Slot) {
	head := t.bucket(h)
	t.links[s] = link{h, *head}
	*head = s
	t.count++
	if t.count > t.roomy {
		t.grow()
	}
}

// Remove takes out s, which must be in the table.
func (t *Table) Remove(s Slot) {
	gone := t.links[s]
	at := t.bucket(gone.hash)
	for *at != s {
		at = &t.links[*at].next
	}
	*at = gone.next
	t.count--
}

func (t *Table) grow() {
	t.roomy = t.count
	for t.size < bucketsFor(t.count) {
		from, to := &t.buckets[t.size-t.half], &t.buckets[t.size]
		for s := *from; s != 0; s = *from {
			l := &t.links[s]
			if uint32(l.hash)&t.half == 0 {
				from = &l.next
			} else {
				*from, l.next, *to = l.next, *to, s
			}
		}
		if t.size++; t.size == 2*t.half {
			t.half = t.size
		}
	}
}
