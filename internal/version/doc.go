// Package version says which build of Outcry this is.
package version
