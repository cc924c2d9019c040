package ctl

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf16"
)

// Printable replaces whatever a terminal might obey or hide with its JSON escape, so compact JSON keeps its meaning.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

// A page is text in aligned columns. Everything from the network reaches the output through row or printJSON.
type page struct {
	text  bytes.Buffer
	table *tabwriter.Writer
}

func (p *page) row(cells ...string) {
	if p.table == nil {
		p.table = tabwriter.NewWriter(&p.text, 0, 0, 2, ' ', 0)
	}
	for i, cell := range cells {
		cells[i] = Printable(cell)
	}
	fmt.Fprintln(p.table, strings.Join(cells, "\t"))
}

func (p *page) String() string {
	if p.table != nil {
		_ = p.table.Flush() // into memory
	}
	var out strings.Builder
	for line := range strings.Lines(p.text.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return out.String()
}

// clause returns a value after its label, or nothing if there is no value.
func clause(label, value string) string { return when(value != "", label+value) }

func when(holds bool, text string) string {
	if !holds {
		return ""
	}
	return text
}

// listOf joins the parts that are not empty.
func listOf(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

func (c *Client) print(text string) error {
	_, err := fmt.Fprint(c.options.Out, text)
	return err
}

func (c *Client) printJSON(text []byte) error {
	var line bytes.Buffer
	if err := json.Compact(&line, text); err != nil {
		return err
	}
	return c.print(Printable(line.String()) + "\n")
}

// A view is an answer of the gateway's, with the fields that are shown.
type view interface{ draw(*page) }

func (c *Client) decode(body []byte, into any) error {
	if err := json.Unmarshal(body, into); err != nil {
		return fmt.Errorf("the answer of %s is not a venue's (%w); check --url", c.options.URL, err)
	}
	return nil
}

func (c *Client) fetch(ctx context.Context, call *call, into view) ([]byte, error) {
	body, err := c.do(ctx, call)
	if err != nil {
		return nil, err
	}
	return body, c.decode(body, into)
}

// show makes a call and prints its answer.
func (c *Client) show(ctx context.Context, call *call, v view) error {
	body, err := c.fetch(ctx, call, v)
	if err != nil {
		return err
	}
	return c.present(body, v)
}

func (c *Client) present(body []byte, v view) error {
	if c.options.JSON {
		return c.printJSON(body)
	}
	var p page
	v.draw(&p)
	return c.print(p.String())
}
