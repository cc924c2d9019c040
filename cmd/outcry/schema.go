package main

import (
	"os"

	"github.com/outcry/outcry/internal/msg"
)

type schemaCmd struct{}

func (*schemaCmd) Help() string { return shown("schema") }

func (schemaCmd) Run() error {
	_, err := os.Stdout.WriteString(msg.Schema)
	return err
}
