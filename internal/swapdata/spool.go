package swapdata

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/msg"
)

// A spool is a file of reports' rows end to end, each in a frame:
//
//	0:4 CRC-32 of the rest   4:4 length of the row   8:8 the report's number   then the row
const (
	frameBytes   = 16
	mostRowBytes = 1 << 20
)

// A SpoolWriter appends to a spool.
type SpoolWriter struct {
	*bufio.Writer
	Size  int64
	frame []byte
}

// NewSpoolWriter writes from an offset on.
func NewSpoolWriter(file *os.File, at int64) *SpoolWriter {
	return &SpoolWriter{Writer: bufio.NewWriterSize(io.NewOffsetWriter(file, at), 64<<10), Size: at}
}

// Add appends a report.
func (w *SpoolWriter) Add(r Report) error {
	frame := binary.LittleEndian.AppendUint32(append(w.frame[:0], 0, 0, 0, 0), uint32(len(r.Row)))
	w.frame = append(binary.LittleEndian.AppendUint64(frame, uint64(r.Number)), r.Row...)
	binary.LittleEndian.PutUint32(w.frame, crc32.ChecksumIEEE(w.frame[4:]))
	w.Size += int64(len(w.frame))
	_, err := w.Write(w.frame)
	return err
}

// A SpoolReader reads a spool's reports in order.
type SpoolReader struct {
	At, End int64
	name    string
	in      *bufio.Reader
	row     []byte
}

// NewSpoolReader reads between two offsets.
func NewSpoolReader(file *os.File, at, end int64) *SpoolReader {
	return &SpoolReader{At: at, End: end, name: file.Name(), in: bufio.NewReaderSize(io.NewSectionReader(file, at, end-at), 64<<10)}
}

// Next returns a report whose row is valid until the next call. At must be short of End.
func (r *SpoolReader) Next() (number msg.ReportID, row []byte, err error) {
	var frame [frameBytes]byte
	_, err = io.ReadFull(r.in, frame[:])
	length := int(min(binary.LittleEndian.Uint32(frame[4:]), mostRowBytes))
	if r.row = slices.Grow(r.row[:0], length)[:length]; err == nil {
		_, err = io.ReadFull(r.in, r.row)
	}
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, nil, err
	}
	if err != nil || crc32.Update(crc32.ChecksumIEEE(frame[4:]), crc32.IEEETable, r.row) != binary.LittleEndian.Uint32(frame[:]) {
		return 0, nil, fmt.Errorf("%s is %w at offset %d", r.name, blotter.ErrDamaged, r.At)
	}
	r.At += int64(frameBytes + length)
	return msg.ReportID(binary.LittleEndian.Uint64(frame[8:])), r.row, nil
}
