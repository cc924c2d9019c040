package calendar

import (
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const secondsPerDay = 24 * 60 * 60

// DateOf returns a date. A month or a day out of range carries over, so day 0 is the last of the month before.
func DateOf(year int, month time.Month, day int) msg.Date {
	return msg.Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

func midnight(d msg.Date) time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// Split is the reverse of DateOf.
func Split(d msg.Date) (year int, month time.Month, day int) { return midnight(d).Date() }

// Weekday returns d's day of the week.
func Weekday(d msg.Date) time.Weekday { return midnight(d).Weekday() }

// AddMonths returns the same day n months on, or the last day of a month that is too short for it.
func AddMonths(d msg.Date, n int) msg.Date {
	year, month, day := Split(d)
	month += time.Month(n)
	return min(DateOf(year, month, day), DateOf(year, month+1, 0))
}

// LastBefore returns the last such weekday before d, and never d itself.
func LastBefore(d msg.Date, weekday time.Weekday) msg.Date {
	return d - 1 - msg.Date((Weekday(d-1)-weekday+7)%7)
}

// IMM returns a month's IMM date: its third Wednesday.
func IMM(year int, month time.Month) msg.Date {
	return LastBefore(DateOf(year, month, 22), time.Wednesday)
}
