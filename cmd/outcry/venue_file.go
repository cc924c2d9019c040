package main

import (
	"cmp"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/venue"
)

// A dryRun is what a venue file gives a new venue today.
type dryRun struct {
	names      *directory.Directory
	arenaBytes int64
}

// tryOut loads a file into a venue in memory. It applies none of the file's tuning, and leaves the arenas all but untouched.
func tryOut(file *config.File) (r dryRun, _ error) {
	untuned := *file
	untuned.Tuning, r.names = config.Default().Tuning, new(directory.Directory)
	a, err := appliance.Open(appliance.Options{File: &untuned, Directory: r.names, Warn: func(err error) { warn(err.Error()) }})
	if err != nil {
		return r, err
	}
	err = cmp.Or(a.Resume(), a.Query(func(v *venue.Venue) {
		for _, region := range v.Memory() {
			r.arenaBytes += int64(len(region))
		}
	}), a.Close())
	return r, err
}

func loadVenueFile(path string, warn func(string)) (*config.File, error) {
	file, err := config.Load(path)
	if err != nil {
		return nil, err
	}
	for _, text := range file.Warnings {
		warn(text)
	}
	return file, nil
}
