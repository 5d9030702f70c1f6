#pragma once

#include <cstdint>
#include <vector>

#include "bytecode/mapping/mapping_file.h"
#include "program/program.h"

namespace hindsight::bytecode::mapping {

/// The source lines of one shrunk method.
class OriginalLines {
 public:
  OriginalLines(const MappingFile& mapping, Symbol shrunk_class, Symbol shrunk_method);

  /// A line in the source file of the method's class: for code inlined from another file, that of the call. 0 if there
  /// is none, as for a method that was moved here. `shrunk_line` may be an address, as `dex::MissingLines` gives it.
  std::uint32_t of(std::uint32_t shrunk_line) const;

 private:
  const MemberEntry* entry_at(std::uint32_t shrunk_line) const;
  bool is_in_own_file(const OriginalMember& frame) const;

  const MappingFile& mapping_;
  std::string_view original_class_;
  /// Those with lines, sorted by their first.
  std::vector<const MemberEntry*> entries_;
};

}  // namespace hindsight::bytecode::mapping
