// Sbegen writes package msg's codec from its SBE schema: sbegen SCHEMA OUTPUT.
//
// It handles the part of SBE that the schema uses. Each block becomes a Go struct
// with the block's own memory layout, so it refuses a field that is not naturally aligned.
package main
