// Package swapdata reports every trade, correction, cancellation and allocation to a swap data repository.
//
// A [Reporter] turns the journal into numbered reports, the same on every node and at every replay. A [Queue] keeps
// them on disk, and a [Sender] delivers them and journals how far it has come. The journal is the
// only record: the queue may be deleted. Nothing here may hold up trading.
package swapdata
