#include "bytecode/dex/encoded_value.h"

#include <algorithm>

#include <fmt/format.h>

namespace hindsight::bytecode::dex {
namespace {

enum class ValueKind {
  Byte = 0x00,
  Short = 0x02,
  Char = 0x03,
  Int = 0x04,
  Long = 0x06,
  Float = 0x10,
  Double = 0x11,
  MethodType = 0x15,
  MethodHandle = 0x16,
  String = 0x17,
  Type = 0x18,
  Field = 0x19,
  Method = 0x1a,
  Enum = 0x1b,
  Array = 0x1c,
  Annotation = 0x1d,
  Null = 0x1e,
  Boolean = 0x1f,
};

constexpr int kDeepestValue = 64;
constexpr std::size_t kMostBootstrapArguments = 1024;

BootstrapArgument read_encoded_value(const DexFile& file, ByteReader& reader, int depth) {
  using program::Literal;
  if (depth > kDeepestValue) throw InputError("a constant is nested too deeply");
  const unsigned head = reader.u8();
  const std::size_t size = (head >> 5) + 1;
  const auto index = [&] { return static_cast<std::uint32_t>(reader.number(size)); };
  // A floating-point number is stored without its low bytes, where those are zero.
  const auto high_bytes = [&] { return static_cast<std::int64_t>(reader.number(size) << (64 - 8 * size)); };
  const auto kind = static_cast<ValueKind>(head & 0x1f);
  switch (kind) {
    case ValueKind::Byte:
    case ValueKind::Short:
    case ValueKind::Int:
    case ValueKind::Long: return Literal(sign_extended(reader.number(size), 8 * size));
    case ValueKind::Char: return Literal(std::int64_t{index()});
    case ValueKind::Float: return Literal(high_bytes() >> 32);
    case ValueKind::Double: return Literal(high_bytes());
    case ValueKind::Null: return Literal(std::int64_t{0});
    case ValueKind::Boolean: return Literal(std::int64_t{head >> 5});
    case ValueKind::String: return Literal(file.string(index()));
    case ValueKind::Type: return Literal(program::ClassLiteral{file.type(index())});
    case ValueKind::MethodType: return file.prototype(index());
    case ValueKind::MethodHandle: return file.method_handle(index());
    case ValueKind::Field:
    case ValueKind::Method:
    case ValueKind::Enum: reader.skip(size); return {};
    case ValueKind::Annotation: reader.uleb128(); [[fallthrough]];
    case ValueKind::Array:
      for (std::uint32_t left = reader.uleb128(); left > 0; --left) {
        if (kind == ValueKind::Annotation) reader.uleb128();  // The element's name.
        read_encoded_value(file, reader, depth + 1);
      }
      return {};
  }
  throw InputError(fmt::format("a constant has the unknown kind {:#x}", head & 0x1f));
}

template <class Wanted, class Variant>
Wanted call_site_part(const Variant& value) {
  if (const auto* wanted = std::get_if<Wanted>(&value)) return *wanted;
  throw InputError("a call site does not start with a bootstrap method, a name and a type");
}

}  // namespace

std::vector<BootstrapArgument> read_encoded_array(const DexFile& file, ByteReader array, std::size_t most) {
  std::vector<BootstrapArgument> values(std::min<std::size_t>(array.uleb128(), most));
  for (BootstrapArgument& value : values) value = read_encoded_value(file, array, 0);
  return values;
}

CallSite read_call_site(const DexFile& file, std::uint32_t index) {
  constexpr std::size_t kFixedParts = 3;
  auto parts = read_encoded_array(file, file.call_site_data(index), kFixedParts + kMostBootstrapArguments);
  parts.resize(std::max(parts.size(), kFixedParts));
  return {.bootstrap = call_site_part<program::MethodRef>(call_site_part<MethodHandle>(parts[0]).member),
          .name = call_site_part<Symbol>(call_site_part<program::Literal>(parts[1])),
          .signature = call_site_part<const program::Signature*>(parts[2]),
          .arguments = {parts.begin() + kFixedParts, parts.end()}};
}

}  // namespace hindsight::bytecode::dex
