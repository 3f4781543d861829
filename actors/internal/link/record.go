package link

import (
	"encoding/binary"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/logical-action-systems/las-go/actors/internal/wire"
)

// MaxRecord is the size of the largest record, in bytes.
const MaxRecord = 64 << 20

// ErrTooLarge is the error for a record over MaxRecord.
var ErrTooLarge = fmt.Errorf("a message between nodes is over the limit of %d MiB", MaxRecord>>20)

var errProtocol = errors.New("the protocol was broken")

// Send queues a record. It never waits, and does nothing once the link has ended.
func (l *Link) Send(record *wire.Record) error {
	size := proto.Size(record)
	if size > MaxRecord {
		return ErrTooLarge
	}
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.err != nil {
		return nil
	}
	framed, err := proto.MarshalOptions{UseCachedSize: true}.MarshalAppend(binary.AppendUvarint(l.outgoing, uint64(size)), record)
	if err == nil {
		l.outgoing = framed
		l.kick()
	}
	return err
}

// AwaitRoom waits while much has been queued that the peer has not taken in.
func (l *Link) AwaitRoom() {
	l.lock.Lock()
	defer l.lock.Unlock()
	for len(l.outgoing) > maxBacklog {
		l.changed.Wait()
	}
}

// Receive waits for the next records. An error says why the link has ended, as a clause about the peer.
func (l *Link) Receive() (records []*wire.Record, err error) {
	for len(records) == 0 && err == nil {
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
	l.partial, l.taken, l.incoming = append(l.partial, l.incoming...), l.taken+uint64(len(l.incoming)), l.incoming[:0]
	if l.taken-l.announced >= window/4 {
		l.kick()
	}
	return nil
}

func (l *Link) split() (records []*wire.Record, err error) {
	rest := l.partial
	for {
		size, n := binary.Uvarint(rest)
		if n < 0 || size > MaxRecord {
			return nil, fmt.Errorf("%w: %w", errProtocol, ErrTooLarge)
		}
		if n == 0 || len(rest) < n+int(size) {
			break
		}
		record := new(wire.Record)
		if err := proto.Unmarshal(rest[n:n+int(size)], record); err != nil || record.Record == nil {
			return nil, fmt.Errorf("%w: an unknown record of %d bytes", errProtocol, size)
		}
		records, rest = append(records, record), rest[n+int(size):]
	}
	if len(records) > 0 {
		l.partial = append(l.partial[:0:min(cap(l.partial), 2*window)], rest...)
	}
	return records, nil
}
