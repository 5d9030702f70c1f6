#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "support/error.h"

namespace hindsight::bytecode {

enum class Endian { Little, Big };

/// A cursor over bytes that it does not own. A read past their end throws `InputError` with the cause alone: see
/// `naming_file`.
class ByteReader {
 public:
  ByteReader(std::string_view bytes, Endian endian) : bytes_(bytes), endian_(endian) {}

  std::size_t position() const { return position_; }
  std::size_t remaining() const { return bytes_.size() - position_; }
  bool at_end() const { return remaining() == 0; }

  /// Another cursor over the same bytes, at `offset` from their start.
  ByteReader at(std::uint64_t offset) const {
    ByteReader moved(bytes_, endian_);
    moved.skip(offset);
    return moved;
  }
  /// A cursor over the next `size` bytes alone, which this one steps over.
  ByteReader slice(std::uint64_t size) { return {bytes(size), endian_}; }

  /// Throws unless `size` more bytes exist. Call it before allocating for a count that the file states.
  void require(std::uint64_t size) const {
    if (size > remaining()) overrun(size);
  }
  void skip(std::uint64_t size) {
    require(size);
    position_ += size;
  }
  std::string_view bytes(std::uint64_t size) {
    skip(size);
    return bytes_.substr(position_ - size, size);
  }
  /// The bytes before the next zero byte, which is stepped over too.
  std::string_view until_zero();

  /// An unsigned number of up to eight bytes.
  std::uint64_t number(std::size_t size) {
    const std::string_view digits = bytes(size);
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | static_cast<std::uint8_t>(digits[endian_ == Endian::Big ? i : size - 1 - i]);
    }
    return value;
  }
  std::uint8_t u8() { return static_cast<std::uint8_t>(number(1)); }
  std::uint16_t u16() { return static_cast<std::uint16_t>(number(2)); }
  std::uint32_t u32() { return static_cast<std::uint32_t>(number(4)); }
  std::uint64_t u64() { return number(8); }
  std::int8_t s8() { return static_cast<std::int8_t>(u8()); }
  std::int16_t s16() { return static_cast<std::int16_t>(u16()); }
  std::int32_t s32() { return static_cast<std::int32_t>(u32()); }
  std::int64_t s64() { return static_cast<std::int64_t>(u64()); }

  /// LEB128 numbers of up to 32 bits.
  std::uint32_t uleb128();
  std::int32_t sleb128();

 private:
  [[noreturn]] void overrun(std::uint64_t size) const;

  std::string_view bytes_;
  std::size_t position_ = 0;
  Endian endian_;
};

/// Returns `read()`, putting "`file`: " before the message of any `InputError` that it throws.
template <class Read>
decltype(auto) naming_file(std::string_view file, Read&& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(std::string(file) + ": " + error.what());
  }
}

/// The low `bits` bits of `value`, from 1 to 64, as a signed number.
constexpr std::int64_t sign_extended(std::uint64_t value, std::size_t bits) {
  return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
}

/// UTF-8, from the "modified UTF-8" of class files and DEX. Throws `InputError` if the bytes are not that.
std::string from_modified_utf8(std::string_view bytes);

}  // namespace hindsight::bytecode
