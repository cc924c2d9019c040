package rest

import (
	"encoding/json"
	"fmt"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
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
	markJSON(ctx)
	_ = json.NewEncoder(ctx).Encode(body)
}

func markJSON(ctx *fasthttp.RequestCtx) {
	ctx.SetContentType("application/json")
	ctx.Response.Header.Set("X-Content-Type-Options", "nosniff")
}

// conflict refuses a well-formed write for a reason of the gateway's own.
func conflict(reason, format string, args ...any) *problem {
	return &problem{fasthttp.StatusUnprocessableEntity, reason, fmt.Sprintf(format, args...)}
}

func showAll[T, J any](rows []T, show func(T) J) []J {
	shown := make([]J, len(rows))
	for i, row := range rows {
		shown[i] = show(row)
	}
	return shown
}
