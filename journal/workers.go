package journal

// startWorkers starts the preparer and the flusher, unless a scheduler gives them turns instead.
func (j *Journal) startWorkers() {
	j.preparer = preparer{}
	if j.scheduler == nil {
		j.workers.Go(j.runPreparer)
		j.workers.Go(j.runFlusher)
	}
}

func (j *Journal) stopWorkers() {
	close(j.stop)
	j.workers.Wait()
}

// takeTurns does as much of the workers' work as the scheduler allows.
// A failure stops the journal, and so reaches the next call.
func (j *Journal) takeTurns() {
	if j.scheduler.Turn() {
		j.prepareOnce()
	}
	if j.scheduler.Turn() {
		flushTo := j.lastSealed()
		if j.ack == AckMemory && j.scheduler.Turn() {
			flushTo = j.current.position()
		}
		_ = j.syncTo(flushTo)
	}
}

// awaitPreparer lets go of mu until the preparer may have made room.
func (j *Journal) awaitPreparer() {
	if j.scheduler == nil {
		wake(j.wakePreparer)
		j.room.Wait()
		return
	}
	j.mu.Unlock()
	j.prepareOnce()
	j.mu.Lock()
}

func wake(worker chan<- struct{}) {
	select {
	case worker <- struct{}{}:
	default:
	}
}
