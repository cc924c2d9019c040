package statement_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/house/statement"
)

const fixture = "testdata/cycle-1.zip"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func render(t *testing.T, path, member, format string) string {
	t.Helper()
	wanted, err := statement.Only(member, "")
	check(t, err)
	statements, err := statement.ReadArchive(path, wanted)
	check(t, err)
	body, _, err := statement.Render(format, statements)
	check(t, err)
	return string(body)
}

func TestAVersion1ArchiveGivesOnlyTheStatementsAskedFor(t *testing.T) {
	want := "cycle,date,member,origin,record,account,symbol,qty,price,amount,note\n" +
		"one,2027-01-04,A&B/é,house,position,'=1+1,OIL,-3,101.5,-1234567.50,\n" +
		"one,2027-01-04,A&B/é,house,fine,,,,,-1000.00,\"<script>late, again\"\n"
	if got := render(t, fixture, "A&B/é", "csv"); !strings.HasPrefix(got, want) || strings.Contains(got, "OTHER") {
		t.Errorf("got\n%s\nwant it to begin\n%s", got, want)
	}
	if got := render(t, fixture, "nobody", "json"); got != "{\"statements\":[]}\n" {
		t.Errorf("got %s", got)
	}
}

func TestThePageKeepsTextAsText(t *testing.T) {
	page := render(t, fixture, "", "html")
	for _, part := range []string{"A&amp;B/é, house", "&lt;script&gt;late", "(1,234,567.50)", "OTHER, customer"} {
		if !strings.Contains(page, part) {
			t.Errorf("%q is missing from:\n%s", part, page)
		}
	}
}

func TestAnArchiveReadsBackAsItWasWritten(t *testing.T) {
	statements, err := statement.ReadArchive(fixture, func(_, _ string) bool { return true })
	check(t, err)
	file, err := os.Create(filepath.Join(t.TempDir(), "again.zip"))
	check(t, err)
	check(t, statement.WriteArchive(file, statements))
	check(t, file.Close())
	if got, want := render(t, file.Name(), "", "json"), render(t, fixture, "", "json"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
