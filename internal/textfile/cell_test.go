package textfile

import (
	"encoding/csv"
	"strings"
	"testing"
)

func TestAppendCell(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "a-1": "a-1", "-5": "-5", "+0.25": "+0.25", "é": "é",
		"a,b": `"a,b"`, `a"b`: `"a""b"`, "a\nb": "\"a\nb\"", "a;=1": `"a;=1"`, " a": `" a"`,
		"=1+1": "'=1+1", "@x": "'@x", "-5+A1": "'-5+A1", "-": "'-", " =1": `"' =1"`, `=F("a")`: `"'=F(""a"")"`,
	} {
		if got := string(AppendCell([]byte("x,"), []byte(text))); got != "x,"+want {
			t.Errorf("%q: got %s, want x,%s", text, got, want)
		}
	}
}

func FuzzAppendCell(f *testing.F) {
	f.Add(`=a,"b"`)
	f.Fuzz(func(t *testing.T, text string) {
		cells, err := csv.NewReader(strings.NewReader(string(AppendCell([]byte("x,"), []byte(text))))).Read()
		want := strings.ReplaceAll(text, "\r\n", "\n")
		if err != nil || len(cells) != 2 || cells[1] != want && cells[1] != "'"+want || strings.HasPrefix(cells[1], "=") {
			t.Fatalf("%q read back as %q, %v", text, cells, err)
		}
	})
}
