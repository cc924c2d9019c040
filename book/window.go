package book

import "math/bits"

const windowTicks = 1 << 17

// A window is a set of offsets below windowTicks, as a bitmap in three tiers. A
// bit in an upper tier is set exactly while the word beneath it is not zero.
type window struct {
	top  uint64
	mid  [windowTicks >> 12]uint64
	leaf [windowTicks >> 6]uint64
}

func (w *window) empty() bool { return w.top == 0 }

func (w *window) set(offset uint64) {
	offset %= windowTicks // already so; this lets the compiler drop its bounds checks
	w.leaf[offset>>6] |= 1 << (offset & 63)
	w.mid[offset>>12] |= 1 << (offset >> 6 & 63)
	w.top |= 1 << (offset >> 12)
}

func (w *window) clear(offset uint64) {
	offset %= windowTicks
	leaf := w.leaf[offset>>6] &^ (1 << (offset & 63))
	mid := w.mid[offset>>12] &^ (isZero(leaf) << (offset >> 6 & 63))
	w.leaf[offset>>6], w.mid[offset>>12] = leaf, mid
	w.top &^= isZero(mid) << (offset >> 12)
}

// isZero compiles to a flag test; whether a word empties is not predictable.
func isZero(word uint64) uint64 {
	if word == 0 {
		return 1
	}
	return 0
}

func lowest(word uint64) uint64 { return uint64(bits.TrailingZeros64(word)) }

// first returns the lowest offset in a window that is not empty.
func (w *window) first() uint64 {
	mid := lowest(w.top)
	leaf := mid<<6 | lowest(w.mid[mid])
	return leaf<<6 | lowest(w.leaf[leaf])
}

// next returns the lowest offset at or above from, which is below windowTicks.
func (w *window) next(from uint64) (offset uint64, ok bool) {
	const all = ^uint64(0)
	leaf, mid := from>>6, from>>12
	if word := w.leaf[leaf] & (all << (from & 63)); word != 0 {
		return leaf<<6 | lowest(word), true
	}
	word := w.mid[mid] & (all << (leaf&63 + 1))
	if word == 0 {
		top := w.top & (all << (mid + 1))
		if top == 0 {
			return 0, false
		}
		mid = lowest(top)
		word = w.mid[mid]
	}
	leaf = mid<<6 | lowest(word)
	return leaf<<6 | lowest(w.leaf[leaf]), true
}
