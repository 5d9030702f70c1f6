#pragma once

// The parts of the HTML report. Text becomes markup only through `escape` and `prose`.

#include <string>
#include <string_view>

#include "engine/outcome.h"

namespace hindsight::report {

/// Safe as the content of an element or of an attribute in double quotes.
std::string escape(std::string_view text);

/// The same as content, with what stands between backticks set as code.
std::string prose(std::string_view text);

/// A lane for the framework and for each object that gets a callback; a box for each callback, with its deeds.
/// A nested callback is indented, and where there are several threads, each lane names its own.
std::string sequence_diagram(const engine::Witness& witness, std::string_view failure);

std::string_view style_sheet();

}  // namespace hindsight::report
