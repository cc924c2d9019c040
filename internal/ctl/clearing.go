package ctl

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const clearingPath = "/v1/clearing/"

// A sheet is any object of the clearing house's, with its keys in order. Its lists are drawn as tables.
type sheet struct {
	keys   []string
	values map[string]json.RawMessage
}

func (r *sheet) UnmarshalJSON(text []byte) error {
	if err := json.Unmarshal(text, &r.values); err != nil {
		return err
	}
	in := json.NewDecoder(bytes.NewReader(text))
	_, err := in.Token()
	for err == nil && in.More() {
		key, _ := in.Token() // the text is valid
		r.keys, err = append(r.keys, fmt.Sprint(key)), in.Decode(new(json.RawMessage))
	}
	return err
}

func (r *sheet) cell(key string) (text string) {
	if json.Unmarshal(r.values[key], &text) != nil {
		return string(r.values[key])
	}
	return text
}

func (r *sheet) draw(p *page) {
	for _, key := range r.keys {
		var rows []sheet
		switch {
		case json.Unmarshal(r.values[key], &rows) != nil:
			p.row(strings.ReplaceAll(key, "_", " "), r.cell(key))
		case len(rows) == 0:
			p.row("no " + key)
		default:
			if len(r.keys) > 1 {
				p.row(key + ":")
			}
			drawSheets(p, rows)
		}
	}
}

func drawSheets(p *page, rows []sheet) {
	var keys []string
	for _, row := range rows {
		at := 0 // a key that only some rows have goes after the one before it there
		for _, key := range row.keys {
			if known := slices.Index(keys, key); known >= 0 {
				at = known + 1
			} else if row.cell(key) != "" {
				keys, at = slices.Insert(keys, at, key), at+1
			}
		}
	}
	p.row(strings.Fields(strings.ToUpper(strings.Join(keys, " ")))...)
	for _, row := range rows {
		cells := make([]string, len(keys))
		for i, key := range keys {
			cells[i] = row.cell(key)
		}
		p.row(cells...)
	}
}

// Instruct gives the clearing house an instruction.
func (c *Client) Instruct(ctx context.Context, kind string, t Terms) error {
	return c.show(ctx, post(clearingPath+kind, t), new(sheet))
}

// ShowClearing prints one of the clearing house's views.
func (c *Client) ShowClearing(ctx context.Context, view string) error {
	if view == "defaults" {
		return c.show(ctx, get(clearingPath+view), new(defaults))
	}
	return c.show(ctx, get(clearingPath+view), new(sheet))
}

// defaults hold lists of their own, so each is drawn by itself.
type defaults struct{ Defaults []sheet }

func (d *defaults) draw(p *page) {
	if len(d.Defaults) == 0 {
		p.row("no defaults")
	}
	for _, one := range d.Defaults {
		one.draw(p)
	}
}

// Statement prints a cycle's statements as the venue renders them.
func (c *Client) Statement(ctx context.Context, cycle string, t Terms) error {
	if c.options.JSON {
		t["format"] = "json"
	}
	body, err := c.do(ctx, get(clearingPath+"statements/"+url.PathEscape(cycle)+t.query()))
	if err != nil {
		return err
	}
	if len(body) == maxAnswerBytes {
		return fmt.Errorf("the statements are over the limit of %d MiB; ask for one member or origin at a time", maxAnswerBytes>>20)
	}
	return c.print(string(body))
}

// MoveClock moves a rehearsal's clock.
func (c *Client) MoveClock(ctx context.Context, to string) error {
	return c.show(ctx, withBody(http.MethodPut, "/v1/clock", Terms{"time": to}), new(sheet))
}
