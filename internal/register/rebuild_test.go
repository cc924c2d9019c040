package register_test

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/register"
)

func (v *venue) file() string { return filepath.Join(v.data, register.Folder, "register.db") }

func (v *venue) alter(statement string) {
	db, err := sql.Open("sqlite", v.file())
	check(v.t, err)
	_, err = db.Exec(statement)
	check(v.t, errors.Join(err, db.Close()))
}

func (v *venue) everything() (all string) {
	for _, list := range []string{"history/orders", "history/orders/1", "confirmations", "reviews"} {
		all += v.get("ops", list).body
	}
	return all
}

func (v *venue) makeHistory() string {
	v.order("G1", "rests", "buy", "XBT", "5@90")
	v.trade("A1", "XBT", "2@100")
	v.post("alpha", "trades/1/review", why).want(200)
	v.everything()
	v.post("ops", "snapshot", "").want(200)
	v.order("B1", "hit", "sell", "XBT", "1@90")
	v.post("ops", "trades/1/void", why).want(200)
	return v.everything()
}

func TestAnUnusableFileIsBuiltAgainAlike(t *testing.T) {
	v := start(t)
	want := v.makeHistory()
	other := startIn(t, t.TempDir())
	other.trade("A2", "GAS", "7@7")
	other.everything()
	check(t, other.Stop())
	for name, spoil := range map[string]func(){
		"untouched": func() {},
		"deleted":   func() { check(t, os.Remove(v.file())) },
		"not a database": func() {
			check(t, os.WriteFile(v.file(), []byte("not a database, though long enough to be taken for one"), 0o600))
		},
		"cut short":       func() { check(t, os.Truncate(v.file(), 20_000)) },
		"another version": func() { v.alter("DELETE FROM trades; PRAGMA user_version = 99") },
		"lost a table":    func() { v.alter("DROP TABLE revisions") },
		"a changed byte":  func() { v.alter("UPDATE trades SET body = CAST(x'7f' || substr(body, 2) AS BLOB)") },
		"another venue's": func() { check(t, os.Rename(other.file(), v.file())) },
	} {
		check(t, v.Stop())
		spoil()
		if v.restart(); v.everything() != want {
			t.Errorf("%s: got %s\nwant %s", name, v.everything(), want)
		}
	}
	check(t, os.RemoveAll(filepath.Dir(v.file())))
	if got := v.everything(); got != want {
		t.Errorf("deleted while in use: got %s\nwant %s", got, want)
	}
}

func TestARegisterAheadOfItsJournalForgetsWhatWasLost(t *testing.T) {
	v := start(t)
	want := v.makeHistory()
	earlier := v.CopyData(t)
	v.trade("A1", "XBT", "9@95")
	v.everything()
	check(t, v.Stop())
	check(t, os.Rename(filepath.Dir(v.file()), filepath.Join(earlier, register.Folder)))
	if got := startIn(t, earlier).everything(); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestARestartGoesOnWithoutRebuilding(t *testing.T) {
	v := start(t)
	v.makeHistory()
	check(t, v.Stop())
	v.alter("CREATE TABLE kept (id)")
	v.restart()
	v.everything()
	check(t, v.Stop())
	v.alter("DROP TABLE kept")
}

func TestAReaderIsToldHowFarBehindItIs(t *testing.T) {
	data := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := register.New(data, follower.New(data, nil, follower.OnDisk), slog.Default()).Read(ctx, 7, nil)
	if !errors.Is(err, register.ErrBehind) || err.Error() != "the register is catching up with the journal, and is at command 0 of 7" {
		t.Error(err)
	}
}
