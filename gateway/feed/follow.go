package feed

import (
	"errors"
	"io"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/stream"
)

// theMarket is the party whose stream is public.
var theMarket msg.Party

// A follower reads the market's stream from one day into the next.
type follower struct {
	streams *stream.Router
	day     *stream.Day
	cursor  *stream.Cursor
}

// follow opens a day at a number, where 0 is its end.
func (f *follower) follow(day *stream.Day, from stream.Seq) error {
	cursor, err := day.Of(theMarket).Follow(from)
	if err != nil {
		return err
	}
	f.unfollow()
	f.day, f.cursor = day, cursor
	return nil
}

// read is Cursor.Read, except that a day that the router has let go counts as ended.
func (f *follower) read() (stream.Records, error) {
	records, err := f.cursor.Read()
	if err != nil && !errors.Is(err, io.EOF) && f.streams.Day(f.day.Name) == nil {
		return nil, io.EOF
	}
	return records, err
}

func (f *follower) unfollow() {
	if f.cursor != nil {
		f.cursor.Close()
	}
}
