package arena

import (
	"errors"
	"fmt"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A Pool owns the mappings of one data structure. The zero value is ready to use.
type Pool struct {
	mappings []mapping
	err      error
}

type mapping struct {
	mem    []byte
	wanted int // bytes last asked for; mem is longer after a limit was lowered
}

// Fit makes *array hold at least n elements and keeps its contents. New elements
// are zero. The array may move, so no pointer into it may be held across the call.
// A failure leaves the array as it was and is reported by Err.
func Fit[T any](p *Pool, array *[]T, n int) {
	var element T
	size := max(n, 1) * int(unsafe.Sizeof(element))
	m := p.holding(unsafe.Pointer(unsafe.SliceData(*array)))
	if m != nil && size <= len(m.mem) {
		m.wanted = size
		return
	}
	var mem []byte
	var err error
	if m == nil {
		mem, err = reserve(size)
	} else {
		mem, err = enlarge(m.mem, size)
	}
	switch {
	case err != nil:
		p.err = errors.Join(p.err, fmt.Errorf("reserving %d MiB of memory: %w; lower the limits", size>>20, err))
		return
	case m == nil:
		p.mappings = append(p.mappings, mapping{mem, size})
	default:
		*m = mapping{mem, size}
	}
	*array = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(mem))), max(n, 1))
}

func (p *Pool) holding(start unsafe.Pointer) *mapping {
	for i := range p.mappings {
		if unsafe.Pointer(unsafe.SliceData(p.mappings[i].mem)) == start {
			return &p.mappings[i]
		}
	}
	return nil
}

// Err returns the failures of Fit since the last call, if any.
func (p *Pool) Err() error {
	err := p.err
	p.err = nil
	return err
}

// Regions lists the memory asked for, so that it can be faulted in or locked.
func (p *Pool) Regions() [][]byte {
	regions := make([][]byte, len(p.mappings))
	for i, m := range p.mappings {
		regions[i] = m.mem[:m.wanted]
	}
	return regions
}

// Close unmaps everything. The arrays must not be used afterwards.
func (p *Pool) Close() error {
	var err error
	for _, m := range p.mappings {
		err = errors.Join(err, unix.Munmap(m.mem))
	}
	p.mappings = nil
	return err
}
