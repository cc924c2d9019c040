// Package config reads the venue file into checked, typed values with their
// defaults applied, and writes a first one.
//
// It must not act on what it reads, keep a secret in the clear, or show one in an
// error.
//
// Each table of the file is a struct with a keys method beside it. A new key is a
// field and one line of that method; a rule that ties keys together goes in the
// table's check method.
package config
