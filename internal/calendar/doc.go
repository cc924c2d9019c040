// Package calendar turns local dates and times into instants: banking holidays,
// business days, trading hours and daylight saving.
//
// The venue must not import it. Holidays and time zones change between releases,
// so what is worked out here is journaled, and a replay never works it out again.
//
// A parser's error gives only the reason and the way out. Its caller adds the key and the value.
package calendar
