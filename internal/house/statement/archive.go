package statement

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
)

// archiveFormat is the comment of the zip file, which has one JSON entry for each statement.
const archiveFormat = "outcry statements 1"

// WriteArchive writes one cycle's statements.
func WriteArchive(w io.Writer, statements []*Statement) error {
	archive := zip.NewWriter(w)
	for _, s := range statements {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: entryName(s.Member, s.Origin), Method: zip.Deflate})
		if err == nil {
			err = json.NewEncoder(entry).Encode(s)
		}
		if err != nil {
			return err
		}
	}
	if err := archive.SetComment(archiveFormat); err != nil {
		return err
	}
	return archive.Close()
}

func entryName(member, origin string) string {
	return url.Values{"member": {member}, "origin": {origin}}.Encode()
}

// ReadArchive returns those of a file's statements that are wanted, and reads no others.
func ReadArchive(path string, wanted func(member, origin string) bool) (statements []*Statement, _ error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = archive.Close() }() // it only reads
	if archive.Comment != archiveFormat {
		return nil, fmt.Errorf("%s is not in the format %q", path, archiveFormat)
	}
	for _, file := range archive.File {
		if of, _ := url.ParseQuery(file.Name); !wanted(of.Get("member"), of.Get("origin")) {
			continue
		}
		s, err := readEntry(file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		statements = append(statements, s)
	}
	return statements, nil
}

func readEntry(file *zip.File) (*Statement, error) {
	entry, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = entry.Close() }()
	text, err := io.ReadAll(entry) // to its end, where the checksum is tested
	if err != nil {
		return nil, err
	}
	s := new(Statement)
	return s, json.Unmarshal(text, s)
}
