package venue

import "github.com/outcry/outcry/internal/msg"

// Queries, here and in query_*.go, change nothing and are not journaled. Those that return a list, deals aside,
// fill a slice of the caller's up to its capacity, so they neither allocate nor run long.

// Usage returns the limits in force, and how much of each is in use.
func (v *Venue) Usage() (limits, inUse msg.SetLimits) {
	inUse.Orders, inUse.Levels = v.books.InUse()
	inUse.Contracts, inUse.Accounts, inUse.Positions = uint32(v.lastContract), uint32(v.lastAccount), uint32(v.lastStake)
	inUse.Protections, inUse.Deals = uint32(v.lastProtection), uint32(len(v.deals.byID))
	return v.limits, inUse
}

// Due returns when the next timer falls due, or the highest time if none is set.
func (v *Venue) Due() msg.Time { return v.due }
