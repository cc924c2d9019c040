// Package unit turns decimal text into whole numbers of ticks and lots, and back.
//
// It holds the project's one decimal parser. Every result is exact: the package never rounds and
// never uses floating point. It knows nothing of locales; decimal commas and thousands marks are
// for the reader of the file to settle first.
package unit
