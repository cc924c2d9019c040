// Package snaptest keeps a structure from gaining a field that its snapshot silently lacks.
//
// Only tests may import it.
package snaptest
