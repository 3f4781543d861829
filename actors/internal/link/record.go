package link

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/logical-action-systems/las-go/actors/internal/wire"
)

// MaxRecord is the size of the largest record, in bytes.
const MaxRecord = 64 << 20

var errTooLarge = fmt.Errorf("a message between nodes is over the limit of %d MiB", MaxRecord>>20)

var errProtocol = errors.New("the protocol was broken")

// Send queues a record. It never waits, and does nothing once the link has ended.
func (l *Link) Send(record *wire.Record) error {
	var room [2*binary.MaxVarintLen64 + 1]byte
	head, body := frame(room[:0], record)
	if body == nil {
		return errTooLarge
	}
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.err != nil {
		return nil
	}
	if cap(l.outgoing)-len(l.outgoing) < probeSize {
		// Acknowledgements take from the front, so the usual growth would copy the rest again and again.
		l.outgoing = slices.Grow(l.outgoing, chunkSize)
	}
	framed, err := proto.MarshalOptions{UseCachedSize: true}.MarshalAppend(append(l.outgoing, head...), body)
	if err == nil {
		l.outgoing = framed
		l.kick()
	}
	return err
}

// Nearly all records are messages. Protobuf reaches into a oneof by reflection, so their tag is handled here.
const messageTag = 3<<3 | byte(protowire.BytesType)

// frame returns a record as the bytes that begin it and what is to be marshalled after them, or nil if it is too large.
func frame(head []byte, record *wire.Record) ([]byte, proto.Message) {
	var body proto.Message = record
	m := record.GetMessage()
	if m != nil {
		body = m
	}
	switch size := proto.Size(body); {
	case m == nil && size <= MaxRecord:
		return binary.AppendUvarint(head, uint64(size)), body
	case 1+protowire.SizeBytes(size) <= MaxRecord:
		head = binary.AppendUvarint(head, uint64(1+protowire.SizeBytes(size)))
		return binary.AppendUvarint(append(head, messageTag), uint64(size)), body
	}
	return nil, nil
}

// A slot holds a record that has been received, and is used again.
type slot struct {
	record  wire.Record
	variant wire.Record_Message
	message wire.Message
}

func (s *slot) unmarshal(data []byte) error {
	if len(data) > 0 && data[0] == messageTag {
		if inner, n := protowire.ConsumeBytes(data[1:]); 1+n == len(data) {
			s.variant.Message, s.record.Record = &s.message, &s.variant
			return proto.Unmarshal(inner, &s.message)
		}
	}
	return proto.Unmarshal(data, &s.record)
}

// AwaitRoom waits while much has been queued that the peer has not taken in.
func (l *Link) AwaitRoom() {
	l.lock.Lock()
	defer l.lock.Unlock()
	for len(l.outgoing) > maxBacklog {
		l.changed.Wait()
	}
}

// Receive waits for the next records, which are good until it is called again. An error says why the link has
// ended, as a clause about the peer.
func (l *Link) Receive() (records []*wire.Record, err error) {
	for records, err = l.split(); len(records) == 0 && err == nil; {
		if err = l.fetch(); err == nil {
			records, err = l.split()
		}
	}
	if err != nil {
		l.lock.Lock()
		defer l.lock.Unlock()
		l.end(err)
		return nil, err
	}
	return records, nil
}

func (l *Link) fetch() error {
	l.lock.Lock()
	defer l.lock.Unlock()
	for len(l.incoming) == 0 {
		if l.err != nil {
			return l.err
		}
		l.changed.Wait()
	}
	if l.consumed > 0 {
		l.partial, l.consumed = append(l.partial[:0], l.partial[l.consumed:]...), 0
		if cap(l.partial) > 4*window {
			l.partial = slices.Clone(l.partial)
		}
	}
	l.partial, l.taken, l.incoming = append(l.partial, l.incoming...), l.taken+uint64(len(l.incoming)), l.incoming[:0]
	if l.taken-l.announced >= window/4 {
		l.kick()
	}
	return nil
}

// mostAtOnce bounds the records of one Receive.
const mostAtOnce = 256

func (l *Link) split() ([]*wire.Record, error) {
	for i := range l.records {
		l.slots[i].message.Reset()
	}
	for l.records = l.records[:0]; len(l.records) < mostAtOnce; {
		rest := l.partial[l.consumed:]
		size, n := binary.Uvarint(rest)
		if n < 0 || size > MaxRecord {
			return nil, fmt.Errorf("%w: %w", errProtocol, errTooLarge)
		}
		if n == 0 || len(rest) < n+int(size) {
			break
		}
		s := &l.slots[len(l.records)]
		if err := s.unmarshal(rest[n : n+int(size)]); err != nil || s.record.Record == nil {
			return nil, fmt.Errorf("%w: an unknown record of %d bytes", errProtocol, size)
		}
		l.records, l.consumed = append(l.records, &s.record), l.consumed+n+int(size)
	}
	return l.records, nil
}
