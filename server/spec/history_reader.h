#pragma once

// Reads a history as `logic::to_text` prints it, or the numbered steps of a text report. docs/replay.md has the format.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic/history.h"
#include "spec/catalog.h"
#include "spec/diagnostic.h"

namespace hindsight::spec {

struct WrittenHistory {
  logic::History history;
  /// Where each message stands in the text.
  std::vector<Range> places;
  /// The last message is a call that throws this, and does not return.
  std::optional<std::string> thrown_type;
  /// They name no file. If there are any, the history is incomplete.
  std::vector<Diagnostic> errors;
};

/// What names mean in the rule file that holds a history. Each gives nothing for a name that the file does not know.
struct FileNames {
  std::function<std::optional<std::string>(const std::string&)> type;
  std::function<std::optional<logic::Argument>(const std::string&)> constant;
};

/// `text` is decoded. The catalog completes the objects' types. With `names` it is an example, in which an unknown type
/// and text after a message are errors.
WrittenHistory read_history(std::string_view text, const Catalog& catalog = Catalog(),
                            const FileNames* names = nullptr);

/// The width of the white space at the start of a line, which says how messages nest.
std::size_t indentation_width(std::string_view line);

}  // namespace hindsight::spec
