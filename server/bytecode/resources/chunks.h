#pragma once

// The chunk format of Android's `ResourceTypes.h`.

#include <fmt/format.h>

#include "bytecode/byte_reader.h"
#include "bytecode/resources/xml.h"
#include "support/text.h"

namespace hindsight::bytecode::resources {

struct Chunk {
  enum Kind : std::uint16_t {
    Strings = 0x1,
    Table = 0x2,
    Document = 0x3,
    Element = 0x102,
    AttributeIds = 0x180,
    Package = 0x200,
    Entries = 0x201
  };

  std::uint16_t kind;
  /// From the chunk's first byte.
  ByteReader whole;
  ByteReader body;
};

inline constexpr std::size_t kChunkHeaderSize = 8;

inline Chunk read_chunk(ByteReader& parent) {
  ByteReader header = parent;
  const std::uint16_t kind = header.u16();
  const std::uint16_t header_size = header.u16();
  if (header_size < kChunkHeaderSize) throw InputError("a chunk's header is corrupt");
  const ByteReader whole = parent.slice(header.u32());
  return {kind, whole, whole.at(header_size)};
}

inline ByteReader body_of_file(std::string_view bytes, Chunk::Kind kind) {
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

/// A typed value, as in an attribute or an entry of the table.
struct BinaryValue {
  std::uint8_t type = 0;
  std::uint32_t data = 0;

  static BinaryValue read(ByteReader value) {
    value.skip(3);  // Its size, and padding.
    const std::uint8_t type = value.u8();
    return {type, value.u32()};
  }
  bool is_string() const { return type == 3; }
  /// The id of the resource that it stands for, or 0.
  std::uint32_t reference() const { return type == 1 ? data : 0; }
};

}  // namespace hindsight::bytecode::resources
