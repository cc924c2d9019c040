// Package index finds arena slots by hash. It stores no keys: the caller compares
// the candidates that it returns.
//
// The table grows by linear hashing, a few buckets at a time. It therefore stays
// as small as the most entries it has held, which keeps it in cache, and it never
// pauses to rehash. It must not decide the order of anything.
package index
