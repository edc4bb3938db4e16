//go:build !core

package osmfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"

	"github.com/paulmach/osm"
	"github.com/paulmach/protoscan"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

// PBF is read here field by field, and not by package osmpbf. That one panics on a damaged file in
// a goroutine of its own, where nothing can recover, and needs a C library wherever cgo is on.

// blockBytes is the format's own limit on a block.
const blockBytes = 32 << 20

// pbf reads one file. After the first error, all its methods give zeros.
type pbf struct {
	add      func(*element) error
	err      error
	unpacked int
	// These belong to the block in hand.
	texts                             []string
	granularity, lonOffset, latOffset int64
	tags                              osm.Tags
}

// fields holds a message's fields by number: the last integer or the last bytes of each.
type fields struct {
	number [21]uint64
	data   [21][]byte
}

func (p *pbf) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// scan reads a message. each, if not nil, gets every field of bytes, so that they may repeat.
func (p *pbf) scan(message []byte, each func(field int, data []byte)) (f fields) {
	m := protoscan.New(message)
	for p.err == nil && m.Next() {
		field := m.FieldNumber()
		switch known := field >= 0 && field < len(f.data); {
		case known && m.WireType() == protoscan.WireTypeVarint:
			f.number[field], p.err = m.Uint64()
		case known && m.WireType() == protoscan.WireTypeLengthDelimited:
			if f.data[field], p.err = m.MessageData(); p.err == nil && each != nil {
				each(field, f.data[field])
			}
		default:
			m.Skip()
		}
	}
	p.fail(m.Err())
	return f
}

// take reads the next of a packed list of integers.
func (p *pbf) take(list *[]byte) uint64 {
	value, size := binary.Uvarint(*list)
	if size <= 0 {
		p.fail(errDamaged)
		*list = nil
		return 0
	}
	*list = (*list)[size:]
	return value
}

func signed(zigzag uint64) int64 { return int64(zigzag>>1) ^ -int64(zigzag&1) }

func readPBF(data []byte, add func(*element) error) error {
	p := &pbf{add: add}
	cut := func(size uint64) (part []byte) {
		if size > uint64(len(data)) {
			p.fail(errDamaged)
			return make([]byte, 4)
		}
		part, data = data[:size], data[size:]
		return part
	}
	for len(data) > 0 && p.err == nil {
		const headerType, headerSize = 1, 3
		header := p.scan(cut(uint64(binary.BigEndian.Uint32(cut(4)))), nil)
		block := p.unpack(cut(header.number[headerSize]))
		switch string(header.data[headerType]) {
		case "OSMHeader":
			p.scan(block, p.require)
		case "OSMData":
			p.readBlock(block)
		}
	}
	return p.err
}

func unsupported() error { return refusalError{model.Message{Code: "osm_pbf_unsupported"}} }

func (p *pbf) require(field int, data []byte) {
	const requiredFeatures = 4
	if name := string(data); field == requiredFeatures && name != "OsmSchema-V0.6" && name != "DenseNodes" {
		p.fail(unsupported())
	}
}

func (p *pbf) unpack(message []byte) []byte {
	const raw, rawSize, zlibData = 1, 2, 3
	blob := p.scan(message, nil)
	size := blob.number[rawSize]
	switch {
	case p.err != nil || blob.data[raw] != nil:
		return blob.data[raw]
	case blob.data[zlibData] == nil:
		p.fail(unsupported())
	case size > blockBytes:
		p.fail(errDamaged)
	case p.unpacked+int(size) > limit.UnpackedBytes:
		p.fail(refusalError{limit.UnpacksTooLarge()})
	}
	reader, err := zlib.NewReader(bytes.NewReader(blob.data[zlibData]))
	if p.fail(err); p.err != nil {
		return nil
	}
	// Reading to the end has the checksum tested.
	block, err := io.ReadAll(io.LimitReader(reader, int64(size)+1))
	if p.fail(err); len(block) != int(size) {
		p.fail(errDamaged)
	}
	p.unpacked += len(block)
	return block
}

func (p *pbf) readBlock(message []byte) {
	const stringTable, group, granularity, latOffset, lonOffset = 1, 2, 17, 19, 20
	const plainNode, denseNodes, way, relation = 1, 2, 3, 4
	block := p.scan(message, nil)
	p.texts = p.texts[:0]
	p.scan(block.data[stringTable], func(_ int, text []byte) {
		if p.texts = append(p.texts, string(text)); len(p.texts) > limit.Features {
			p.fail(errDamaged)
		}
	})
	p.granularity, p.latOffset, p.lonOffset = int64(block.number[granularity]), int64(block.number[latOffset]), int64(block.number[lonOffset])
	if p.granularity == 0 {
		p.granularity = 100
	}
	readers := [len(block.data)]func(fields){plainNode: p.readNode, denseNodes: p.readDense, way: p.readWay, relation: p.readRelation}
	p.scan(message, func(field int, members []byte) {
		if field != group {
			return
		}
		p.scan(members, func(kind int, data []byte) {
			if read := readers[kind]; read != nil {
				read(p.scan(data, nil))
			}
		})
	})
}

func (p *pbf) text(index uint64) string {
	if index >= uint64(len(p.texts)) {
		p.fail(errDamaged)
		return ""
	}
	return p.texts[index]
}

func (p *pbf) addTag(key, value uint64) {
	if len(p.tags) <= limit.Fields {
		p.tags = append(p.tags, osm.Tag{Key: p.text(key), Value: p.text(value)})
	}
}

// The fields that nodes, ways and relations have in common.
const idField, keysField, valuesField = 1, 2, 3

// emit completes an element with the tags that were added, and those among its fields.
func (p *pbf) emit(e *element, keys, values []byte) {
	for len(keys) > 0 {
		p.addTag(p.take(&keys), p.take(&values))
	}
	if e.Tags, p.tags = p.tags, p.tags[:0]; p.err == nil {
		p.fail(p.add(e))
	}
}

func (p *pbf) degrees(offset, units int64) float64 { return float64(offset+units*p.granularity) / 1e9 }

// The fields of a node's coordinates.
const latField, lonField = 8, 9

func (p *pbf) readNode(f fields) {
	at := position{new(p.degrees(p.lonOffset, signed(f.number[lonField]))), new(p.degrees(p.latOffset, signed(f.number[latField])))}
	p.emit(&element{Type: osm.TypeNode, ID: signed(f.number[idField]), position: at}, f.data[keysField], f.data[valuesField])
}

func (p *pbf) readDense(f fields) {
	const tagsField = 10
	var lat, lon int64
	e := element{Type: osm.TypeNode, position: position{new(float64), new(float64)}}
	for len(f.data[idField]) > 0 && p.err == nil {
		e.ID += signed(p.take(&f.data[idField]))
		lat, lon = lat+signed(p.take(&f.data[latField])), lon+signed(p.take(&f.data[lonField]))
		*e.Lat, *e.Lon = p.degrees(p.latOffset, lat), p.degrees(p.lonOffset, lon)
		for tags := &f.data[tagsField]; len(*tags) > 0; {
			key := p.take(tags)
			if key == 0 {
				break
			}
			p.addTag(key, p.take(tags))
		}
		p.emit(&e, nil, nil)
	}
}

func (p *pbf) readWay(f fields) {
	const refs, lats, lons = 8, 9, 10
	e := element{Type: osm.TypeWay, ID: int64(f.number[idField])}
	var ref, lat, lon int64
	for len(f.data[refs]) > 0 && len(e.Nodes) <= limit.Vertices {
		ref += signed(p.take(&f.data[refs]))
		e.Nodes = append(e.Nodes, ref)
		if len(f.data[lats]) > 0 {
			lat, lon = lat+signed(p.take(&f.data[lats])), lon+signed(p.take(&f.data[lons]))
			e.Geometry = append(e.Geometry, position{new(p.degrees(p.lonOffset, lon)), new(p.degrees(p.latOffset, lat))})
		}
	}
	p.emit(&e, f.data[keysField], f.data[valuesField])
}

func (p *pbf) readRelation(f fields) {
	// No turn rule has more members than this, and few outlines.
	const roles, refs, types, mostMembers = 8, 9, 10, 1000
	kinds := [...]osm.Type{osm.TypeNode, osm.TypeWay, osm.TypeRelation}
	e := element{Type: osm.TypeRelation, ID: int64(f.number[idField])}
	for ref := int64(0); len(f.data[refs]) > 0 && len(e.Members) < mostMembers; {
		ref += signed(p.take(&f.data[refs]))
		e.Members = append(e.Members, member{Type: kinds[min(2, p.take(&f.data[types]))], Ref: ref, Role: p.text(p.take(&f.data[roles]))})
	}
	p.emit(&e, f.data[keysField], f.data[valuesField])
}
