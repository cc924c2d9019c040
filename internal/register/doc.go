// Package register keeps every order and trade in SQLite, so that the venue's memory does not
// grow with history. It answers a user's paged queries, and gives a revision its facts.
//
// It is only a view of the journal: a follower fills it, and whatever is wrong with its file
// is cured by building it again. It must decide nothing, and show nobody another firm's business.
package register
