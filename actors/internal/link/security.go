package link

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"
)

// checkAddress refuses an address beyond this machine unless the connection is protected.
func checkAddress(address string, security *tls.Config) (host string, err error) {
	host, _, err = net.SplitHostPort(address)
	if err != nil {
		return "", fmt.Errorf("%q is not an address of the form host:port", address)
	}
	ip, _ := netip.ParseAddr(host)
	if security == nil && host != "localhost" && !ip.IsLoopback() {
		return "", fmt.Errorf("%s is not a loopback address, so it needs mutual TLS", address)
	}
	return host, nil
}

func checkSecurity(security *tls.Config) error {
	if security != nil && (len(security.Certificates) == 0 || security.RootCAs == nil) {
		return errors.New("mutual TLS needs a certificate, and the authority that signed those of all nodes")
	}
	return nil
}

func serverSide(security *tls.Config) *tls.Config {
	config := security.Clone()
	config.MinVersion, config.ClientAuth, config.ClientCAs = tls.VersionTLS13, tls.RequireAndVerifyClientCert, security.RootCAs
	return config
}

func clientSide(security *tls.Config) *tls.Config {
	config := security.Clone()
	config.MinVersion, config.NextProtos = tls.VersionTLS13, []string{"h2"}
	return config
}

// returnSide is for the connection back to whoever dialled. That one chose its own address, so its certificate
// has to come from the authority but need not name the address.
func returnSide(security *tls.Config) *tls.Config {
	config := clientSide(security)
	config.InsecureSkipVerify = true
	config.VerifyConnection = func(state tls.ConnectionState) error {
		options := x509.VerifyOptions{Roots: security.RootCAs, Intermediates: x509.NewCertPool()}
		for _, certificate := range state.PeerCertificates[1:] {
			options.Intermediates.AddCert(certificate)
		}
		_, err := state.PeerCertificates[0].Verify(options)
		return err
	}
	return config
}

const probeTimeout = 3 * time.Second

// Probe connects to a node once, because Proto.Actor would only log why it cannot. It returns the address of
// this machine on the way there.
func Probe(ctx context.Context, address string, security *tls.Config) (localHost string, err error) {
	host, err := checkAddress(address, security)
	if err = errors.Join(err, checkSecurity(security)); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return "", err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now()) })()
	// A gRPC server speaks first, and in TLS 1.3 a refused certificate shows only then.
	if security == nil {
		if _, err = conn.Read(make([]byte, 1)); err != nil {
			return "", fmt.Errorf("it does not answer; if it is a node, it may need mutual TLS (%w)", err)
		}
	} else {
		config := clientSide(security)
		config.ServerName = host
		if _, err = tls.Client(conn, config).Read(make([]byte, 1)); err != nil {
			return "", fmt.Errorf("mutual TLS failed: %w", err)
		}
	}
	localHost, _, err = net.SplitHostPort(conn.LocalAddr().String())
	return localHost, err
}
