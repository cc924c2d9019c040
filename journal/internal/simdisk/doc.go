// Package simdisk is a disk for seeded simulations. It lies under one real data directory,
// remembers which bytes and names there have been synced, and can fail a sync, run out of room,
// kill the process or cut the power. It makes no real syncs.
//
// Given the same seed and the same calls in the same order, it makes the same choices. A journal
// on it starts no goroutines. Only tests may import the package.
package simdisk
