package ctl

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"

	"github.com/outcry/outcry/internal/flow"
)

// SendTrades reads a whole file of trades, so that a bad row stops all of it, and then sends it in batches.
func (c *Client) SendTrades(ctx context.Context, file io.Reader, o flow.Options) error {
	const mostTrades, batchBytes = 1_000_000, 32 << 10
	trades, err := flow.ReadTrades(file, o, mostTrades)
	if err != nil {
		return err
	}
	if len(trades) == 0 {
		return fmt.Errorf("%s has no trades", o.Name)
	}
	var all struct {
		Sides []json.RawMessage `json:"sides"`
	}
	for key := c.options.Key; len(all.Sides) < len(trades); {
		first, body := len(all.Sides), []byte(`{"sides":[`)
		for i := first; i < len(trades) && len(body) < batchBytes; i++ {
			side, _ := json.Marshal(trades[i].Fields) // it is only text
			body = append(append(body, side...), ',')
		}
		c.options.Key = fmt.Sprint(key, "/", first)
		answer, err := c.do(ctx, &call{method: http.MethodPost, path: clearingPath + "send", body: append(body[:len(body)-1], "]}"...)})
		var batch struct{ Sides []json.RawMessage }
		if err == nil && (json.Unmarshal(answer, &batch) != nil || len(batch.Sides) == 0) {
			err = fmt.Errorf("the answer of %s is not a venue's; check --url", c.options.URL)
		}
		if err != nil {
			return fmt.Errorf("from %s line %d on: %w. The whole file may safely be sent again", o.Name, trades[first].Line, err)
		}
		all.Sides = append(all.Sides, batch.Sides...)
	}
	text, _ := json.Marshal(all) // it came of JSON
	var shown sheet
	if err := cmp.Or(c.decode(text, &shown), c.present(text, &shown)); err != nil {
		return err
	}
	return troubleWith(all.Sides, trades, o.Name)
}

// troubleWith fails for sides that were refused, or that differ from the opposite member's.
func troubleWith(sides []json.RawMessage, trades []flow.Trade, name string) error {
	var count int
	var first string
	for i, text := range sides[:len(trades)] {
		var side struct{ Status, Why string }
		if _ = json.Unmarshal(text, &side); side.Status == "refused" || side.Status == "rejected" {
			count, first = count+1, cmp.Or(first, fmt.Sprintf("%s line %d: %s", name, trades[i].Line, side.Why))
		}
	}
	if count > 0 {
		return fmt.Errorf("%d of %d sides were refused or rejected, the first at %s", count, len(trades), first)
	}
	return nil
}
