package msg

import "math"

// NoPrices returns the prices of a contract that has none yet, and so no limits.
func NoPrices(id ContractID) ContractPrices {
	return ContractPrices{Contract: id, LowLimit: math.MinInt64, HighLimit: math.MaxInt64, LowCalm: math.MinInt64, HighCalm: math.MaxInt64}
}
