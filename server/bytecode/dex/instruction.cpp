#include "bytecode/dex/instruction.h"

#include <array>

#include <fmt/format.h>

namespace hindsight::bytecode::dex {
namespace {

/// Named as in the Dalvik specification: the units, the registers, and a letter for what else there is. Formats that
/// differ only in what their signed number means (`s`, `t`, `i`) share an entry, and so do `31c` and `31i`.
enum class Layout {
  Unused,
  F10x,
  F12x,
  F11n,
  F11x,
  F10t,
  F20t,
  F22x,
  F21s,
  F21h,
  F21hWide,
  F21c,
  F23x,
  F22b,
  F22s,
  F22c,
  F30t,
  F32x,
  F31i,
  F35c,
  F3rc,
  F45cc,
  F4rcc,
  F51l
};

struct OpcodeShape {
  Family family = Family::Nop;
  Layout layout = Layout::Unused;
};

constexpr std::array<OpcodeShape, 256> kOpcodeShapes = [] {
  using enum Layout;
  std::array<OpcodeShape, 256> shapes{};
  const auto each = [&](Family family, std::initializer_list<Layout> layouts) {
    auto opcode = static_cast<std::size_t>(family);
    for (const Layout layout : layouts) shapes[opcode++] = {family, layout};
  };
  const auto all = [&](Family family, std::size_t count, Layout layout) {
    for (std::size_t i = 0; i < count; ++i) shapes[static_cast<std::size_t>(family) + i] = {family, layout};
  };
  each(Family::Nop, {F10x});
  each(Family::Move, {F12x, F22x, F32x, F12x, F22x, F32x, F12x, F22x, F32x});
  all(Family::MoveResult, 3, F11x);
  each(Family::MoveException, {F11x});
  each(Family::ReturnVoid, {F10x});
  all(Family::Return, 3, F11x);
  each(Family::Const, {F11n, F21s, F31i, F21h, F21s, F31i, F51l, F21hWide});
  each(Family::ConstString, {F21c, F31i});
  each(Family::ConstClass, {F21c});
  each(Family::MonitorEnter, {F11x});
  each(Family::MonitorExit, {F11x});
  each(Family::CheckCast, {F21c});
  each(Family::InstanceOf, {F22c});
  each(Family::ArrayLength, {F12x});
  each(Family::NewInstance, {F21c});
  each(Family::NewArray, {F22c});
  each(Family::FilledNewArray, {F35c, F3rc});
  each(Family::FillArrayData, {F31i});
  each(Family::Throw, {F11x});
  each(Family::Goto, {F10t, F20t, F30t});
  each(Family::PackedSwitch, {F31i});
  each(Family::SparseSwitch, {F31i});
  all(Family::CompareFloats, 4, F23x);
  each(Family::CompareLongs, {F23x});
  all(Family::If, 6, F22s);
  all(Family::IfZero, 6, F21s);
  all(Family::ArrayGet, 7, F23x);
  all(Family::ArrayPut, 7, F23x);
  all(Family::InstanceGet, 7, F22c);
  all(Family::InstancePut, 7, F22c);
  all(Family::StaticGet, 7, F21c);
  all(Family::StaticPut, 7, F21c);
  all(Family::Invoke, 5, F35c);
  all(Family::InvokeRange, 5, F3rc);
  all(Family::Unary, 21, F12x);
  all(Family::Binary, 32, F23x);
  all(Family::BinaryInPlace, 32, F12x);
  all(Family::BinaryLiteral16, 8, F22s);
  all(Family::BinaryLiteral8, 11, F22b);
  each(Family::InvokePolymorphic, {F45cc, F4rcc});
  each(Family::InvokeCustom, {F35c, F3rc});
  each(Family::ConstMethodHandle, {F21c});
  each(Family::ConstMethodType, {F21c});
  return shapes;
}();

void read_register_list(DalvikInstruction& decoded, unsigned high_byte, ByteReader& code) {
  decoded.value = code.u16();
  const unsigned nibbles = (high_byte & 0xf) << 16 | code.u16();
  const unsigned count = high_byte >> 4;
  if (count > 5) throw InputError("an instruction lists more than five registers");
  for (unsigned i = 0; i < count; ++i) decoded.list.emplace_back(nibbles >> 4 * i & 0xf);
}

void read_register_range(DalvikInstruction& decoded, unsigned count, ByteReader& code) {
  decoded.value = code.u16();
  const unsigned first = code.u16();
  for (unsigned i = 0; i < count; ++i) decoded.list.emplace_back(first + i);
}

/// `high_byte` is the half of the first unit that is not the opcode. It holds one register or two, in most formats.
void read_operands(DalvikInstruction& decoded, Layout layout, unsigned high_byte, ByteReader& code) {
  using enum Layout;
  using program::Register;
  const bool has_nibbles = layout == F12x || layout == F11n || layout == F22s || layout == F22c;
  decoded.a = Register(has_nibbles ? high_byte & 0xf : high_byte);
  if (has_nibbles) decoded.b = Register(high_byte >> 4);
  switch (layout) {
    case Unused:
    case F10x:
    case F11x:
    case F12x: break;
    case F11n: decoded.value = sign_extended(high_byte >> 4, 4); break;
    case F10t: decoded.value = sign_extended(high_byte, 8); break;
    case F20t:
    case F21s:
    case F22s: decoded.value = code.s16(); break;
    case F21c:
    case F22c: decoded.value = code.u16(); break;
    case F21h: decoded.value = std::int64_t{code.s16()} << 16; break;
    case F21hWide: decoded.value = std::int64_t{code.s16()} << 48; break;
    case F30t:
    case F31i: decoded.value = code.s32(); break;
    case F51l: decoded.value = code.s64(); break;
    case F32x: decoded.a = Register(code.u16()); [[fallthrough]];
    case F22x: decoded.b = Register(code.u16()); break;
    case F23x:
      decoded.b = Register(code.u8());
      decoded.c = Register(code.u8());
      break;
    case F22b:
      decoded.b = Register(code.u8());
      decoded.value = sign_extended(code.u8(), 8);
      break;
    case F35c:
    case F45cc: read_register_list(decoded, high_byte, code); break;
    case F3rc:
    case F4rcc: read_register_range(decoded, high_byte, code); break;
  }
  if (layout == F45cc || layout == F4rcc) decoded.prototype = code.u16();
}

/// Whether `first_unit` starts a table.
bool skip_payload(std::uint16_t first_unit, ByteReader& code) {
  switch (static_cast<Payload>(first_unit)) {
    case Payload::PackedSwitch: code.skip(4 + std::uint64_t{code.u16()} * 4); return true;
    case Payload::SparseSwitch: code.skip(std::uint64_t{code.u16()} * 8); return true;
    case Payload::ArrayData: {
      const std::uint64_t width = code.u16();
      const std::uint64_t size = width * code.u32();
      code.skip(size + size % 2);
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<DalvikInstruction> decode_instructions(ByteReader code) {
  std::vector<DalvikInstruction> instructions;
  while (!code.at_end()) {
    const auto address = static_cast<Address>(code.position() / 2);
    const std::uint16_t unit = code.u16();
    if (skip_payload(unit, code)) continue;
    const unsigned opcode = unit & 0xffU;
    const auto [family, layout] = kOpcodeShapes[opcode];
    if (layout == Layout::Unused)
      throw InputError(fmt::format("unknown opcode {:#04x} at address {}", opcode, address));
    instructions.push_back({address, family, static_cast<std::uint8_t>(opcode - static_cast<unsigned>(family))});
    read_operands(instructions.back(), layout, unit >> 8, code);
  }
  return instructions;
}

}  // namespace hindsight::bytecode::dex
