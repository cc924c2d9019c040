// Package msg defines the venue's commands and events. schema.xml, in FIX Simple
// Binary Encoding 1.0, is the one definition; codec.go is generated from it. The
// rings and the journal carry these bytes as they are.
//
// For each message in the schema, such as NewOrder, the codec has a struct of that name, the
// [Template] NewOrderID, a method of [Message] that reads it in place, and a method of [Commands]
// or [Events] that appends it.
//
// The package applies no rule. Its only state is the wall clock behind [Now], which stamps
// commands and which a rehearsal stops; the venue itself must never read that.
package msg
