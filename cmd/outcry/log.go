package main

import (
	"errors"
	"log/slog"
	"os"
)

type logFlags struct {
	LogFormat string     `default:"text" enum:"text,json" help:"The log on standard error: key=value text, or a line of json for each record."`
	LogLevel  slog.Level `default:"info" help:"The least that is logged: debug, info, warn or error."`
}

func (f *logFlags) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	if f.LogFormat == "text" {
		return slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	options.ReplaceAttr = func(_ []string, a slog.Attr) slog.Attr {
		if a.Value.Kind() == slog.KindDuration { // or it would be a count with no unit
			return slog.String(a.Key, a.Value.Duration().String())
		}
		return a
	}
	return slog.New(slog.NewJSONHandler(os.Stderr, options))
}

// errLogged ends the program with a failure that has already been told.
var errLogged = errors.New("see the log")

// last makes a fatal error the last record of a JSON log, whose reader would drop a plain line.
func (f *logFlags) last(log *slog.Logger, err error) error {
	if err == nil || f.LogFormat == "text" {
		return err
	}
	log.Error("failed", "cause", err)
	return errLogged
}
