// Package appliance assembles a running venue: it recovers the journal, starts the
// sequencer, and turns the venue file, restarts and the clock into commands.
//
// It must hold no trading rule and speak no protocol. Whatever it wants changed,
// it asks for with a journaled command.
package appliance
