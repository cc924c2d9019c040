package main

type participantCmds struct{}
