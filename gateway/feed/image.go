package feed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/stream"
)

const (
	// maxImages bounds the memory that slow readers can hold. With that many being
	// sent, a newcomer shares the newest, and repairs the difference as any other gap.
	// The others gain no readers, so they are free within one reader's time limit.
	maxImages = 3
	// restFactor keeps the making of images to a quarter of one core.
	restFactor = 3
)

// An image is one snapshot as it goes on the wire, shared by its readers.
type image struct {
	day     *stream.Day
	next    stream.Seq
	packets []byte
	readers int
}

// A studio keeps a mirror of the market, and makes images of it.
type studio struct {
	mu sync.Mutex
	follower
	market *mirror.Market
	broken error // the mirror is wrong from then on

	newest    *image
	inUse     int // images with readers
	restUntil time.Time
}

// catchUp brings the mirror at least as far as the stream has now come.
func (s *studio) catchUp(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.advance(ctx)
}

func (s *studio) advance(ctx context.Context) error {
	if today := s.streams.Today(); today != s.day {
		if err := s.follow(today, 1); err != nil {
			return err
		}
		s.cursor.Attended.Store(true) // it is polled, which spares the venue a wake-up
		s.market, s.broken = mirror.New(), nil
	}
	for end := s.day.Of(theMarket).Next(); s.broken == nil && s.cursor.Next() < end; {
		records, err := s.read()
		if errors.Is(err, io.EOF) {
			return s.advance(ctx)
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			s.broken = err
			break
		}
		for m := range records.All() {
			if err := s.market.Apply(m); err != nil {
				s.broken = fmt.Errorf("the feed of %s contradicts itself: %w", s.day.Name, err)
				break
			}
		}
	}
	return s.broken
}

// borrow returns an image of today, which the caller must give back.
func (s *studio) borrow(ctx context.Context) (*image, error) {
	day := s.streams.Today()
	wanted := day.Of(theMarket).Next()
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := s.newest; i == nil || i.day != day || i.next < wanted && s.inUse < maxImages {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(time.Until(s.restUntil)):
		}
		if err := s.advance(ctx); err != nil {
			return nil, err
		}
		began := time.Now()
		s.newest = s.draw()
		s.restUntil = time.Now().Add(restFactor * time.Since(began))
	}
	if s.newest.readers++; s.newest.readers == 1 {
		s.inUse++
	}
	return s.newest, nil
}

func (s *studio) giveBack(i *image) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i.readers--; i.readers == 0 {
		s.inUse--
	}
}

func (s *studio) draw() *image {
	i := &image{day: s.day, next: s.cursor.Next(), packets: soup.Place{Session: s.day.Name, Next: 1}.AppendAccepted(nil)}
	for m := range s.market.Messages() {
		i.packets = soup.Append(i.packets, soup.Sequenced, m)
	}
	last := msg.Events{Space: make([]byte, 64)}
	*last.SnapshotEnded(theMarket) = msg.SnapshotEnded{Next: uint64(i.next), Session: msg.SessionOf(s.day.Name)}
	for e := range msg.EventRun(last.Space[:last.Used]).All() {
		i.packets = soup.Append(i.packets, soup.Sequenced, e.Message())
	}
	i.packets = soup.Append(i.packets, soup.EndOfSession, nil)
	return i
}
