#include "bytecode/byte_reader.h"

#include <algorithm>

#include <fmt/format.h>

#include "support/text.h"

namespace hindsight::bytecode {
namespace {

struct Leb128 {
  std::uint64_t value = 0;
  std::size_t bits = 0;
};

Leb128 read_leb128(ByteReader& reader) {
  Leb128 read;
  while (read.bits < 32) {
    const std::uint64_t byte = reader.u8();
    read.value |= (byte & 0x7f) << read.bits;
    read.bits += 7;
    if (byte < 0x80) return read;
  }
  throw InputError(fmt::format("the number that ends at offset {} is longer than 32 bits", reader.position()));
}

char16_t read_modified_utf8_unit(ByteReader& reader) {
  static constexpr const char* kMalformed = "a string is not valid modified UTF-8";
  const unsigned first = reader.u8();
  if (first < 0x80) return static_cast<char16_t>(first);
  if (first < 0xc0 || first >= 0xf0) throw InputError(kMalformed);
  unsigned unit = first & (first < 0xe0 ? 0x1f : 0x0f);
  for (int trailing = first < 0xe0 ? 1 : 2; trailing > 0; --trailing) {
    const unsigned next = reader.at_end() ? 0 : reader.u8();
    if ((next & 0xc0) != 0x80) throw InputError(kMalformed);
    unit = unit << 6 | (next & 0x3f);
  }
  return static_cast<char16_t>(unit);
}

}  // namespace

std::string_view ByteReader::until_zero() {
  const std::string_view text = bytes(std::min(bytes_.find('\0', position_), bytes_.size()) - position_);
  skip(1);
  return text;
}

std::uint32_t ByteReader::uleb128() { return static_cast<std::uint32_t>(read_leb128(*this).value); }

std::int32_t ByteReader::sleb128() {
  const Leb128 read = read_leb128(*this);
  return static_cast<std::int32_t>(sign_extended(read.value, read.bits));
}

void ByteReader::overrun(std::uint64_t size) const {
  throw InputError(fmt::format("truncated or corrupt: it refers to offset {}, but the data ends at {}",
                               position_ + size, bytes_.size()));
}

std::string from_modified_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  std::u16string units;
  for (ByteReader reader(bytes, Endian::Big); !reader.at_end();) units.push_back(read_modified_utf8_unit(reader));
  return from_utf16(units);
}

}  // namespace hindsight::bytecode
