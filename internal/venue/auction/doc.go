// Package auction finds the one price at which collected orders trade. It must
// know nothing of accounts, or of who gets filled.
package auction
