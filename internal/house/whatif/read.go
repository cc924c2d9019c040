package whatif

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/risk/clearing"
)

const (
	version      = 1
	maxFileBytes = 8 << 20
	maxNameBytes = 64
)

// A Case is a default, and what was recovered after it.
type Case struct {
	clearing.Default
	Version     int            `json:"version"`
	CreditLines clearing.Money `json:"credit_lines"`
	Recovered   clearing.Money `json:"recovered"`
}

// Read reads a case. Its errors follow the file's name.
func Read(source io.Reader) (*Case, error) {
	decoded, err := textfile.Open(source)
	if err != nil {
		return nil, err
	}
	defer func() { _ = decoded.Close() }()
	text, err := io.ReadAll(io.LimitReader(decoded, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxFileBytes {
		return nil, fmt.Errorf("the file is over the limit of %d MiB", maxFileBytes>>20)
	}
	if text, err = tidy(text); err != nil {
		return nil, err
	}
	c := &Case{Default: clearing.Default{AssessmentCap: decimal.NewFromInt(3), CoolingOffCap: decimal.NewFromInt(6)}}
	if err := json.NewDecoder(bytes.NewReader(text)).Decode(c); err != nil {
		return nil, err
	}
	return c, c.check()
}

func (c *Case) check() error {
	if len(c.Loss)+len(c.CustomerLoss) == 0 {
		return errors.New(`there is no loss; give it by tranche, as in "loss": {"digital": "1000000"}`)
	}
	seen := map[string]bool{}
	for i := range c.Members {
		m := &c.Members[i]
		m.Name = norm.NFC.String(strings.TrimSpace(m.Name))
		if err := textfile.CheckName(m.Name, maxNameBytes); err != nil {
			return fmt.Errorf("members[%d].name %w", i, err)
		}
		if seen[m.Name] {
			return fmt.Errorf("the member %s is listed twice; merge the entries", textfile.Quote(m.Name))
		}
		seen[m.Name] = true
	}
	return nil
}

// Unfunded lists the tranches that have a loss and no member's deposit, as a misspelt one would.
func (c *Case) Unfunded() (tranches []string) {
	funded := map[string]bool{}
	for _, m := range c.Members {
		for tranche := range m.Deposits {
			funded[tranche] = true
		}
	}
	for _, loss := range []clearing.ByTranche{c.Loss, c.CustomerLoss} {
		for tranche := range loss {
			if !funded[tranche] && len(funded) > 0 {
				tranches = append(tranches, tranche)
			}
		}
	}
	slices.Sort(tranches)
	return slices.Compact(tranches)
}
