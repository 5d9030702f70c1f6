#include "workspace/crash/retrace.h"

#include <algorithm>
#include <limits>

#include "bytecode/mapping/original_lines.h"
#include "support/text.h"

namespace hindsight::workspace {
namespace {

using bytecode::mapping::ClassEntry;
using bytecode::mapping::MappingFile;
using bytecode::mapping::MemberEntry;

/// Overloads and unrelated methods share a shrunk name, and differ in their lines.
std::string_view original_method(const ClassEntry& owner, const StackFrame& frame) {
  const auto listed = owner.methods.find(frame.method);
  if (listed == owner.methods.end() || listed->second.empty()) return frame.method;
  const auto line = static_cast<std::uint32_t>(frame.line);
  const auto entry = std::ranges::find_if(listed->second, [&](const MemberEntry& one) {
    return one.shrunk_lines && one.shrunk_lines->first <= line && line <= one.shrunk_lines->last;
  });
  return (entry != listed->second.end() ? *entry : listed->second.front()).frames.back().name;
}

bool is_shrunk(const MappingFile& mapping, const StackFrame& frame) {
  const ClassEntry* owner = mapping.find(frame.owner);
  if (owner == nullptr) return false;
  return owner->original_name != frame.owner || original_method(*owner, frame) != frame.method ||
         (!frame.names_source_file() && owner->methods.contains(frame.method) &&
          frame.owner.find("Lambda") == std::string::npos);
}

void restore_frame(const MappingFile& mapping, StackFrame& frame) {
  const ClassEntry* owner = mapping.find(frame.owner);
  if (owner == nullptr) return;
  Interner names;
  const bytecode::mapping::OriginalLines lines(mapping, names.intern(frame.owner), names.intern(frame.method));
  const std::string_view path = owner->original_name.substr(0, owner->original_name.find('$'));
  const std::string_view file = mapping.source_file_of(owner->original_name);
  frame = {.owner = std::string(owner->original_name),
           .method = std::string(original_method(*owner, frame)),
           .file = file.empty() ? std::string(path.substr(path.rfind('.') + 1)) + ".java" : std::string(file),
           .line = static_cast<int>(lines.of(static_cast<std::uint32_t>(frame.line)))};
}

}  // namespace

void retrace(StackTrace& trace, const std::filesystem::path& mapping_file) {
  // Loading the app has held the file to its limit.
  const MappingFile mapping(read_text(mapping_file, std::numeric_limits<std::int32_t>::max()));
  for (Causes& causes : trace.exceptions) {
    const auto has_shrunk_frame = [&](const Throwable& thrown) {
      return std::ranges::any_of(thrown.frames, [&](const StackFrame& frame) { return is_shrunk(mapping, frame); });
    };
    if (std::ranges::none_of(causes, has_shrunk_frame)) continue;
    for (Throwable& thrown : causes) {
      if (const ClassEntry* type = mapping.find(thrown.type)) thrown.type = type->original_name;
      for (StackFrame& frame : thrown.frames) restore_frame(mapping, frame);
      // The members that the runtime names in it are shrunk too.
      if (thrown.message.starts_with("Attempt to ")) thrown.message.clear();
    }
  }
}

}  // namespace hindsight::workspace
