#pragma once

// A method's code and its side tables. Positions here are addresses, even where the IR's types call them pcs.

#include <cstdint>
#include <vector>

#include "bytecode/dex/dex_file.h"
#include "bytecode/dex/instruction.h"

namespace hindsight::bytecode::dex {

struct DebugInfo {
  struct Position {
    Address address;
    std::uint32_t line;
  };
  /// In the order of their addresses.
  std::vector<Position> positions;
  std::vector<program::LocalName> locals;

  /// 0 before the first position.
  std::uint32_t line_at(Address address) const;
};

class CodeItem {
 public:
  CodeItem(const DexFile& file, std::uint32_t offset, const program::Signature& signature, bool is_static);

  std::uint32_t register_count() const { return register_count_; }
  /// The receiver first.
  const std::vector<program::Register>& parameters() const { return parameters_; }
  ByteReader code() const { return code_; }
  Address end() const { return static_cast<Address>(code_.remaining() / 2); }

  std::vector<program::Handler> handlers() const;
  DebugInfo debug_info() const;

 private:
  const DexFile& file_;
  bool is_static_;
  std::uint32_t register_count_ = 0;
  std::uint32_t try_count_ = 0;
  std::uint32_t debug_offset_ = 0;
  std::size_t tries_offset_ = 0;
  std::vector<program::Register> parameters_;
  ByteReader code_{{}, Endian::Little};
};

/// Throws `InputError` if a method has too many handlers, switch cases or array constants. Its tables can be shared, so
/// their size in the file is no bound.
void limit_table_entries(std::uint64_t count);

}  // namespace hindsight::bytecode::dex
