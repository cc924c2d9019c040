package house

import (
	"encoding/gob"
	"fmt"
)

const checkpointFormat = "outcry clearing house 1"

// Save writes the house's state.
func (h *House) Save(out *gob.Encoder) error {
	if err := out.Encode(checkpointFormat); err != nil {
		return err
	}
	return out.Encode(&h.state)
}

// Load reads what Save wrote. A house in any other format is to be rebuilt from the journal.
func Load(in *gob.Decoder) (*House, error) {
	var format string
	if err := in.Decode(&format); err != nil {
		return nil, err
	}
	if format != checkpointFormat {
		return nil, fmt.Errorf("its format is %q, not %q", format, checkpointFormat)
	}
	h := New()
	if err := in.Decode(&h.state); err != nil {
		return nil, err
	}
	for id, name := range h.Firms {
		h.firmNamed[name] = id
	}
	for id, a := range h.Accounts {
		h.accountNamed[a.Name] = id
	}
	for id, c := range h.Contracts {
		h.contractNamed[c.Symbol] = id
	}
	return h, nil
}
