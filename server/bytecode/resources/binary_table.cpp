#include <optional>

#include "bytecode/resources/chunks.h"

namespace hindsight::bytecode::resources {
namespace {

/// Empty for a style, an array or another entry with several values.
std::optional<BinaryValue> value_of_entry(const ByteReader& entry) {
  constexpr std::uint16_t kComplex = 0x1;
  constexpr std::uint16_t kCompact = 0x8;
  ByteReader fields = entry;
  const std::uint16_t size = fields.u16();
  const std::uint16_t flags = fields.u16();
  if ((flags & kCompact) != 0) return BinaryValue{static_cast<std::uint8_t>(flags >> 8U), fields.u32()};
  if ((flags & kComplex) != 0) return std::nullopt;
  return BinaryValue::read(entry.at(entry.position() + size));
}

/// The entries of one type in one configuration.
void read_entries(const Chunk& chunk, std::uint32_t package, const StringPool& strings, const EntryVisitor& visit) {
  constexpr std::uint8_t kSparse = 0x1;
  constexpr std::uint8_t kShortOffsets = 0x2;
  ByteReader header = chunk.whole.at(kChunkHeaderSize);
  const std::uint32_t type = header.u8();
  const std::uint8_t flags = header.u8();
  header.skip(2);
  const std::uint32_t count = header.u32();
  const std::uint64_t start = header.u32();
  ByteReader offsets = chunk.body;
  for (std::uint32_t next = 0; next < count; ++next) {
    const std::uint32_t index = (flags & kSparse) != 0 ? offsets.u16() : next;
    const bool is_short = (flags & (kSparse | kShortOffsets)) != 0;
    const std::uint64_t offset = is_short ? offsets.u16() : offsets.u32();
    if ((flags & kSparse) == 0 && offset == (is_short ? UINT16_MAX : UINT32_MAX)) continue;
    const BinaryValue value =
        value_of_entry(chunk.whole.at(start + offset * (is_short ? 4 : 1))).value_or(BinaryValue());
    visit({package << 24U | type << 16U | index, value.is_string() ? strings[value.data] : std::string(),
           value.reference()});
  }
}

}  // namespace

void read_binary_table(std::string_view bytes, const StringVisitor& visit) {
  for (ByteReader chunks = body_of_file(bytes, Chunk::Table); !chunks.at_end();) {
    const Chunk chunk = read_chunk(chunks);
    if (chunk.kind != Chunk::Strings) continue;
    const StringPool values(chunk);
    for (std::uint32_t i = 0; i < values.size(); ++i) visit(values[i]);
  }
}

void read_table_entries(std::string_view bytes, const EntryVisitor& visit) {
  std::optional<StringPool> strings;
  for (ByteReader chunks = body_of_file(bytes, Chunk::Table); !chunks.at_end();) {
    Chunk package = read_chunk(chunks);
    if (package.kind == Chunk::Strings && !strings) strings.emplace(package);
    if (package.kind != Chunk::Package || !strings) continue;
    const std::uint32_t id = package.whole.at(kChunkHeaderSize).u32();
    while (!package.body.at_end()) {
      if (const Chunk chunk = read_chunk(package.body); chunk.kind == Chunk::Entries)
        read_entries(chunk, id, *strings, visit);
    }
  }
}

}  // namespace hindsight::bytecode::resources
