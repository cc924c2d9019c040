//go:build !race

package cluster

const underRace, shortSeeds = false, coveringSeeds
