package rest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// A problem is any answer but 200.
type problem struct {
	status  int
	Reason  string `json:"reason"`
	Message string `json:"message"`
}

func (p *problem) send(ctx *fasthttp.RequestCtx) {
	ctx.SetStatusCode(p.status)
	reply(ctx, p)
}

func malformed(format string, args ...any) *problem {
	return &problem{fasthttp.StatusBadRequest, "malformed", fmt.Sprintf(format, args...)}
}

func refused(status int, why msg.Reason) *problem {
	return &problem{status, why.String(), why.Meaning()}
}

func unavailable(err error) *problem {
	return &problem{fasthttp.StatusServiceUnavailable, "unavailable", err.Error()}
}

// reply sends a body of this package's own types, all of which encode.
func reply[T any](ctx *fasthttp.RequestCtx, body T) {
	ctx.SetContentType("application/json")
	ctx.Response.Header.Set("X-Content-Type-Options", "nosniff")
	_ = json.NewEncoder(ctx).Encode(body)
}

// fields is a flat JSON object with each value as text, so numbers keep their exact digits.
type fields map[string]string

func parseFields(body []byte) (fields, error) {
	if !utf8.Valid(body) {
		return nil, errors.New("the body is not UTF-8")
	}
	in := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\uFEFF"))))
	in.UseNumber()
	if open, _ := in.Token(); open != json.Delim('{') {
		return nil, errors.New("the body must be a JSON object")
	}
	out := fields{}
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return nil, fmt.Errorf("the body is not valid JSON: %w", err)
		}
		name, _ := key.(string)
		if _, repeated := out[name]; repeated {
			return nil, fmt.Errorf("the field %s is given twice", textfile.Quote(name))
		}
		if out[name], err = scalar(in); err != nil {
			return nil, fmt.Errorf("the field %s %w", textfile.Quote(name), err)
		}
	}
	if end, _ := in.Token(); end != json.Delim('}') {
		return nil, errors.New("the JSON object is not closed")
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("the body goes on after the JSON object")
	}
	return out, nil
}

func scalar(in *json.Decoder) (string, error) {
	token, err := in.Token()
	if err != nil {
		return "", fmt.Errorf("is not valid JSON: %w", err)
	}
	switch value := token.(type) {
	case string:
		return value, nil
	case json.Number:
		return value.String(), nil
	case bool:
		return strconv.FormatBool(value), nil
	case nil:
		return "", nil
	}
	return "", errors.New("must be a string, a number, true or false")
}
