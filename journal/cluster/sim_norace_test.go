//go:build !race

package cluster

const shortSeeds = 24
