package msg

const (
	// MaxLegs is the most legs in one deal.
	MaxLegs = 400
	// MaxCoreLegs is the most legs that any product allows in a request for quote other than a portfolio.
	MaxCoreLegs = 3
	// MaxRespondents is the most firms asked in one request for quote.
	MaxRespondents = 100
	// MaxParts is the most accounts in one allocation.
	MaxParts = 1000
)
