#include "bytecode/dex/dex_file.h"

#include <array>

#include <fmt/format.h>
#include <zlib.h>

#include "bytecode/descriptor.h"

namespace hindsight::bytecode::dex {
namespace {

constexpr std::uint32_t kHeaderSize = 0x70;
constexpr std::uint32_t kContainerHeaderSize = 0x78;
constexpr std::uint32_t kLittleEndianTag = 0x12345678;
/// Instructions name types and prototypes in 16 bits.
constexpr std::uint32_t kMostTypes = 0x10000;
/// Lists may be shared, so without a limit a small file could stand for gigabytes.
constexpr std::uint32_t kLongestTypeList = 1024;

std::string_view read_version(ByteReader& header) {
  if (header.bytes(4) != "dex\n") throw InputError("not a DEX file");
  const std::string_view version = header.bytes(3);
  if (version < "035" || version > "041" || header.u8() != 0) {
    throw InputError("this version of DEX is not supported: only 035 to 041 are");
  }
  return version;
}

std::uint32_t adler_checksum(std::string_view bytes) {
  return static_cast<std::uint32_t>(adler32_z(1, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace

DexFile::DexFile(std::shared_ptr<const std::string> container, std::size_t header_offset,
                 const program::Program& program)
    : container_(std::move(container)), program_(program) {
  read_header(header_offset);
  if (types_.count > kMostTypes || prototypes_.count > kMostTypes) {
    throw InputError("it has more types or prototypes than DEX allows");
  }
  for (std::uint32_t i = 0; i < types_.count; ++i) {
    type_names_.push_back(program.symbol(type_name(text(row(types_, i).u32()))));
  }
  for (std::uint32_t i = 0; i < prototypes_.count; ++i) {
    ByteReader entry = row(prototypes_, i);
    entry.skip(4);  // The short form.
    const Symbol result = type(entry.u32());
    signatures_.push_back(program.signature(type_list(entry.u32()), result));
  }
}

void DexFile::read_header(std::size_t header_offset) {
  ByteReader header = at(header_offset);
  const std::string_view version = read_version(header);
  const std::uint32_t checksum = header.u32();
  const std::size_t summed_from = header.position();
  header.skip(20);  // The SHA-1 signature.
  const std::size_t end = header_offset + header.u32();
  const std::uint32_t header_size = header.u32();
  if (header.u32() != kLittleEndianTag || end < header_offset + kHeaderSize) throw InputError("its header is corrupt");
  if (end > container_->size()) {
    throw InputError(fmt::format("truncated: it should have {} bytes, but has {}", end, container_->size()));
  }
  if (adler_checksum(at(summed_from).bytes(end - summed_from)) != checksum) {
    throw InputError("corrupt: its checksum does not match its contents");
  }
  header.skip(8);  // The link section.
  const std::uint32_t map_offset = header.u32();
  for (Section* section : {&strings_, &types_, &prototypes_, &fields_, &methods_, &classes_}) locate(*section, header);
  header.skip(8);  // The data section.
  if (version == "041" && header_size >= kContainerHeaderSize && end < header.u32()) next_header_offset_ = end;
  read_map(map_offset);
}

void DexFile::locate(Section& section, ByteReader& count_and_offset) const {
  section.count = count_and_offset.u32();
  section.offset = count_and_offset.u32();
  at(section.offset).require(std::uint64_t{section.count} * section.row_size);
}

void DexFile::read_map(std::uint32_t offset) {
  constexpr std::uint16_t kCallSites = 7;
  constexpr std::uint16_t kMethodHandles = 8;
  ByteReader map = at(offset);
  for (std::uint32_t left = map.u32(); left > 0; --left) {
    ByteReader item = map.slice(12);
    const auto kind = static_cast<std::uint16_t>(item.u32());
    if (kind == kCallSites) locate(call_sites_, item);
    if (kind == kMethodHandles) locate(method_handles_, item);
  }
}

void DexFile::Section::check(std::uint32_t index) const {
  if (index >= count) throw InputError(fmt::format("it refers to {} {}, but has only {}", row_name, index, count));
}

ByteReader DexFile::row(const Section& section, std::uint32_t index) const {
  section.check(index);
  return at(section.offset + std::uint64_t{index} * section.row_size);
}

std::string DexFile::text(std::uint32_t index) const {
  ByteReader data = at(row(strings_, index).u32());
  data.uleb128();  // Its length in UTF-16.
  return from_modified_utf8(data.until_zero());
}

Symbol DexFile::string(std::uint32_t index) const { return program_.symbol(text(index)); }

Symbol DexFile::type(std::uint32_t index) const {
  types_.check(index);
  return type_names_[index];
}

const program::Signature* DexFile::prototype(std::uint32_t index) const {
  prototypes_.check(index);
  return signatures_[index];
}

program::FieldRef DexFile::field(std::uint32_t index) const {
  ByteReader entry = row(fields_, index);
  const Symbol owner = type(entry.u16());
  const Symbol field_type = type(entry.u16());
  return {owner, string(entry.u32()), field_type};
}

program::MethodRef DexFile::method(std::uint32_t index) const {
  ByteReader entry = row(methods_, index);
  const Symbol owner = type(entry.u16());
  const program::Signature* signature = prototype(entry.u16());
  return {owner, string(entry.u32()), signature};
}

MethodHandle DexFile::method_handle(std::uint32_t index) const {
  using enum MethodHandle::Kind;
  static constexpr std::array kKinds{PutStatic,     GetStatic,        PutField,      GetField,       InvokeStatic,
                                     InvokeVirtual, NewInvokeSpecial, InvokeSpecial, InvokeInterface};
  ByteReader entry = row(method_handles_, index);
  const std::uint16_t code = entry.u16();
  if (code >= kKinds.size()) throw InputError(fmt::format("a method handle has the unknown kind {}", code));
  entry.skip(2);
  const std::uint16_t member = entry.u16();
  if (kKinds[code] <= PutStatic) return {kKinds[code], field(member)};
  return {kKinds[code], method(member)};
}

std::vector<Symbol> DexFile::type_list(std::uint32_t offset) const {
  if (offset == 0) return {};
  ByteReader list = at(offset);
  const std::uint32_t size = list.u32();
  if (size > kLongestTypeList) {
    throw InputError(fmt::format("a list of {} types is over the limit of {}", size, kLongestTypeList));
  }
  std::vector<Symbol> types(size);
  for (Symbol& listed : types) listed = type(list.u16());
  return types;
}

}  // namespace hindsight::bytecode::dex
