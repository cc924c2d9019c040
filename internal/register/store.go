package register

import (
	"context"
	"database/sql"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"sync/atomic"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

const (
	fileName = "register.db"
	// version is that of schema.sql and the records. A file of any other is built again, so none is ever converted.
	version = 2
	// mostReaders bounds the processors that queries can take from trading.
	mostReaders = 2
)

//go:embed schema.sql
var schema string

var errUnusable = errors.New("the register's file cannot be used")

// needsRebuilding tells a fault of the file from one of the machine, such as a full disk.
func needsRebuilding(err error) bool {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		switch e.Code() & 0xff {
		case codes.SQLITE_ERROR, codes.SQLITE_CORRUPT, codes.SQLITE_NOTADB, codes.SQLITE_CONSTRAINT:
			return true
		}
	}
	return errors.Is(err, errUnusable) || errors.Is(err, follower.ErrDiverged)
}

// A store is the open file.
type store struct {
	path             string
	file             fs.FileInfo
	writing, reading *sql.DB
	clock            atomic.Int64 // the venue's, at the last command that readers can see
}

func openStore(folder string) (s *store, err error) {
	s = new(store)
	if s.path, err = filepath.Abs(filepath.Join(folder, fileName)); err != nil {
		return nil, err
	}
	if _, err := os.Stat(s.path); err != nil && !errors.Is(err, fs.ErrPermission) { // a log left behind belongs to no file
		if err := errors.Join(os.RemoveAll(folder), os.Mkdir(folder, 0o700)); err != nil {
			return nil, err
		}
	}
	// A power cut may lose the last transactions, which the journal supplies again, but leaves the file whole.
	s.writing = s.connect(1, "_pragma=journal_mode(WAL)&_pragma=synchronous(NORMAL)&_pragma=journal_size_limit(67108864)&_pragma=cache_size(-16384)")
	s.reading = s.connect(mostReaders, "mode=rw&_pragma=query_only(1)")
	if err = s.found(); err == nil {
		s.file, err = os.Stat(s.path)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", s.path, err), s.close())
	}
	return s, nil
}

func (s *store) connect(most int, options string) *sql.DB {
	name := url.URL{Scheme: "file", Path: s.path, RawQuery: "_pragma=busy_timeout(5000)&" + options}
	db, _ := sql.Open("sqlite", name.String()) // the driver is linked in, and nothing is opened yet
	db.SetMaxOpenConns(most)
	return db
}

// found makes the tables of a new file, and checks the version of an old one.
func (s *store) found() error {
	var has int
	switch err := s.writing.QueryRow("PRAGMA user_version").Scan(&has); {
	case err != nil || has == version:
		return err
	case has != 0:
		return fmt.Errorf("%w: it has version %d, and this program writes version %d", errUnusable, has, version)
	}
	_, err := s.writing.Exec(fmt.Sprintf("BEGIN; %s; PRAGMA user_version = %d; COMMIT", schema, version))
	return err
}

// inPlace fails once the file has been deleted or replaced, which SQLite would not notice.
func (s *store) inPlace() error {
	now, err := os.Stat(s.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !os.SameFile(now, s.file) {
		return fmt.Errorf("%w: it has been deleted", errUnusable)
	}
	return err
}

func (s *store) read(ctx context.Context, read func(*View) error) error {
	if err := s.inPlace(); err != nil {
		return err
	}
	clock := msg.Time(s.clock.Load()) // first, so that the view has everything up to then
	tx, err := s.reading.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it changed nothing
	return read(&View{session: newSession(ctx, tx), clock: clock})
}

func (s *store) close() error { return errors.Join(s.reading.Close(), s.writing.Close()) }

// A session is a transaction that prepares each statement once.
type session struct {
	ctx      context.Context
	tx       *sql.Tx
	prepared map[string]*sql.Stmt
}

func newSession(ctx context.Context, tx *sql.Tx) *session {
	return &session{ctx, tx, map[string]*sql.Stmt{}}
}

func (s *session) statement(text string) (stmt *sql.Stmt, err error) {
	if stmt = s.prepared[text]; stmt == nil {
		stmt, err = s.tx.PrepareContext(s.ctx, text)
		s.prepared[text] = stmt
	}
	return stmt, err
}

func (s *session) exec(text string, args ...any) error {
	stmt, err := s.statement(text)
	if err == nil {
		_, err = stmt.ExecContext(s.ctx, args...)
	}
	return err
}

// each calls take for every row. take must not run the same statement.
func (s *session) each(take func(*sql.Rows) error, text string, args ...any) error {
	stmt, err := s.statement(text)
	if err != nil {
		return err
	}
	rows, err := stmt.QueryContext(s.ctx, args...)
	if err != nil {
		return err
	}
	for err == nil && rows.Next() {
		err = take(rows)
	}
	return errors.Join(err, rows.Err(), rows.Close())
}

// scan reads a row, whose values can only fail to fit if the file is damaged.
func scan(rows *sql.Rows, into ...any) error {
	err := rows.Scan(into...)
	if err != nil && rows.Err() == nil {
		return fmt.Errorf("%w: %w", errUnusable, err)
	}
	return err
}

// bodies is each for a statement that selects a number and a body.
func (s *session) bodies(describe func(id int64, c *snap.Codec), text string, args ...any) error {
	return s.each(func(rows *sql.Rows) error {
		var id int64
		var body []byte
		if err := scan(rows, &id, &body); err != nil {
			return err
		}
		return unseal(body, func(c *snap.Codec) { describe(id, c) })
	}, text, args...)
}

// seal ends a record with its checksum. SQLite has none, and a revision moves money by what it reads here.
func seal(record []byte) []byte {
	return binary.LittleEndian.AppendUint32(record, crc32.ChecksumIEEE(record))
}

func unseal(body []byte, describe func(*snap.Codec)) error {
	end := len(body) - crc32.Size
	if end < 0 || binary.LittleEndian.Uint32(body[end:]) != crc32.ChecksumIEEE(body[:end]) {
		return fmt.Errorf("%w: a record fails its checksum", errUnusable)
	}
	if err := snap.Parse(body[:end], describe); err != nil {
		return fmt.Errorf("%w: %w", errUnusable, err)
	}
	return nil
}

func bodyOf(describe func(*snap.Codec)) []byte {
	return seal(new(snap.Codec).Append(make([]byte, 0, 128), describe))
}
