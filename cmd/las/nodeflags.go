package main

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
)

type tlsFlags struct{ certificate, key, authority string }

func addTLSFlags(flags *pflag.FlagSet) *tlsFlags {
	f := new(tlsFlags)
	flags.StringVar(&f.certificate, "tls-cert", "", "this node's certificate `FILE`, for mutual TLS")
	flags.StringVar(&f.key, "tls-key", "", "the `FILE` with its private key")
	flags.StringVar(&f.authority, "tls-ca", "", "the certificate `FILE` of the authority that signed those of all nodes")
	return f
}

// config returns nil if no flag was given.
func (f *tlsFlags) config() (*tls.Config, error) {
	if *f == (tlsFlags{}) {
		return nil, nil
	}
	if f.certificate == "" || f.key == "" || f.authority == "" {
		return nil, usagef("mutual TLS needs all of --tls-cert, --tls-key and --tls-ca")
	}
	certificate, err := tls.LoadX509KeyPair(f.certificate, f.key)
	if err != nil {
		return nil, usagef("cannot use %s and %s: %v", f.certificate, f.key, err)
	}
	authority, err := os.ReadFile(f.authority)
	if err != nil {
		return nil, usageError{err}
	}
	config := &tls.Config{Certificates: []tls.Certificate{certificate}, RootCAs: x509.NewCertPool()}
	if !config.RootCAs.AppendCertsFromPEM(authority) {
		return nil, usagef("%s holds no certificate in PEM form", f.authority)
	}
	return config, nil
}

// nodeFlags are those of every command that can use other nodes.
type nodeFlags struct {
	list     []string
	listen   string
	timeout  duration
	security *tlsFlags
}

func addNodeFlags(flags *pflag.FlagSet, usage string) *nodeFlags {
	f := &nodeFlags{timeout: duration(actors.DefaultNodeTimeout)}
	flags.StringArrayVar(&f.list, "node", nil, usage)
	flags.Var(&f.timeout, "node-timeout", "give up a node that is silent for this long")
	flags.StringVar(&f.listen, "listen", "", "the `ADDRESS` that nodes answer to (default a free port)")
	f.security = addTLSFlags(flags)
	return f
}

// nameAll numbers the nodes that were given by their addresses alone.
func (f *nodeFlags) nameAll() {
	for i, given := range f.list {
		if !strings.Contains(given, "=") {
			f.list[i] = fmt.Sprintf("%d=%s", i+1, given)
		}
	}
}

func (f *nodeFlags) nodes(c console) (nodes actors.Nodes, err error) {
	if len(f.list) == 0 && (f.listen != "" || *f.security != tlsFlags{}) {
		return nodes, usagef("--listen and the flags for TLS need --node")
	}
	nodes.Listen, nodes.Timeout = f.listen, time.Duration(f.timeout)
	var printing sync.Mutex
	nodes.Lost = func(loss *actors.NodeError) {
		printing.Lock()
		defer printing.Unlock()
		fmt.Fprintln(c.stderr, "las:", loss)
	}
	for _, given := range f.list {
		name, address, ok := strings.Cut(given, "=")
		if !ok {
			return nodes, usagef("--node takes a name and an address, as in --node far=%s", given)
		}
		nodes.List = append(nodes.List, actors.Node{Name: name, Address: address})
	}
	nodes.TLS, err = f.security.config()
	return nodes, err
}
