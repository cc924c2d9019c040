package cluster

import (
	"crypto/rand"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/internal/disk"
)

// A Number is a node's place in the cluster, from 1, as the operator gives it.
type Number uint8

// A raftID is a Number, in the low byte, with random bits drawn for each data
// directory. A node that comes back empty is thus a new member to Raft, and is not
// trusted to remember the votes and entries of the old one.
type raftID = uint64

func numberOf(id raftID) Number { return Number(id) }

func randomID() uint64 {
	var b [8]byte
	_, _ = rand.Read(b[:])                              // it cannot fail
	return binary.LittleEndian.Uint64(b[:])>>12 | 1<<51 // not zero, and exact in any JSON reader
}

// An origin identifies what a journal held before it was part of a cluster. It is zero for an empty one.
type origin struct {
	Last   journal.Index `json:"last"`
	Digest uint32        `json:"digest"` // of the last entry with data, which has times to the nanosecond or a random id
}

// A state is what a member must remember besides its journal.
type state struct {
	ID      raftID `json:"id"`
	Cluster uint64 `json:"cluster"` // drawn by the founder; zero until this node is bound to one
	Origin  origin `json:"origin"`

	Term uint64 `json:"term"`
	Vote raftID `json:"vote"`
	// Applied is committed, and Voters and Learners are the membership there. It may lag.
	Applied  uint64   `json:"applied"`
	Voters   []raftID `json:"voters"`
	Learners []raftID `json:"learners"`
}

const (
	stateName    = "cluster"
	stateVersion = 1
)

type stateFile struct {
	Version  int             `json:"version"`
	Checksum uint32          `json:"crc32"`
	State    json.RawMessage `json:"state"`
}

// IsMember reports whether a data directory belongs to a cluster, and so must not be served alone.
func IsMember(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, stateName))
	return err == nil
}

// Committed returns how far a member's data directory is known to be committed. While the member runs, that lags a little.
func Committed(dir string) (journal.Index, error) {
	s, err := loadState(dir)
	return journal.Index(s.Applied), err
}

func (s *state) save(dir string) error {
	text, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return disk.Replace(disk.For(dir), filepath.Join(dir, stateName), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(stateFile{stateVersion, crc32.ChecksumIEEE(text), text})
	}, nil)
}

// loadState returns the zero state if there is none.
func loadState(dir string) (s state, _ error) {
	path := filepath.Join(dir, stateName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	} else if err != nil {
		return s, err
	}
	var file stateFile
	switch err := json.Unmarshal(text, &file); {
	case err == nil && file.Version > stateVersion:
		return s, fmt.Errorf("%s has format version %d, and this program reads version %d: use a newer release", path, file.Version, stateVersion)
	case err != nil || crc32.ChecksumIEEE(file.State) != file.Checksum || json.Unmarshal(file.State, &s) != nil:
		return s, fmt.Errorf("%s is damaged: %s", path, startEmpty)
	}
	return s, nil
}

const startEmpty = "move this data directory aside and start the node on an empty one, and it will catch up from the others"
