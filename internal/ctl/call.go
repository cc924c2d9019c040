package ctl

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strconv"
	"sync/atomic"
	"time"
)

const maxAnswerBytes = 64 << 20

// A call is one request, which may be sent several times.
type call struct {
	method, path string
	body         []byte
	lastEvent    string
	// connected is set once an attempt has got far enough that the venue may have seen it.
	connected atomic.Bool
}

func get(path string) *call { return &call{method: http.MethodGet, path: path} }

// A payload is a request's body. Each of these types always encodes.
type payload interface {
	Terms | object | Fields | MassQuote
}

func withBody[T payload](method, path string, body T) *call {
	text, _ := json.Marshal(body)
	return &call{method: method, path: path, body: text}
}

func post[T payload](path string, body T) *call { return withBody(http.MethodPost, path, body) }

// Terms are a request's fields under the gateway's names.
type Terms map[string]string

// An object is a body that has lists as well as text.
type object map[string]any

func (t Terms) object() object {
	o := object{}
	for name, value := range t {
		o[name] = value
	}
	return o
}

func (t Terms) query() string {
	if len(t) == 0 {
		return ""
	}
	args := url.Values{}
	for name, value := range t {
		args.Set(name, value)
	}
	return "?" + args.Encode()
}

// A refusal is any answer but 200.
type refusal struct {
	status     int
	retryAfter time.Duration
	Reason     string `json:"reason"`
	Message    string `json:"message"`
	Leader     string `json:"leader"` // from a standby
}

func (r *refusal) Error() string { return r.Reason + ": " + r.Message }

func refusalOf(in *http.Response) *refusal {
	seconds, _ := strconv.ParseUint(in.Header.Get("Retry-After"), 10, 16) // without one, the usual pause will do
	r := &refusal{status: in.StatusCode, retryAfter: time.Duration(seconds) * time.Second}
	if json.NewDecoder(io.LimitReader(in.Body, maxAnswerBytes)).Decode(r) != nil || r.Reason == "" {
		r.Reason, r.Message = fmt.Sprint("status ", in.StatusCode), "the answer is not a venue's; check --url"
	}
	return r
}

// attempt sends a call once, and gives the body of a 200 to read.
func (c *Client) attempt(ctx context.Context, call *call, read func(io.Reader) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(silenceTimeout, func() { cancel(fmt.Errorf("nothing heard for %v", silenceTimeout)) })
	defer silence.Stop()
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { call.connected.Store(true) }})
	out, err := http.NewRequestWithContext(ctx, call.method, c.options.URL+call.path, bytes.NewReader(call.body))
	if err != nil {
		return err
	}
	out.Header.Set("Authorization", "Bearer "+c.options.Secret)
	if call.method != http.MethodGet {
		out.Header.Set("Idempotency-Key", c.options.Key)
		out.Header.Set("Content-Type", "application/json")
	}
	if call.lastEvent != "" {
		out.Header.Set("Last-Event-ID", call.lastEvent)
	}
	in, err := c.http.Do(out)
	if err != nil {
		return errors.Unwrap(err) // without the method and URL that net/http puts first
	}
	defer func() { _ = in.Body.Close() }()
	if in.StatusCode != http.StatusOK {
		return refusalOf(in)
	}
	return read(timedReader{in.Body, silence})
}

// A timedReader runs its timer only while it waits, so that a paused pager is not taken for a silent venue.
type timedReader struct {
	io.Reader
	silence *time.Timer
}

func (r timedReader) Read(b []byte) (int, error) {
	r.silence.Reset(silenceTimeout)
	defer r.silence.Stop()
	return r.Reader.Read(b)
}

// A patience paces the attempts after a failure. The zero value has met none.
type patience struct {
	until time.Time
	pause time.Duration
}

// again waits, and reports whether a call that failed with err is worth another attempt.
// A venue that was never reached is not, so that a wrong address fails at once.
func (c *Client) again(ctx context.Context, p *patience, call *call, err error) bool {
	if p.until.IsZero() {
		p.until = time.Now().Add(c.options.Retry)
	}
	p.pause = min(max(2*p.pause, 25*time.Millisecond), time.Second)
	wait := p.pause
	if r, ok := errors.AsType[*refusal](err); ok {
		if r.status != http.StatusTooManyRequests && r.status < http.StatusInternalServerError {
			return false
		}
		wait = max(wait, r.retryAfter)
		c.turnTo(r.Leader)
	} else {
		c.options.URL = c.given // a leader that it was sent to may be gone
	}
	if !call.connected.Load() || time.Until(p.until) < wait {
		return false
	}
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}

// explain adds the way out to an error that is not the venue's own answer.
func (c *Client) explain(err error) error {
	if _, ok := errors.AsType[*refusal](err); ok {
		return err
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("%s: %w; give the certificate to trust with --ca", c.options.URL, err)
	}
	return fmt.Errorf("%s: %w; check that the venue is running, and that --url has its address and its scheme, http or https", c.options.URL, err)
}

// do returns the body of the answer.
func (c *Client) do(ctx context.Context, call *call) (body []byte, _ error) {
	var p patience
	unsure := false // an attempt may have taken effect unheard
	for {
		err := c.attempt(ctx, call, func(in io.Reader) (err error) {
			body, err = io.ReadAll(io.LimitReader(in, maxAnswerBytes))
			return err
		})
		if err == nil {
			return body, nil
		}
		switch r, answered := errors.AsType[*refusal](err); {
		case answered && (r.Reason == "standby" || r.Reason == "register_behind"): // it never reached the venue
		case !answered || r.status >= http.StatusInternalServerError:
			unsure = call.connected.Load() && call.method != http.MethodGet
		case r.status == http.StatusUnprocessableEntity: // the key's own answer
			unsure = false
		}
		if c.again(ctx, &p, call, err) {
			continue
		}
		if err = c.explain(err); unsure {
			err = fmt.Errorf("%w. The command may have taken effect: run it again with --key %s to finish it without repeating it", err, c.options.Key)
		}
		return nil, err
	}
}
