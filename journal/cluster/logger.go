package cluster

import (
	"fmt"
	"log/slog"
)

// raftLogger passes Raft's warnings to a slog.Logger, and drops its running commentary.
type raftLogger struct{ log *slog.Logger }

func (raftLogger) Debug(...any)          {}
func (raftLogger) Debugf(string, ...any) {}
func (raftLogger) Info(...any)           {}
func (raftLogger) Infof(string, ...any)  {}

func (l raftLogger) Warning(v ...any)                 { l.log.Warn("raft", "says", fmt.Sprint(v...)) }
func (l raftLogger) Warningf(format string, v ...any) { l.Warning(fmt.Sprintf(format, v...)) }
func (l raftLogger) Error(v ...any)                   { l.Warning(v...) }
func (l raftLogger) Errorf(format string, v ...any)   { l.Warningf(format, v...) }

// Raft relies on these not returning. replica.guard catches them.
func (raftLogger) Panic(v ...any)                   { panic(fmt.Sprint(v...)) }
func (raftLogger) Panicf(format string, v ...any)   { panic(fmt.Sprintf(format, v...)) }
func (l raftLogger) Fatal(v ...any)                 { l.Panic(v...) }
func (l raftLogger) Fatalf(format string, v ...any) { l.Panicf(format, v...) }
