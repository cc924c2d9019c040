// Package arena hands out arrays in anonymous mappings, which the garbage
// collector neither scans nor counts. Pages cost nothing until first touched.
//
// An element type must hold no pointers, since nothing would keep their targets alive.
package arena
