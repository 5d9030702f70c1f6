#include "bytecode/source_map.h"

#include <algorithm>

#include "bytecode/text_cursor.h"

namespace hindsight::bytecode {
namespace {

/// With dots, and without the names of the classes inside it.
std::string outermost_class(std::string_view name) {
  std::string outermost(name.substr(0, name.find('$')));
  std::ranges::replace(outermost, '/', '.');
  return outermost;
}

}  // namespace

SourceMap::SourceMap(std::string_view text, std::string_view class_name) {
  if (class_name.find("$$inlined$") != std::string_view::npos) read_callers_lines(text, class_name);
  TextCursor lines(text);
  if (!lines.until("*S KotlinDebug") || !lines.until("\n*L")) return;
  inlined_ = read_lines(lines.rest());
}

std::vector<SourceMap::InlinedLines> SourceMap::read_lines(std::string_view section, std::uint32_t file) {
  std::vector<InlinedLines> found;
  for (TextCursor lines(section); !lines.at_end();) {
    // call_site[#file][,count]:first[,count]. Older compilers write the first count, and newer ones the second.
    TextCursor entry(lines.line());
    if (entry.skip("*")) break;
    const auto call_site = entry.number();
    const bool is_wanted = entry.number_after("#") == file || file == 0;
    const std::uint64_t repeats = entry.number_after(",").value_or(1);
    const auto first = entry.number_after(":");
    if (call_site && first && is_wanted)
      found.push_back({*first, repeats * entry.number_after(",").value_or(1), *call_site});
  }
  std::ranges::sort(found, {}, &InlinedLines::first);
  return found;
}

void SourceMap::read_callers_lines(std::string_view text, std::string_view class_name) {
  TextCursor lines(text);
  const std::optional<std::string_view> listed = lines.until("\n*L");
  // Each file is "+ number name", with its class on the next line. The first is that of the inline function.
  for (TextCursor files(listed.value_or("")); files.until("\n+ ");) {
    const std::uint32_t number = files.number().value_or(0);
    const std::string_view name = files.line();
    if (outermost_class(TextCursor(files.rest()).line()) != outermost_class(class_name)) continue;
    if (number > 1) callers_lines_ = read_lines(lines.rest(), number);
    if (!callers_lines_.empty()) callers_file_ = name.substr(name.find_last_of("/\\") + 1);
    return;
  }
}

std::uint32_t SourceMap::call_site_line(std::uint32_t line) const {
  const auto nearest_before = [&](const std::vector<InlinedLines>& all) {
    const auto after = std::ranges::upper_bound(all, line, {}, &InlinedLines::first);
    return after == all.begin() ? nullptr : &*std::prev(after);
  };
  if (!callers_lines_.empty()) {
    const InlinedLines* lambda = nearest_before(callers_lines_);
    if (lambda == nullptr) return callers_lines_.front().call_site;
    // What the lambda's last line has inlined follows that line.
    return lambda->call_site + std::min<std::uint64_t>(line - lambda->first, lambda->count - 1);
  }
  const InlinedLines* nearest = nearest_before(inlined_);
  return nearest != nullptr && line - nearest->first < nearest->count ? nearest->call_site : line;
}

}  // namespace hindsight::bytecode
