// Package openapi holds the parts of an OpenAPI 3.1 document that Outcry writes, and
// derives a JSON Schema from a Go type as encoding/json would encode it.
//
// It must know nothing of any route.
package openapi
