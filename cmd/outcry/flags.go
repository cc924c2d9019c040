package main

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

type dateFlag msg.Date

func (d *dateFlag) UnmarshalText(text []byte) error {
	date, err := calendar.ParseDate(string(text))
	if err != nil {
		return fmt.Errorf("%s: %w", textfile.Quote(string(text)), err)
	}
	*d = dateFlag(date)
	return nil
}

// A price is a flag's value that may begin with a minus sign, which kong would take for another flag.
type price string

func (p *price) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	text, _ := token.Value.(string)
	if text == "" || strings.HasPrefix(text, "--") {
		return fmt.Errorf("expected a price, such as 101.5 or -0.25, but got %q", text)
	}
	*p = price(text)
	return nil
}
