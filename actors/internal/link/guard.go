package link

import (
	"context"
	"crypto/tls"
	"net"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/logical-action-systems/las-go/actors/internal/wire"
)

// Proto.Actor's remote trusts whoever connects, and dies of much that they can send. These options guard it.

const (
	// Proto.Actor drops a batch over gRPC's limit without a word, so a full batch has to stay below it.
	maxBatchBytes = 4 << 20
	batchSize     = maxBatchBytes / chunkSize / 2
	// Its default queue takes 16 MB for each peer. This one grows if it has to.
	queueSize = 64

	pingEvery = 10 * time.Second // the least that gRPC allows
)

func (e *Endpoint) remoteOptions(dialBack bool) []remote.ConfigOption {
	server, client := insecure.NewCredentials(), insecure.NewCredentials()
	if e.security != nil {
		side := map[bool]func(*tls.Config) *tls.Config{false: clientSide, true: returnSide}[dialBack]
		server, client = credentials.NewTLS(serverSide(e.security)), credentials.NewTLS(side(e.security))
	}
	// Each of these replaces what an earlier call of it gave, so there is one of each.
	return []remote.ConfigOption{
		remote.WithEndpointWriterBatchSize(batchSize),
		remote.WithEndpointWriterQueueSize(queueSize),
		func(config *remote.Config) { config.MaxRetryCount = 1 }, // a link's next beat tries again
		remote.WithServerOptions(
			grpc.Creds(server), grpc.MaxRecvMsgSize(maxBatchBytes),
			grpc.UnaryInterceptor(refuseUnary), grpc.StreamInterceptor(e.guardStream),
			grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingEvery, Timeout: pingEvery}),
			grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingEvery / 2}),
		),
		remote.WithDialOptions(
			grpc.WithTransportCredentials(client), grpc.WithStreamInterceptor(e.boundStream),
			grpc.WithContextDialer(func(ctx context.Context, address string) (net.Conn, error) {
				return new(net.Dialer).DialContext(ctx, "tcp", address) // never by a proxy of the environment
			}),
			grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingEvery, Timeout: pingEvery}),
			grpc.WithConnectParams(grpc.ConnectParams{
				Backoff:           backoff.Config{BaseDelay: 20 * time.Millisecond, Multiplier: 1.5, MaxDelay: 250 * time.Millisecond},
				MinConnectTimeout: probeTimeout,
			}),
		),
		// Otherwise Proto.Actor sleeps for two seconds after each attempt that fails.
		remote.WithCallOptions(grpc.WaitForReady(true)),
	}
}

// boundStream stops the attempts to reach a peer once no link leads there.
func (e *Endpoint) boundStream(_ context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := open(e.peerContext(conn.Target()), desc, conn, method, options...)
	if err != nil {
		conn.Close() // Proto.Actor would leave it redialling
	}
	return stream, err
}

// refuseUnary keeps out ListProcesses and GetProcessDiagnostics, which panic.
func refuseUnary(context.Context, any, *grpc.UnaryServerInfo, grpc.UnaryHandler) (any, error) {
	return nil, status.Error(codes.Unimplemented, "a las node takes only envelopes")
}

func (e *Endpoint) guardStream(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = status.Errorf(codes.InvalidArgument, "malformed message: %v", cause)
		}
	}()
	return handle(server, guardedStream{stream, e})
}

type guardedStream struct {
	grpc.ServerStream
	endpoint *Endpoint
}

var envelopeType = string(proto.MessageName(&wire.Envelope{}))

// RecvMsg lets through only envelopes, and only to the endpoint's own actor. Anything else could stop an actor,
// start one, or make the node send to an address of the sender's choosing.
func (s guardedStream) RecvMsg(into any) error {
	if err := s.ServerStream.RecvMsg(into); err != nil {
		return err
	}
	batch := into.(*remote.RemoteMessage).GetMessageBatch()
	if batch == nil {
		return nil
	}
	if len(batch.TypeNames) != 1 || batch.TypeNames[0] != envelopeType {
		return status.Errorf(codes.InvalidArgument, "a las node takes only messages of the type %s", envelopeType)
	}
	<-s.endpoint.started
	batch.Targets, batch.Senders = []*actor.PID{s.endpoint.self}, nil
	for i, envelope := range batch.Envelopes {
		batch.Envelopes[i] = &remote.MessageEnvelope{MessageData: envelope.MessageData}
	}
	return nil
}
