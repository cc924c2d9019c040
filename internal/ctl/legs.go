package ctl

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/textfile"
)

// Legs are those of a deal.
type Legs []Terms

var (
	customTerms = []string{"start_date", "end_date", "terms"}
	legColumns  = append([]string{"side", "symbol", "qty", "price"}, customTerms...)
)

// ParseLegs reads SIDE SYMBOL QTY[@PRICE] for each leg, and after it any custom terms as FIELD=VALUE.
func ParseLegs(words []string) (legs Legs, _ error) {
	for len(words) > 0 {
		if field, value, named := strings.Cut(words[0], "="); named {
			if len(legs) == 0 || !slices.Contains(customTerms, field) || legs[len(legs)-1][field] != "" {
				return nil, fmt.Errorf("%q is out of place; a leg may be followed, once each, by %s=", words[0], strings.Join(customTerms, "=, "))
			}
			legs[len(legs)-1][field], words = value, words[1:]
			continue
		}
		if len(words) < 3 {
			return nil, fmt.Errorf("%q is not a leg; write SIDE SYMBOL QTY, such as buy XBT 10", strings.Join(words, " "))
		}
		qty, price, priced := strings.Cut(words[2], "@")
		leg := Terms{"side": words[0], "symbol": words[1], "qty": qty}
		if priced {
			leg["price"] = price
		}
		legs, words = append(legs, leg), words[3:]
	}
	return legs, nil
}

const maxLegsFileBytes = 1 << 20

// ReadLegs reads a CSV file with a header and a leg in each row.
func ReadLegs(file io.Reader) (legs Legs, _ error) {
	rows, err := openTable(file)
	if err != nil {
		return nil, err
	}
	var header []string
	for {
		cells, err := rows.Read()
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		switch {
		case errors.Is(err, io.EOF) && len(legs) == 0:
			return nil, errors.New("there are no legs; write the header side,symbol,qty and a row for each")
		case errors.Is(err, io.EOF):
			return legs, nil
		case err != nil:
			return nil, err
		case strings.Join(cells, "") == "":
		case header == nil:
			header, err = legHeader(cells)
		default:
			legs = append(legs, Terms{})
			err = legs[len(legs)-1].fill(header, cells, rows.Comma == ';')
		}
		if err != nil {
			line, _ := rows.FieldPos(0)
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

// openTable takes the separator from the header, whose names hold none.
func openTable(file io.Reader) (*csv.Reader, error) {
	in, err := textfile.Open(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	text, err := io.ReadAll(io.LimitReader(in, maxLegsFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxLegsFileBytes {
		return nil, fmt.Errorf("it is over the limit of %d bytes", maxLegsFileBytes)
	}
	if !bytes.ContainsRune(text, '\n') {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	separator := ','
	if at := bytes.IndexAny(text, ",;\t|"); at >= 0 {
		separator = rune(text[at])
	}
	if first, rest, _ := bytes.Cut(text, []byte("\n")); bytes.HasPrefix(first, []byte("sep=")) { // a spreadsheet's hint
		text = append([]byte("\n"), rest...)
	}
	rows := csv.NewReader(bytes.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.TrimLeadingSpace = separator, -1, separator != '\t'
	return rows, nil
}

func legHeader(cells []string) ([]string, error) {
	for i, cell := range cells {
		cells[i] = strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(cell))
		if cell != "" && (!slices.Contains(legColumns, cells[i]) || slices.Contains(cells[:i], cells[i])) {
			return nil, fmt.Errorf("the header has %s; its columns are %s, once each", textfile.Quote(cell), strings.Join(legColumns, ", "))
		}
	}
	return cells, nil
}

// thousandOrOne matches a number such as 1.250, whose mark may be either kind where decimal commas are used.
var thousandOrOne = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

func (leg Terms) fill(header, cells []string, decimalComma bool) error {
	for i, cell := range cells {
		switch {
		case cell == "":
		case i >= len(header) || header[i] == "":
			return fmt.Errorf("%s is under no column's name", textfile.Quote(cell))
		case !decimalComma || header[i] != "qty" && header[i] != "price":
			leg[header[i]] = cell
		case thousandOrOne.MatchString(cell):
			return fmt.Errorf("the mark in the %s %s could be for thousands or decimals; leave it out, or add a last 0", header[i], cell)
		default:
			leg[header[i]] = strings.Replace(cell, ",", ".", 1)
		}
	}
	return nil
}
