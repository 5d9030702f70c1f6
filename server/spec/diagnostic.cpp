#include "spec/diagnostic.h"

#include <algorithm>

#include "support/spelling.h"

namespace hindsight::spec {

Diagnostic& Diagnostic::offer(const std::string& text) {
  fixes.push_back({"Change to `" + text + "`", {{range, text}}});
  return *this;
}

void Diagnostic::offer_temporal_operators() {
  const Range front{range.begin, range.begin};
  fixes = {{"Insert `once`", {{front, "once "}}}, {"Insert `never`", {{front, "never "}}}};
}

Diagnostic& Diagnostic::suggest(const std::string& written, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongestName = 100;
  std::vector<std::string_view> views(candidates.begin(), candidates.end());
  std::erase_if(views, [&](std::string_view each) { return std::max(each.size(), written.size()) > kLongestName; });
  const std::string meant(nearest(written, views).value_or(written));
  if (meant == written) return *this;
  message += "; did you mean `" + meant + "`?";
  return offer(meant);
}

std::string apply_edits(const std::string& text, std::vector<Edit> edits) {
  std::ranges::stable_sort(edits, {}, &Edit::range);
  std::string edited;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    edited.append(text, copied, edit.range.begin - copied).append(edit.text);
    copied = edit.range.end;
  }
  return edited.append(text, copied);
}

}  // namespace hindsight::spec
