package statement

import (
	"bytes"
	_ "embed" // for the page
	"encoding/json"
	"fmt"
	"html/template"
	"strings"
	"sync"

	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/risk/clearing"
)

//go:embed page.html
var pageText string

var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"money": accounted, "figures": func(t Totals) []figure { return t.figures() }}).Parse(pageText))
})

// accounted writes an amount as an accountant would: (1,250.00).
func accounted(m clearing.Money) string {
	text, negative := strings.CutPrefix(unit.Grouped(m.String()), "-")
	if negative {
		return "(" + text + ")"
	}
	return text
}

// Render writes statements as json, csv, html or trades, which is CSV too, and says what type of content that is.
func Render(format string, statements []*Statement) (body []byte, contentType string, err error) {
	const csv = "text/csv; charset=utf-8"
	var out bytes.Buffer
	switch format {
	case "json":
		err = json.NewEncoder(&out).Encode(struct {
			Statements []*Statement `json:"statements"`
		}{append([]*Statement{}, statements...)})
		return out.Bytes(), "application/json", err
	case "html":
		err = page().Execute(&out, statements)
		return out.Bytes(), "text/html; charset=utf-8", err
	case "csv":
		return figuresCSV(statements), csv, nil
	case "trades":
		return tradesCSV(statements), csv, nil
	}
	return nil, "", fmt.Errorf("the format %s is not one of json, csv, html, trades", textfile.Quote(format))
}
