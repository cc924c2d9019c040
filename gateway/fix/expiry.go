package fix

import (
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// goodTillDate is a TimeInForce(59).
const goodTillDate = "6"

// untimely says how a new order's expiry and its time in force disagree, or nothing.
func untimely(m *message) string {
	if (m.text(tagTimeInForce) == goodTillDate) != (m.has(tagExpireTime) || m.has(tagExpireDate)) {
		return "TimeInForce(59) 6 needs ExpireTime(126) or ExpireDate(432), and no other takes either"
	}
	return ""
}

// expiry returns when a message says that its order ends, or why it cannot tell. A date
// stands for the product's closing time on it. The contract may be nil.
func (c *connection) expiry(m *message, contract *directory.Contract) (at time.Time, objection string) {
	at, day := m.timestamp(tagExpireTime), m.date(tagExpireDate)
	if day.IsZero() || contract == nil {
		return at, ""
	}
	switch hours := productOf(c.Directory, contract).Hours; {
	case !at.IsZero():
		return at, "give ExpireTime(126) or ExpireDate(432), not both"
	case hours == nil || hours.AlwaysOpen == msg.BoolTrue:
		return at, "this product has no close for ExpireDate(432) to stand for; give ExpireTime(126)"
	default:
		zone, err := calendar.CachedZone(hours.TimeZone.String())
		if err != nil {
			return at, "this product's time zone is not known here; give ExpireTime(126)"
		}
		return time.Unix(0, int64(calendar.At(calendar.DateOf(day.Date()), hours.Closes, zone))), ""
	}
}
