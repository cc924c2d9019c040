// Package rest is the HTTP gateway: JSON in decimals on one side, the venue's
// commands and events on the other. docs/http.md describes the routes.
//
// It must translate and never decide, show nothing that is not durable, and keep
// no byte of a request past its handler, since fasthttp reuses them.
package rest
