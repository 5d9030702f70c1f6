// The chunk format of Android's `ResourceTypes.h`.

#include <optional>

#include <fmt/core.h>

#include "bytecode/byte_reader.h"
#include "bytecode/resources/xml.h"
#include "support/text.h"

namespace hindsight::bytecode::resources {
namespace {

struct Chunk {
  enum Kind : std::uint16_t { Strings = 0x1, Table = 0x2, Document = 0x3, Element = 0x102, AttributeIds = 0x180 };

  std::uint16_t kind;
  /// From the chunk's first byte.
  ByteReader whole;
  ByteReader body;
};

constexpr std::size_t kChunkHeaderSize = 8;

Chunk read_chunk(ByteReader& parent) {
  ByteReader header = parent;
  const std::uint16_t kind = header.u16();
  const std::uint16_t header_size = header.u16();
  if (header_size < kChunkHeaderSize) throw InputError("a chunk's header is corrupt");
  const ByteReader whole = parent.slice(header.u32());
  return {kind, whole, whole.at(header_size)};
}

ByteReader body_of_file(std::string_view bytes, Chunk::Kind kind) {
  ByteReader file(bytes, Endian::Little);
  const Chunk outermost = read_chunk(file);
  if (outermost.kind != kind) throw InputError("not in Android's binary resource format");
  return outermost.body;
}

class StringPool {
 public:
  explicit StringPool(const Chunk& chunk) : offsets_(chunk.body), data_(chunk.whole) {
    constexpr std::uint32_t kUtf8Flag = 0x100;
    ByteReader header = chunk.whole.at(kChunkHeaderSize);
    size_ = header.u32();
    header.skip(4);  // The count of styles.
    is_utf8_ = (header.u32() & kUtf8Flag) != 0;
    data_.skip(header.u32());
    offsets_.require(std::uint64_t{size_} * 4);
  }

  std::uint32_t size() const { return size_; }

  std::string operator[](std::uint32_t index) const {
    if (index >= size_) throw InputError(fmt::format("it refers to string {}, but has only {}", index, size_));
    ByteReader entry = data_;
    entry.skip(offsets_.at(offsets_.position() + std::uint64_t{index} * 4).u32());
    if (is_utf8_) read_length(entry, 1);  // Its length in UTF-16.
    const std::uint64_t length = read_length(entry, is_utf8_ ? 1 : 2);
    if (length > kLongestName) return {};
    if (is_utf8_) return std::string(entry.bytes(length));
    std::u16string units(length, u'\0');
    for (char16_t& unit : units) unit = entry.u16();
    return from_utf16(units);
  }

 private:
  /// One unit, or two if the first has its top bit set.
  static std::uint64_t read_length(ByteReader& entry, std::size_t unit_size) {
    const std::uint64_t top_bit = std::uint64_t{1} << (8 * unit_size - 1);
    const std::uint64_t first = entry.number(unit_size);
    return first < top_bit ? first : (first - top_bit) << 8 * unit_size | entry.number(unit_size);
  }

  ByteReader offsets_;
  ByteReader data_;
  std::uint32_t size_ = 0;
  bool is_utf8_ = false;
};

class BinaryDocument {
 public:
  void read(ByteReader chunks, const ElementVisitor& visit) {
    while (!chunks.at_end()) {
      Chunk chunk = read_chunk(chunks);
      if (chunk.kind == Chunk::Strings) strings_.emplace(chunk);
      if (chunk.kind == Chunk::AttributeIds) attribute_ids_ = chunk.body.slice(chunk.body.remaining());
      if (chunk.kind == Chunk::Element) visit(read_element(chunk.body));
    }
  }

 private:
  std::string string(std::uint32_t index) const {
    if (!strings_) throw InputError("an element comes before the table of strings");
    return (*strings_)[index];
  }

  /// Android knows its own attributes by number, so shrinkers are free to erase their names.
  std::string attribute_name(std::uint32_t index) const {
    const bool has_id = index < attribute_ids_.remaining() / 4;
    switch (has_id ? attribute_ids_.at(std::uint64_t{index} * 4).u32() : 0) {
      case 0x01010003: return "name";
      case 0x0101026f: return "onClick";
      default: return string(index);
    }
  }

  XmlElement::Attribute read_attribute(ByteReader entry) const {
    constexpr std::uint8_t kStringType = 3;
    entry.skip(4);  // The namespace.
    std::string name = attribute_name(entry.u32());
    entry.skip(7);  // The source text, and the size of the value.
    const bool is_string = entry.u8() == kStringType;
    const std::uint32_t data = entry.u32();
    return {std::move(name), is_string ? string(data) : std::string()};
  }

  XmlElement read_element(const ByteReader& start) const {
    ByteReader fields = start;
    fields.skip(4);  // The namespace.
    XmlElement element{string(fields.u32())};
    ByteReader attributes = start;
    attributes.skip(fields.u16());
    const std::uint16_t stride = fields.u16();
    for (int left = fields.u16(); left > 0; --left)
      element.attributes.push_back(read_attribute(attributes.slice(stride)));
    return element;
  }

  std::optional<StringPool> strings_;
  ByteReader attribute_ids_{{}, Endian::Little};
};

}  // namespace

bool is_binary_xml(std::string_view bytes) { return bytes.starts_with(std::string_view("\x03\0\x08\0", 4)); }

void read_binary_xml(std::string_view bytes, const ElementVisitor& visit) {
  BinaryDocument().read(body_of_file(bytes, Chunk::Document), visit);
}

void read_binary_table(std::string_view bytes, const StringVisitor& visit) {
  for (ByteReader chunks = body_of_file(bytes, Chunk::Table); !chunks.at_end();) {
    const Chunk chunk = read_chunk(chunks);
    if (chunk.kind != Chunk::Strings) continue;
    const StringPool values(chunk);
    for (std::uint32_t i = 0; i < values.size(); ++i) visit(values[i]);
  }
}

}  // namespace hindsight::bytecode::resources
