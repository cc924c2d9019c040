package blotter

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// ErrDamaged marks a derived file that does not hold what was written to it.
var ErrDamaged = errors.New("damaged")

const (
	sumBytes  = 4
	tailBytes = 64 << 10
)

// A Shelf is a file of records numbered from 1, each with a checksum. T must have a fixed size for encoding/binary.
type Shelf[T any] struct {
	file   *os.File
	size   int64
	tail   []byte // records not yet written, from tailAt
	tailAt int64
	record []byte
}

// NewShelf uses a file that its caller closes.
func NewShelf[T any](file *os.File) *Shelf[T] {
	size := binary.Size(new(T)) + sumBytes
	return &Shelf[T]{file: file, size: int64(size), record: make([]byte, size)}
}

// held returns a record's place in the tail, or nil.
func (s *Shelf[T]) held(at int64) []byte {
	if at -= s.tailAt; at >= 0 && at < int64(len(s.tail)) {
		return s.tail[at : at+s.size]
	}
	return nil
}

// Put writes or replaces a record.
func (s *Shelf[T]) Put(n uint64, v *T) error {
	body, at := s.record[sumBytes:], int64(n-1)*s.size
	if _, err := binary.Encode(body, binary.LittleEndian, v); err != nil {
		return err
	}
	binary.LittleEndian.PutUint32(s.record, crc32.Update(uint32(n), crc32.IEEETable, body))
	if held := s.held(at); held != nil {
		copy(held, s.record)
		return nil
	}
	if at != s.tailAt+int64(len(s.tail)) || len(s.tail) >= tailBytes {
		if err := s.Flush(); err != nil {
			return err
		}
		s.tailAt = at
	}
	s.tail = append(s.tail, s.record...)
	return nil
}

// Get reads a record that has been put.
func (s *Shelf[T]) Get(n uint64, v *T) (err error) {
	at := int64(n-1) * s.size
	if copy(s.record, s.held(at)) == 0 {
		if _, err = s.file.ReadAt(s.record, at); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	body := s.record[sumBytes:]
	if err != nil || binary.LittleEndian.Uint32(s.record) != crc32.Update(uint32(n), crc32.IEEETable, body) {
		return fmt.Errorf("%s is %w at record %d", s.file.Name(), ErrDamaged, n)
	}
	_, err = binary.Decode(body, binary.LittleEndian, v)
	return err
}

// Flush hands every record to the file.
func (s *Shelf[T]) Flush() error {
	_, err := s.file.WriteAt(s.tail, s.tailAt)
	s.tail, s.tailAt = s.tail[:0], s.tailAt+int64(len(s.tail))
	return err
}
