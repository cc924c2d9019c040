package ctl

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
)

const maxEventBytes = 1 << 20

// An event is one block of a stream of server-sent events. One with no data only gives an id or keeps the stream alive.
type event struct {
	Name string          `json:"event"`
	ID   string          `json:"id,omitempty"`
	Data json.RawMessage `json:"data"`
}

var errEnded = errors.New("the stream has ended")

// readEvents gives each whole block to take, and returns why it stopped. A block cut short is dropped.
func readEvents(in io.Reader, take func(event) error) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, maxEventBytes)
	var e event
	for lines.Scan() {
		if len(lines.Bytes()) == 0 {
			e.Data = bytes.TrimSuffix(e.Data, []byte("\n"))
			if err := take(e); err != nil {
				return err
			}
			e = event{}
			continue
		}
		field, value, _ := strings.Cut(lines.Text(), ":")
		switch value = strings.TrimPrefix(value, " "); field {
		case "event":
			e.Name = value
		case "id":
			e.ID = value
		case "data":
			if e.Data = append(append(e.Data, value...), '\n'); len(e.Data) > maxEventBytes {
				return bufio.ErrTooLong
			}
		}
	}
	return cmp.Or(lines.Err(), errEnded)
}

// follow prints a stream's events, with show unless they are wanted as JSON. It
// connects again from the last id when the stream breaks, and returns nil once ctx ends.
func (c *Client) follow(ctx context.Context, call *call, show func(event) error) error {
	if c.options.JSON {
		show = c.printEvent
	}
	var p patience
	for {
		var unshown error
		heard := false
		err := c.attempt(ctx, call, func(in io.Reader) error {
			return readEvents(in, func(e event) error {
				if e.Name == "end" {
					why := &refusal{status: http.StatusServiceUnavailable}
					return cmp.Or(json.Unmarshal(e.Data, why), error(why))
				}
				p, heard, call.lastEvent = patience{}, true, cmp.Or(e.ID, call.lastEvent)
				if len(e.Data) > 0 {
					unshown = show(e)
				}
				return unshown
			})
		})
		if unshown != nil || ctx.Err() != nil {
			return unshown
		}
		if !c.again(ctx, &p, call, err) && ctx.Err() == nil {
			return c.explain(err)
		}
		if heard {
			gap := ""
			if call.lastEvent == "" {
				gap = ", so trades may be missed"
			}
			c.options.Warn(Printable(err.Error()) + "; connecting again" + gap)
		}
	}
}

func (c *Client) printEvent(e event) error {
	line, err := json.Marshal(e)
	if err != nil {
		return err
	}
	return c.printJSON(line)
}
