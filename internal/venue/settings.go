package venue

import (
	"cmp"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

func (v *Venue) defineVenue(m *msg.DefineVenue) msg.Reason {
	if min(m.RequestLife, m.CoreAffirm, m.PortfolioAffirm, m.BlockWindow, m.ArrangedWindow,
		m.ReviewWindow, m.ErrorReviewWindow, m.BrokerWindow, m.ResubmitWindow, m.CorrectionWindow) < 0 {
		return msg.ReasonBadMessage
	}
	v.settings = *m
	return msg.ReasonNone
}

// span returns a time limit of the venue's, or its default.
func span(set msg.Duration, otherwise time.Duration) msg.Duration {
	return cmp.Or(set, msg.Duration(otherwise))
}
