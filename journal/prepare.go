package journal

// aheadBytes is how much ready space the preparer keeps in front of the writer.
const aheadBytes = 4 * chunkBytes

// runPreparer does the slow work around the writer: it readies space ahead, and lets go of
// pages and files behind. It alone adds segments to the list and takes them off.
func (j *Journal) runPreparer() {
	full := false
	for {
		select {
		case <-j.stop:
			return
		default:
		}
		if err := j.tidy(); err != nil {
			_ = j.fail(err)
			return
		}
		job := j.nextJob()
		// On a full disk the writer may use up what is ready. The journal stops only if
		// there is still no room when an entry needs it.
		if job.segment == nil || full && !job.urgent {
			select {
			case <-j.stop:
			case <-j.wakePreparer:
			}
			continue
		}
		err := j.prepare(job)
		full = isFull(err)
		if err != nil && (job.urgent || !full) {
			_ = j.fail(err)
			return
		}
	}
}

// A job grows a segment to an offset or, if that is 0, creates the segment after it.
type job struct {
	segment *segment // nil if there is nothing to do
	growTo  int
	urgent  bool // the writer is waiting for it
}

func (j *Journal) nextJob() job {
	j.mu.Lock()
	defer j.mu.Unlock()
	s := j.current
	need, horizon := s.end+j.waiting, s.end+aheadBytes
	fits := j.waiting == 0 || j.fits(s, j.waiting)
	switch {
	case j.err != nil:
		return job{}
	case !fits && s.next == nil:
		return job{segment: s, urgent: true}
	case fits && s.ready < need:
		return job{segment: s, growTo: j.nextReady(s, need), urgent: true}
	case fits && s.ready < min(horizon, j.segmentBytes):
		return job{segment: s, growTo: j.nextReady(s, 0)}
	case horizon > j.segmentBytes && s.next == nil:
		return job{segment: s}
	case s.next != nil && s.next.ready < min(horizon-j.segmentBytes, j.segmentBytes):
		return job{segment: s.next, growTo: j.nextReady(s.next, 0)}
	}
	return job{}
}

func (j *Journal) prepare(job job) error {
	if job.growTo != 0 {
		return j.grow(job.segment, job.growTo)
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
		if err := s.retire(); err != nil {
			return err
		}
	}
	current.releaseTo(roundDown(end, chunkBytes))
	return nil
}

func (s *segment) releaseTo(offset int) {
	if offset > s.released {
		s.release(s.released, offset)
		s.released = offset
	}
}
