#include "bytecode/jvm/code.h"

#include <algorithm>

#include <fmt/format.h>

#include "bytecode/jvm/attributes.h"

namespace hindsight::bytecode::jvm {
namespace {

constexpr std::size_t kMaxCodeBytes = 65535;
/// Every `ret` is given every return site, so this bounds the square of a method's size.
constexpr std::size_t kMaxSubroutineEdges = 1 << 16;

bool takes_local(Op op) { return within(op, Op::Iload, Op::Aload) || is_store(op) || op == Op::Ret; }

/// Reads one instruction. Its targets are still byte offsets.
class InstructionReader {
 public:
  explicit InstructionReader(ByteReader& bytes) : bytes_(bytes), start_(bytes.position()) {}

  StackInstruction read() {
    const auto op = static_cast<Op>(bytes_.u8());
    if (op > Op::JsrW) throw InputError(fmt::format("unknown opcode {} at offset {}", op - Op::Nop, start_));
    if (within(op, Op::Iload0, Op::Aload3)) return {Op::Iload + (op - Op::Iload0) / 4, (op - Op::Iload0) % 4};
    if (within(op, Op::Istore0, Op::Astore3)) return {Op::Istore + (op - Op::Istore0) / 4, (op - Op::Istore0) % 4};
    if (takes_local(op)) return {op, bytes_.u8()};
    if (is_conditional(op) || op == Op::Goto || op == Op::Jsr) return {.op = op, .targets = {target(bytes_.s16())}};
    if (within(op, Op::Getstatic, Op::Invokestatic)) return {op, bytes_.u16()};
    return read_irregular(op);
  }

 private:
  StackInstruction read_irregular(Op op) {
    switch (op) {
      case Op::Bipush: return {op, bytes_.s8()};
      case Op::Sipush: return {op, bytes_.s16()};
      case Op::Ldc:
      case Op::Newarray: return {op, bytes_.u8()};
      case Op::LdcW:
      case Op::Ldc2W: return {Op::Ldc, bytes_.u16()};
      case Op::New:
      case Op::Anewarray:
      case Op::Checkcast:
      case Op::Instanceof: return {op, bytes_.u16()};
      case Op::Invokeinterface:
      case Op::Invokedynamic: return {op, bytes_.slice(4).u16()};
      case Op::Multianewarray: return {op, bytes_.u16(), bytes_.u8()};
      case Op::Iinc: return {op, bytes_.u8(), bytes_.s8()};
      case Op::GotoW: return {.op = Op::Goto, .targets = {target(bytes_.s32())}};
      case Op::JsrW: return {.op = Op::Jsr, .targets = {target(bytes_.s32())}};
      case Op::Tableswitch:
      case Op::Lookupswitch: return read_switch(op);
      case Op::Wide: return read_wide();
      default: return {op};
    }
  }

  StackInstruction read_wide() {
    const auto op = static_cast<Op>(bytes_.u8());
    if (op == Op::Iinc) return {op, bytes_.u16(), bytes_.s16()};
    if (!takes_local(op)) throw InputError(fmt::format("`wide` at offset {} has no local to widen", start_));
    return {op, bytes_.u16()};
  }

  StackInstruction read_switch(Op op) {
    bytes_.skip(3 - start_ % 4);
    StackInstruction result{.op = op, .targets = {target(bytes_.s32())}};
    const bool is_table = op == Op::Tableswitch;
    const std::int64_t first = is_table ? bytes_.s32() : 1;
    const std::int64_t last = bytes_.s32();
    for (std::int64_t i = first; i <= last; ++i) {
      result.keys.push_back(is_table ? static_cast<std::int32_t>(i) : bytes_.s32());
      result.targets.push_back(target(bytes_.s32()));
    }
    return result;
  }

  /// An offset before the start wraps to one that no method reaches.
  program::Pc target(std::int32_t distance) const { return static_cast<program::Pc>(start_ + distance); }

  ByteReader& bytes_;
  std::size_t start_;
};

class CodeReader {
 public:
  explicit CodeReader(const ConstantPool& pool) : pool_(pool) {}

  Code read(ByteReader attribute) {
    attribute.skip(2);  // max_stack
    code_.local_count = attribute.u16();
    read_instructions(attribute.slice(attribute.u32()));
    link_subroutines();
    read_handlers(attribute);
    for_each_attribute(attribute, pool_, [&](std::string_view name, ByteReader contents) {
      if (name == "LineNumberTable") read_lines(contents);
      if (name == "LocalVariableTable") read_local_names(contents);
    });
    spread_lines();
    return std::move(code_);
  }

 private:
  void read_instructions(ByteReader bytes) {
    if (bytes.at_end() || bytes.remaining() > kMaxCodeBytes) {
      throw InputError(fmt::format("a method cannot have {} bytes of code", bytes.remaining()));
    }
    while (!bytes.at_end()) {
      offsets_.push_back(bytes.position());
      code_.instructions.push_back(InstructionReader(bytes).read());
    }
    offsets_.push_back(bytes.position());
    for (StackInstruction& instruction : code_.instructions) {
      for (program::Pc& target : instruction.targets) target = instruction_at(target);
    }
  }

  void link_subroutines() {
    std::vector<program::Pc> return_sites;
    for (program::Pc position = 1; position < code_.instructions.size(); ++position) {
      if (code_.instructions[position - 1].op == Op::Jsr) return_sites.push_back(position);
    }
    std::size_t edges = 0;
    for (StackInstruction& instruction : code_.instructions) {
      if (instruction.op != Op::Ret) continue;
      edges += return_sites.size();
      if (return_sites.empty()) throw InputError("`ret` has no `jsr` to return to");
      if (edges > kMaxSubroutineEdges) throw InputError("a method has too many subroutines");
      instruction.targets = return_sites;
    }
  }

  void read_handlers(ByteReader& table) {
    for (std::size_t left = table.u16(); left > 0; --left) {
      program::Handler handler{.begin = position_from(table.u16()), .end = position_from(table.u16())};
      handler.target = instruction_at(table.u16());
      if (const std::size_t type = table.u16(); type != 0) handler.type = pool_.class_type(type);
      code_.handlers.push_back(handler);
    }
  }

  void read_lines(ByteReader table) {
    for (std::size_t left = table.u16(); left > 0; --left) {
      const program::Pc position = position_from(table.u16());
      const std::uint32_t line = table.u16();
      if (position < code_.instructions.size()) code_.instructions[position].line = line;
    }
  }

  void spread_lines() {
    std::uint32_t line = 0;
    for (StackInstruction& instruction : code_.instructions) {
      if (instruction.line != 0) line = instruction.line;
      instruction.line = line;
    }
  }

  /// Tools that rewrite code often leave this table stale, which is no reason to reject the method.
  void read_local_names(ByteReader table) {
    for (std::size_t left = table.u16(); left > 0; --left) {
      const std::size_t begin = table.u16();
      const std::size_t end = begin + table.u16();
      const Symbol name = pool_.text(table.u16());
      table.skip(2);  // the descriptor
      const std::size_t local = table.u16();
      if (local >= code_.local_count) continue;
      code_.locals.push_back({program::Register(local), name, position_from(begin), position_from(end)});
    }
  }

  /// The first instruction that starts at or after a byte offset, or else the end of the code.
  program::Pc position_from(std::size_t offset) const {
    return std::lower_bound(offsets_.begin(), offsets_.end() - 1, offset) - offsets_.begin();
  }

  program::Pc instruction_at(std::size_t offset) const {
    const program::Pc position = position_from(offset);
    if (position == code_.instructions.size() || offsets_[position] != offset) {
      throw InputError(fmt::format("a jump leads to offset {}, where no instruction starts", offset));
    }
    return position;
  }

  const ConstantPool& pool_;
  Code code_;
  /// Of each instruction, then of the end.
  std::vector<std::size_t> offsets_;
};

}  // namespace

Code read_code(ByteReader attribute, const ConstantPool& pool) { return CodeReader(pool).read(attribute); }

}  // namespace hindsight::bytecode::jvm
