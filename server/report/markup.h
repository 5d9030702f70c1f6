#pragma once

// The parts of the HTML report. Text becomes markup only through `escape` and `prose`.

#include <cstddef>
#include <string>
#include <string_view>

#include "report/report.h"

namespace hindsight::report {

/// Safe as the content of an element or of an attribute in double quotes.
std::string escape(std::string_view text);

/// The same as content, with what stands between backticks set as code.
std::string prose(std::string_view text);

/// A lane for the framework and for each object that gets a callback; a box for each callback, with its deeds.
/// A nested callback is indented, and where there are several threads, each lane names its own. Where the lanes
/// do not fit, the style sheet shows the same cells as a list.
std::string sequence_diagram(const engine::Witness& witness, std::string_view failure);

/// The likelihood of an alarm, or else `alarm`, `unknown`, `unreachable`, `accepted` or `refuted`.
std::string_view kind_of(const Entry& entry);

struct RowStyle {
  /// 0 for none.
  std::size_t rank = 0;
  /// How many alarms with the same cause follow it.
  std::size_t others = 0;
  bool is_open = false;
};

std::string result_row(const Report& report, const Entry& entry, const RowStyle& style);

std::string_view style_sheet();

struct PageScript {
  /// Of the text, for the page's security policy, under which no other script runs. A test computes it.
  std::string_view hash;
  std::string_view text;
};

/// Filters, search, and links that open what they lead to.
PageScript page_script();

}  // namespace hindsight::report
