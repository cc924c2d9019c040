// Package listing holds the product templates, and works out which contracts each one lists on a date.
//
// A template has two halves. Spec.Defaults gives the ordinary keys of a [[products]] entry, such as the
// tick and the hours, which the venue file's reader takes as if they had been typed. Spec.Set changes
// the template's own settings, which decide its symbols and dates.
//
// The package reads no clock and sends no command, and must not import internal/config.
package listing
