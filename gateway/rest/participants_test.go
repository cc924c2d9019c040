package rest

var participantAccess = map[string]permission{}
