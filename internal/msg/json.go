package msg

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// A content is a part of a message with its key in JSON. The block has no key.
type content struct {
	key   string
	value any // a generated struct, a slice of them, a nested Message or text
}

// MarshalJSON writes the message as an object with its name under "type". Secrets are left out.
func (m Message) MarshalJSON() ([]byte, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	out := fmt.Appendf(nil, `{"type":%q`, m.Template())
	for _, c := range m.contents() {
		text, err := json.Marshal(c.value)
		switch {
		case err != nil:
			return nil, err
		case c.key != "":
			out = fmt.Appendf(out, `,%q:%s`, c.key, text)
		case len(text) > len("{}"):
			out = fmt.Appendf(out, `,%s`, text[1:len(text)-1])
		}
	}
	return append(out, '}'), nil
}

// MarshalJSON writes true or false.
func (v Bool) MarshalJSON() ([]byte, error) { return strconv.AppendBool(nil, v != BoolFalse), nil }
