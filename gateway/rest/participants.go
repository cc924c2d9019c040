package rest

var participantRoutes []route
