// Package console is the venue's web console: the files in web, embedded as they
// are written, with no build step. docs/console.md describes it.
//
// The page must use only the public HTTP API, fetch nothing from elsewhere, and set
// text only as text. The policy that it is served with makes the browser hold it to the last two.
//
// What it exports is for the HTTP gateway, and is not meant for import.
package console
