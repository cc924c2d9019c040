//go:build race

package cluster

const underRace, shortSeeds = true, 2
