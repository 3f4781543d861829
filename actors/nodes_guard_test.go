package actors_test

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A stranger speaks to a node in plain gRPC, so that it can say what no node would.
type stranger struct {
	remote.UnimplementedRemotingServer
	t       *testing.T
	ctx     context.Context
	address string
	client  remote.RemotingClient
	answers chan *wire.Envelope
	session uint64
}

func newStranger(t *testing.T, node string) *stranger {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	conn, err := grpc.Dial(node, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	check(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	s := &stranger{t: t, ctx: ctx, address: listener.Addr().String(), client: remote.NewRemotingClient(conn), answers: make(chan *wire.Envelope)}
	server := grpc.NewServer()
	remote.RegisterRemotingServer(server, s)
	go server.Serve(listener)
	t.Cleanup(func() {
		cancel()
		conn.Close()
		server.Stop()
	})
	return s
}

// Receive takes the node's connection back.
func (s *stranger) Receive(stream remote.Remoting_ReceiveServer) error {
	err := stream.Send(&remote.RemoteMessage{MessageType: &remote.RemoteMessage_ConnectResponse{ConnectResponse: &remote.ConnectResponse{}}})
	for err == nil {
		var message *remote.RemoteMessage
		message, err = stream.Recv()
		for _, sent := range message.GetMessageBatch().GetEnvelopes() {
			envelope := new(wire.Envelope)
			err = proto.Unmarshal(sent.MessageData, envelope)
			select {
			case s.answers <- envelope:
			case <-s.ctx.Done():
			}
		}
	}
	return err
}

// sendRaw returns the error with which the node ends the stream, or nil.
func (s *stranger) sendRaw(message *remote.RemoteMessage) error {
	stream, err := s.client.Receive(s.ctx)
	check(s.t, err)
	_ = stream.Send(message) // Recv gives the reason
	_ = stream.CloseSend()
	if _, err = stream.Recv(); err == io.EOF {
		return nil
	}
	return err
}

func batchOf(typeName string, data []byte) *remote.RemoteMessage {
	return &remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: &remote.MessageBatch{
		TypeNames: []string{typeName}, Targets: []*actor.PID{{Id: "las"}}, Envelopes: []*remote.MessageEnvelope{{MessageData: data}},
	}}}
}

const envelopeType = "las.wire.Envelope"

// begin starts a session with an envelope, which it sends twice.
func (s *stranger) begin(envelope *wire.Envelope) {
	s.session++
	envelope.Session, envelope.ReplyTo = s.session, s.address
	data, _ := proto.Marshal(envelope)
	for range 2 {
		check(s.t, s.sendRaw(batchOf(envelopeType, data)))
	}
}

func (s *stranger) answer() *wire.Envelope {
	for {
		select {
		case envelope := <-s.answers:
			if envelope.Session == s.session {
				return envelope
			}
		case <-s.ctx.Done():
			s.t.Fatal("the node does not answer")
		}
	}
}

func (s *stranger) wantRefusal(envelope *wire.Envelope, why string) {
	s.t.Helper()
	s.begin(envelope)
	for envelope = s.answer(); envelope.Refusal == ""; {
		envelope = s.answer()
	}
	if !strings.Contains(envelope.Refusal, why) {
		s.t.Errorf("the refusal is %q, want %q", envelope.Refusal, why)
	}
}

// sample returns the first envelope of a run in version 1 of the protocol. It holds the greeting for nodeSource.
func sample(t *testing.T) *wire.Envelope {
	data, err := os.ReadFile("testdata/version1.envelope")
	check(t, err)
	envelope := new(wire.Envelope)
	check(t, proto.Unmarshal(data, envelope))
	return envelope
}

// greet begins a run, and returns a function that sends more of it and one that gives the node's next record.
func (s *stranger) greet() (send func([]byte), next func() *wire.Record) {
	envelope := sample(s.t)
	s.begin(envelope)
	var stream []byte
	read := 0
	next = func() *wire.Record {
		for {
			if size, n := binary.Uvarint(stream[read:]); n > 0 && read+n+int(size) <= len(stream) {
				record := new(wire.Record)
				check(s.t, proto.Unmarshal(stream[read+n:read+n+int(size)], record))
				read += n + int(size)
				return record
			}
			if answer := s.answer(); answer.Refusal != "" {
				return &wire.Record{Record: &wire.Record_Welcome{Welcome: &wire.Welcome{Refusal: answer.Refusal}}}
			} else if answer.Offset <= uint64(len(stream)) {
				stream = append(stream, answer.Data[min(len(answer.Data), len(stream)-int(answer.Offset)):]...)
			}
		}
	}
	if welcome := next().GetWelcome(); welcome == nil || welcome.Refusal != "" {
		s.t.Fatalf("the greeting is answered with %v", welcome)
	}
	return func(data []byte) {
		envelope.Offset, envelope.Data = envelope.Offset+uint64(len(envelope.Data)), data
		s.session--
		s.begin(envelope)
	}, next
}

// wantService has the node take version 1 of two messages: create o of the type service, and o:mirror(f(1.5, "s", X, X), _).
func (s *stranger) wantService() {
	data, err := os.ReadFile("testdata/version1.records")
	check(s.t, err)
	send, next := s.greet()
	send(data)
	var replies []string
	for record := next(); !record.GetRest().GetResting() || record.GetRest().Received != 2; record = next() {
		if refusal := record.GetWelcome(); refusal != nil {
			s.t.Fatal(refusal)
		} else if m := record.GetMessage(); m != nil {
			reply, _, err := new(term.Decoder).Next(m.Term)
			check(s.t, err)
			written, _ := text.WriteClause(reply, text.Options{Quoted: true, Letters: true})
			replies = append(replies, written)
		}
	}
	if want := []string{`mirror(f(1.5,"s",_A,_A),f(1.5,"s",_A,_A)).`}; !slices.Equal(replies, want) {
		s.t.Errorf("the replies are %q, want %q", replies, want)
	}
}

func framed(records ...*wire.Record) (data []byte) {
	for _, record := range records {
		data, _ = proto.MarshalOptions{}.MarshalAppend(binary.AppendUvarint(data, uint64(proto.Size(record))), record)
	}
	return data
}

func messageRecord(m *wire.Message) *wire.Record {
	return &wire.Record{Record: &wire.Record_Message{Message: m}}
}

func TestNodeOutlivesWhatKillsProtoActor(t *testing.T) {
	t.Parallel()
	s := newStranger(t, startProcess(t, "node").address)
	_, listing := s.client.ListProcesses(s.ctx, &remote.ListProcessesRequest{})
	_, diagnosing := s.client.GetProcessDiagnostics(s.ctx, &remote.GetProcessDiagnosticsRequest{})
	emptyRequest := &remote.RemoteMessage{MessageType: &remote.RemoteMessage_ConnectRequest{ConnectRequest: &remote.ConnectRequest{}}}
	for name, c := range map[string]struct {
		err  error
		want codes.Code
	}{
		"ListProcesses":         {listing, codes.Unimplemented},
		"GetProcessDiagnostics": {diagnosing, codes.Unimplemented},
		"an unknown type":       {s.sendRaw(batchOf("no.Such", nil)), codes.InvalidArgument},
		"a type of Proto.Actor": {s.sendRaw(batchOf("actor.Stop", nil)), codes.InvalidArgument},
		"a broken envelope":     {s.sendRaw(batchOf(envelopeType, []byte{0xff})), codes.Unknown},
		"an oversize batch":     {s.sendRaw(batchOf(envelopeType, make([]byte, 5<<20))), codes.ResourceExhausted},
		"an empty request":      {s.sendRaw(emptyRequest), codes.OK},
	} {
		if status.Code(c.err) != c.want {
			t.Errorf("%s gives %v, want %v", name, c.err, c.want)
		}
	}
	s.wantService()
}

func TestNodeRefusesWhatBreaksTheProtocol(t *testing.T) {
	t.Parallel()
	s := newStranger(t, startProcess(t, "node").address)
	s.wantRefusal(&wire.Envelope{Version: link.Version + 1}, "it speaks version 1 of the protocol, not 2")
	s.wantRefusal(&wire.Envelope{Version: link.Version, ToEpoch: 2}, "restarted")
	other := &wire.Record{Record: &wire.Record_Hello{Hello: &wire.Hello{Program: []byte("other")}}}
	s.wantRefusal(&wire.Envelope{Version: link.Version, TimeoutMs: 60_000, Data: framed(other)}, "a different program")

	name := new(term.Encoder).Append(nil, term.NewAtom("o"))
	for why, data := range map[string][]byte{
		"an unknown record":         {3, 0xf8, 0x07, 1},
		"over the limit of 64 MiB":  binary.AppendUvarint(nil, link.MaxRecord+1),
		"an unexpected record":      framed(other),
		"kind 99 is malformed":      framed(messageRecord(&wire.Message{Kind: 99})),
		"kind 1 is malformed":       framed(messageRecord(&wire.Message{Kind: 1, Name: name})),
		"an object that cannot be":  framed(messageRecord(&wire.Message{Kind: 7, Name: name, Term: name})),
		"the protocol was broken: ": framed(messageRecord(&wire.Message{Kind: 1, Name: []byte{0xff, 0xff}})),
	} {
		send, next := s.greet()
		send(data)
		refusal := next().GetWelcome()
		for refusal == nil {
			refusal = next().GetWelcome()
		}
		if !strings.Contains(refusal.Refusal, why) {
			t.Errorf("the refusal is %q, want %q", refusal.Refusal, why)
		}
	}
	s.wantService()
}

func TestServingAndClosingNeverPanic(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		taken, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		defer taken.Close()
		program := loadNodeProgram()
		_, err = program.Serve(t.Context(), taken.Addr().String(), las.ServeOptions{})
		wantError(t, err, "cannot listen on "+taken.Addr().String())
		server, err := program.Serve(t.Context(), "127.0.0.1:0", las.ServeOptions{})
		check(t, err)
		newStranger(t, server.Address()).wantService()
		server.Close()
		server.Close()
	})
}
