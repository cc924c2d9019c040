// Package rest is the HTTP gateway: JSON in decimals on one side, the venue's
// commands and events on the other. docs/http.md describes the routes.
//
// Start at routes.go, the table of routes and roles. A read queries the venue, the
// register or the Memory. A write (write.go) journals one command under a note with
// its idempotency key. The Memory makes the answer from that command's events
// (idempotency.go, answer.go), live and in recovery alike, so a repeat gets the same one.
// A body is read as flat text (fields.go), or as a patch if null or lists matter (patch.go).
//
// It must translate and never decide, show nothing that is not durable, and keep
// no byte of a request past its handler, since fasthttp reuses them.
//
// What it exports is for the node that runs it, and is not meant for import.
package rest
