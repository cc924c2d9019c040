package journal

import "time"

// aheadBytes is how much ready space the preparer keeps in front of the writer.
const aheadBytes = 4 * chunkBytes

// A pace tells a fast writer by how soon it moves from one huge page to another.
type pace struct {
	page  place
	moved time.Time
	fast  bool
}

func (p *pace) observe(writer place) {
	recent := time.Since(p.moved) < flushLag/4
	p.fast = p.fast && recent
	if writer.offset = roundDown(writer.offset, hugeBytes); writer != p.page {
		p.page, p.moved, p.fast = writer, time.Now(), recent
	}
}

// A preparer is what the preparing of space remembers from one step to the next.
type preparer struct {
	pace pace
	full bool // the last step found no room
}

// runPreparer does the slow work around the writer: it readies space ahead, and lets go of
// pages and files behind. It alone adds segments to the list and takes them off.
func (j *Journal) runPreparer() {
	for {
		select {
		case <-j.stop:
			return
		default:
		}
		if !j.prepareOnce() {
			select {
			case <-j.stop:
			case <-j.wakePreparer:
			}
		}
	}
}

// prepareOnce takes one step, and reports whether there may be another.
func (j *Journal) prepareOnce() bool {
	if err := j.tidy(); err != nil {
		_ = j.fail(err)
		return false
	}
	p := &j.preparer
	job, writer := j.nextJob()
	if j.scheduler == nil { // a simulation must not depend on the clock
		p.pace.observe(writer)
	}
	// On a full disk the writer may use up what is ready. The journal stops only if
	// there is still no room when an entry needs it.
	if job.segment == nil || p.full && !job.urgent {
		return false
	}
	err := j.prepare(job, p.pace.fast && j.ack == AckMemory)
	p.full = isFull(err)
	if err != nil && (job.urgent || !p.full) {
		_ = j.fail(err)
		return false
	}
	return true
}

// A job grows a segment by one step, or creates the segment after it.
type job struct {
	segment *segment // nil if there is nothing to do
	create  bool
	need    int  // the offset that the writer is waiting for, if it is this segment's
	urgent  bool // the writer is waiting
}

// nextJob also returns where the writer is.
func (j *Journal) nextJob() (next job, writer place) {
	j.mu.Lock()
	defer j.mu.Unlock()
	s := j.current
	need, horizon := s.end+j.waiting, s.end+aheadBytes
	fits := j.waiting == 0 || j.fits(s, j.waiting)
	switch {
	case j.err != nil:
	case !fits && s.next == nil:
		next = job{segment: s, create: true, urgent: true}
	case fits && j.waiting > 0 && s.ready < need:
		next = job{segment: s, need: need, urgent: true}
	case fits && s.ready < min(horizon, j.segmentBytes):
		next = job{segment: s}
	case horizon > j.segmentBytes && s.next == nil:
		next = job{segment: s, create: true}
	case s.next != nil && s.next.ready < min(horizon-j.segmentBytes, j.segmentBytes):
		next = job{segment: s.next}
	}
	return next, place{s.number, s.end}
}

func (j *Journal) prepare(job job, fast bool) error {
	if !job.create {
		return j.grow(job.segment, job.need, fast)
	}
	spare, err := j.createSegment(job.segment.number + 1)
	if err != nil {
		return err
	}
	j.mu.Lock()
	job.segment.next = spare
	j.mu.Unlock()
	j.room.Broadcast()
	return nil
}

// tidy releases the pages behind the writer and retires sealed segments that are on disk.
func (j *Journal) tidy() error {
	j.mu.Lock()
	s, current, end, synced := j.oldest, j.current, j.current.end, j.mark.synced
	j.mu.Unlock()
	for ; s != current; s = s.next { // a sealed segment's position and link no longer change
		if s.last > synced {
			s.releaseTo(s.ready)
			continue
		}
		j.mu.Lock()
		j.oldest = s.next
		j.mu.Unlock()
		if err := s.retire(true); err != nil {
			return err
		}
	}
	current.releaseTo(roundDown(end, hugeBytes))
	return nil
}

func (s *segment) releaseTo(offset int) {
	if offset > s.released {
		s.release(s.released, offset)
		s.released = offset
	}
}
