#include "bytecode/mapping/original_lines.h"

#include <algorithm>
#include <utility>

#include "bytecode/dex/reader.h"
#include "program/packages.h"

namespace hindsight::bytecode::mapping {
namespace {

std::string_view outermost_class(std::string_view name) { return name.substr(0, name.find('$')); }

std::uint32_t first_shrunk_line(const MemberEntry* entry) { return entry->shrunk_lines->first; }

/// Ranges of one length correspond line by line. Otherwise the whole shrunk range is the first original line.
std::uint32_t line_in_frame(const OriginalMember& frame, LineRange shrunk, std::uint32_t line) {
  if (!frame.lines) return line;
  const bool in_step = frame.lines->last - frame.lines->first == shrunk.last - shrunk.first;
  return frame.lines->first + (in_step ? line - shrunk.first : 0);
}

}  // namespace

OriginalLines::OriginalLines(const MappingFile& mapping, Symbol shrunk_class, Symbol shrunk_method)
    : mapping_(mapping) {
  const ClassEntry* owner = mapping.find(shrunk_class.view());
  if (owner == nullptr) return;
  original_class_ = owner->original_name;
  const auto listed = owner->methods.find(shrunk_method.view());
  if (listed == owner->methods.end()) return;
  for (const MemberEntry& entry : listed->second) {
    if (entry.shrunk_lines) entries_.push_back(&entry);
  }
  std::ranges::sort(entries_, {}, [](const MemberEntry* entry) { return std::pair(first_shrunk_line(entry), entry); });
}

bool OriginalLines::is_in_own_file(const OriginalMember& frame) const {
  if (frame.owner.empty() || outermost_class(frame.owner) == outermost_class(original_class_)) return true;
  const std::string_view file = mapping_.source_file_of(frame.owner);
  return !file.empty() && file == mapping_.source_file_of(original_class_) &&
         program::package_of(frame.owner) == program::package_of(original_class_);
}

const MemberEntry* OriginalLines::entry_at(std::uint32_t shrunk_line) const {
  const auto after = std::ranges::upper_bound(entries_, shrunk_line, {}, first_shrunk_line);
  // Ranges overlap only where ProGuard left the lines as they were.
  if (after == entries_.begin() || (*std::prev(after))->shrunk_lines->last < shrunk_line) return nullptr;
  return *std::prev(after);
}

std::uint32_t OriginalLines::of(std::uint32_t shrunk_line) const {
  const bool is_address = shrunk_line >= dex::kAddressAsLine;
  std::uint32_t key = is_address ? shrunk_line - dex::kAddressAsLine : shrunk_line;
  if (const MemberEntry* call = entry_at(key)) key = call->outlined_line.value_or(key);
  const MemberEntry* entry = entry_at(key);
  if (entry == nullptr) return is_address ? 0 : key;
  for (const OriginalMember& frame : entry->frames) {
    if (!is_in_own_file(frame) || (is_address && !frame.lines)) continue;
    if (const std::uint32_t line = line_in_frame(frame, *entry->shrunk_lines, key); line != 0) return line;
  }
  return 0;
}

}  // namespace hindsight::bytecode::mapping
