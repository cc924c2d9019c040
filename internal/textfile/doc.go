// Package textfile deals with text as people save and type it. It turns a compressed or oddly
// encoded stream into UTF-8, checks names, and writes typed text back safely for spreadsheets.
//
// It must stream in bounded memory, and knows nothing of what the text means.
package textfile
