#pragma once

// The `mapping.txt` of R8 and ProGuard. "Shrunk" names and lines are those in the app, "original" ones the source's.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace hindsight::bytecode::mapping {

struct LineRange {
  std::uint32_t first = 0;
  std::uint32_t last = 0;

  friend bool operator==(LineRange, LineRange) = default;
};

/// An original field, or an original method with some of its lines.
struct OriginalMember {
  /// Empty unless the member was moved or inlined from another class.
  std::string_view owner;
  std::string_view name;
  /// The type of a field, or the result of a method.
  std::string_view type;
  /// Separated by commas.
  std::string_view parameters;
  /// None where the lines are unchanged.
  std::optional<LineRange> lines;
};

/// What a shrunk field, or a stretch of a shrunk method, was.
struct MemberEntry {
  std::optional<LineRange> shrunk_lines;
  /// The innermost inlined method first, and the member itself last.
  std::vector<OriginalMember> frames;
  /// The descriptor in the app, if R8 changed more than the names in it.
  std::string_view shrunk_descriptor;
  /// For a call to code that R8 moved out into an outline: the shrunk line that stands for the start of that code.
  std::optional<std::uint32_t> outlined_line;
};

struct ClassEntry {
  using Members = std::unordered_map<std::string_view, std::vector<MemberEntry>>;

  std::string_view original_name;
  /// By shrunk name.
  Members fields;
  Members methods;
};

/// It cannot move, since all its views point into its text.
class MappingFile {
 public:
  /// Throws `InputError` with the line at fault.
  explicit MappingFile(std::string text);
  MappingFile(const MappingFile&) = delete;
  MappingFile& operator=(const MappingFile&) = delete;

  /// By shrunk name.
  const std::unordered_map<std::string_view, ClassEntry>& classes() const { return classes_; }
  /// Null if the class is not listed.
  const ClassEntry* find(std::string_view shrunk_name) const;
  /// Empty if the mapping does not say.
  std::string_view source_file_of(std::string_view original_name) const;
  /// What R8 also writes into the DEX files of the same build. Empty if there is none.
  std::string_view id() const { return id_; }

 private:
  class Parser;

  std::string text_;
  std::unordered_map<std::string_view, ClassEntry> classes_;
  std::unordered_map<std::string_view, std::string_view> source_files_;
  std::string_view id_;
};

}  // namespace hindsight::bytecode::mapping
