// Package clerk runs the clearing house behind a journal: in a node, where it keeps a checkpoint and each
// cycle's statements under the data directory, or once through a data directory, where it writes nothing.
//
// All that it keeps can be deleted, and is then made again from the journal. It must decide nothing itself.
package clerk
