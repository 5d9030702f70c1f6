#include "bytecode/mapping/mapping_file.h"

#include <utility>

#include <fmt/format.h>

#include "bytecode/text_cursor.h"
#include "support/error.h"
#include "support/text.h"

namespace hindsight::bytecode::mapping {
namespace {

/// The string that follows `key` in the one-line JSON object of a comment.
std::optional<std::string_view> json_string(std::string_view comment, std::string_view quoted_key) {
  TextCursor cursor(comment);
  return cursor.until(quoted_key) && cursor.until("\"") ? cursor.until("\"") : std::nullopt;
}

/// `first` or `first:last`.
std::optional<LineRange> read_line_range(TextCursor& cursor) {
  const auto first = cursor.number();
  if (!first) return std::nullopt;
  return LineRange{*first, cursor.number_after(":").value_or(*first)};
}

/// Most mappings are too large to decode for nothing.
std::string as_plain_text(std::string bytes) {
  const bool is_plain = bytes.find('\r') == std::string::npos && bytes.find('\0') == std::string::npos;
  return is_plain ? std::move(bytes) : decode_text(bytes);
}

}  // namespace

class MappingFile::Parser {
 public:
  explicit Parser(MappingFile& file) : file_(file) {}

  void run() {
    TextCursor lines(file_.text_);
    lines.skip("\xef\xbb\xbf");
    for (std::size_t number = 1; !lines.at_end(); ++number) {
      if (!read_line(lines.line())) {
        throw InputError(fmt::format("line {} is not a class or member of an R8 or ProGuard mapping", number));
      }
    }
  }

 private:
  bool read_line(std::string_view line) {
    if (line.empty() || line.starts_with('#')) {
      read_comment(line);
      return true;
    }
    TextCursor cursor(line);
    const auto original = cursor.until(" -> ");
    if (!original) return false;
    if (!line.ends_with(':')) return class_ != nullptr && read_member(TextCursor(*original), cursor.rest());
    class_ = &file_.classes_[*cursor.until(":")];
    class_->original_name = *original;
    member_ = nullptr;
    return true;
  }

  void read_comment(std::string_view comment) {
    if (TextCursor cursor(comment); cursor.skip("# pg_map_id: ")) file_.id_ = cursor.rest();
    if (const auto name = json_string(comment, "\"fileName\""); name && class_ != nullptr) {
      file_.source_files_[class_->original_name] = *name;
    }
    if (const auto descriptor = json_string(comment, "\"signature\""); descriptor && member_ != nullptr) {
      member_->shrunk_descriptor = *descriptor;
    }
    // `"positions":{"1":4,"2":5}` gives, for each line of the outline, a shrunk line of this method.
    if (TextCursor cursor(comment);
        member_ != nullptr && cursor.until("\"positions\"") && cursor.until("{") && cursor.until(":")) {
      cursor.skip(" ");
      member_->outlined_line = cursor.number();
    }
  }

  /// `[first:last:]type [owner.]name[(parameters)[:first[:last]]]`
  bool read_member(TextCursor cursor, std::string_view shrunk_name) {
    const std::optional<LineRange> shrunk_lines = read_line_range(cursor);
    cursor.skip(":");
    const auto type = cursor.until(" ");
    const auto method_name = cursor.until("(");
    const auto parameters = method_name ? cursor.until(")") : "";
    if (!type || !parameters) return false;
    const std::string_view name = method_name.value_or(cursor.rest());
    const std::size_t simple_start = name.rfind('.') + 1;
    const OriginalMember member{name.substr(0, simple_start == 0 ? 0 : simple_start - 1), name.substr(simple_start),
                                *type, *parameters, cursor.skip(":") ? read_line_range(cursor) : std::nullopt};

    std::vector<MemberEntry>& entries = (method_name ? class_->methods : class_->fields)[shrunk_name];
    const bool is_caller_of_last = !entries.empty() && member_ == &entries.back() && shrunk_lines &&
                                   member_->shrunk_lines == shrunk_lines && member_->frames.back().lines;
    if (!is_caller_of_last) member_ = &entries.emplace_back(MemberEntry{shrunk_lines});
    member_->frames.push_back(member);
    return true;
  }

  MappingFile& file_;
  ClassEntry* class_ = nullptr;
  MemberEntry* member_ = nullptr;
};

MappingFile::MappingFile(std::string text) : text_(as_plain_text(std::move(text))) { Parser(*this).run(); }

const ClassEntry* MappingFile::find(std::string_view shrunk_name) const {
  const auto found = classes_.find(shrunk_name);
  return found == classes_.end() ? nullptr : &found->second;
}

std::string_view MappingFile::source_file_of(std::string_view original_name) const {
  const auto found = source_files_.find(original_name);
  return found == source_files_.end() ? std::string_view() : found->second;
}

}  // namespace hindsight::bytecode::mapping
