package stm

import (
	"encoding/binary"
	"slices"

	"github.com/hashicorp/go-memdb"

	"github.com/logical-action-systems/las-go/agenda"
)

// A predicate is paged once it has more than growAt assertions, until it is down to shrinkAt.
const (
	growAt   = 32
	shrinkAt = 8
)

// A header is the row of one predicate.
type header struct {
	predicate *agenda.Predicate
	rows      []*agenda.Assertion // all of a small predicate, in order
	paging    *paging             // nil for a small one
}

// A page is the row for a run of one index of a large predicate: all assertions whose keys are above
// the fence of the page before, up to its own. Only an index's last page may be empty.
type page struct {
	fence  []byte
	rows   []*agenda.Assertion
	hashes []uint32 // of rows, in a hash index
	owner  *owner
}

// An owner marks the pages that a session made and nobody else can see yet, which it changes in place.
type owner byte

const (
	headers = "headers"
	pages   = "pages"
	byID    = "id"
)

// indexer gives memdb the keys of both tables.
type indexer struct{}

func (indexer) FromObject(row any) (bool, []byte, error) {
	if p, ok := row.(*page); ok {
		return true, p.fence, nil
	}
	return true, headerKey(row.(*header).predicate), nil
}

func (indexer) FromArgs(args ...any) ([]byte, error) {
	if key, ok := args[0].(*[]byte); ok {
		return *key, nil
	}
	return headerKey(args[0].(*agenda.Predicate)), nil
}

func headerKey(p *agenda.Predicate) []byte {
	return binary.BigEndian.AppendUint32(nil, uint32(p.Index))
}

// emptyDB is never written. Every database is a snapshot of it, since a snapshot tracks no watch
// channels, which would make a large commit walk the whole tree.
var emptyDB = func() *memdb.MemDB {
	schema := &memdb.DBSchema{Tables: map[string]*memdb.TableSchema{}}
	for _, name := range []string{headers, pages} {
		schema.Tables[name] = &memdb.TableSchema{
			Name:    name,
			Indexes: map[string]*memdb.IndexSchema{byID: {Name: byID, Unique: true, Indexer: indexer{}}},
		}
	}
	db, err := memdb.NewMemDB(schema)
	must(err)
	return db
}()

// must is for memdb's errors, which with a fixed schema only a mistake in this package can cause.
func must(err error) {
	if err != nil {
		panic("stm: " + err.Error())
	}
}

// A session is an open memdb transaction.
type session struct {
	db    *memdb.MemDB
	txn   *memdb.Txn
	owner *owner

	// Changed copies of pages, by fence. They go to memdb together at the end, because each read
	// between two writes makes it copy the path from its root again.
	copies map[string]*page
}

func read(db *memdb.MemDB) *session { return &session{db: db, txn: db.Txn(false)} }

func write(db *memdb.MemDB) *session { return &session{db: db, txn: db.Txn(true), owner: new(owner)} }

func (s *session) commit() {
	for _, p := range s.copies {
		s.putPage(p)
	}
	s.copies = nil
	s.txn.Commit()
}

// share returns a database that holds what has been written so far, and goes on writing.
func (s *session) share() *memdb.MemDB {
	s.commit()
	s.txn, s.owner = s.db.Txn(true), new(owner)
	return s.db.Snapshot()
}

func (s *session) header(p *agenda.Predicate) header {
	row, err := s.txn.First(headers, byID, p)
	if must(err); row == nil {
		return header{predicate: p}
	}
	return *row.(*header)
}

func (s *session) putHeader(h header) { must(s.txn.Insert(headers, &h)) }

// pageAt returns the page with the lowest fence that is not below key.
func (s *session) pageAt(key *[]byte) *page {
	rows, err := s.txn.LowerBound(pages, byID, key)
	must(err)
	p := rows.Next().(*page)
	if changed := s.copies[string(p.fence)]; changed != nil {
		return changed
	}
	return p
}

// own returns p, or a copy in its place, for the session to change.
func (s *session) own(p *page) *page {
	if p.owner == s.owner {
		return p
	}
	if s.copies == nil {
		s.copies = map[string]*page{}
	}
	p = &page{p.fence, slices.Clone(p.rows), slices.Clone(p.hashes), s.owner}
	s.copies[string(p.fence)] = p
	return p
}

func (s *session) putPage(p *page) {
	p.owner = s.owner
	must(s.txn.Insert(pages, p))
}

func (s *session) deletePage(p *page) {
	delete(s.copies, string(p.fence))
	must(s.txn.Delete(pages, p))
}
