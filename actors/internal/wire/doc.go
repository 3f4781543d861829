// Package wire holds the protobuf messages that nodes exchange.
package wire

//go:generate protoc --go_out=. --go_opt=paths=source_relative wire.proto
