#include "lsp/publication.h"

#include <algorithm>

#include <fmt/format.h>

#include "report/story.h"
#include "report/wording.h"
#include "workspace/suppression.h"

namespace hindsight::lsp {
namespace {

std::optional<std::string> suppression_of(const ShownResult& result, const workspace::Configuration& configuration) {
  if (!result.finding || result.is(engine::Verdict::Refuted)) return std::nullopt;
  for (const workspace::Suppression& suppression : configuration.suppressions) {
    if (matches(suppression, *result.assertion)) return suppression.reason;
  }
  if (result.place.listing) return std::nullopt;
  const int line = static_cast<int>(result.place.range.start.line) + 1;
  return workspace::comment_suppression(result.place.text->content, line, result.assertion->check);
}

}  // namespace

std::vector<ShownResult> show_results(const live::View& view, const Places& places, const std::string& prefix) {
  std::vector<ShownResult> results;
  for (const live::Entry& entry : view.entries) {
    const model::Assertion& assertion = *entry.assertion;
    ShownResult& result = results.emplace_back(
        ShownResult{entry, prefix + assertion.fingerprint, places.locate(assertion.location, assertion.subject)});
    result.suppression = suppression_of(result, *view.configuration);
  }
  return results;
}

std::string verdict_in_words(const ShownResult& result) {
  const engine::Outcome& outcome = result.outcome();
  switch (outcome.verdict) {
    case engine::Verdict::Alarm: return outcome.message;
    case engine::Verdict::Unknown: return fmt::format("{} ({})", outcome.message, report::explain_unknown(outcome));
    case engine::Verdict::Refuted: break;
  }
  std::string claim = outcome.unreachable ? std::string(report::kUnreachable) : outcome.message;
  if (outcome.rules.empty()) return claim;
  return fmt::format("{} (by {} `{}`)", claim, outcome.rules.size() == 1 ? "the rule" : "the rules",
                     fmt::join(outcome.rules, "`, `"));
}

std::vector<std::string> caveats(const ShownResult& result, const live::View& view) {
  std::vector<std::string> phrases;
  if (result.state == live::Entry::State::Stale) phrases.emplace_back("stale: from before the latest change");
  if (result.place.source_newer) phrases.emplace_back("the source is newer than the app");
  for (const live::RuleFile& file : *view.rule_files) {
    if (file.standing != live::RuleFile::Standing::Broken) continue;
    phrases.push_back(fmt::format("{} has errors, so its last good rules are in force",
                                  std::filesystem::path(file.source.file).filename().string()));
  }
  if (result.suppression) phrases.push_back("suppressed: " + *result.suppression);
  return phrases;
}

std::vector<WitnessLine> witness_lines(const ShownResult& result) {
  std::vector<WitnessLine> lines;
  std::size_t number = 0;
  for (const report::Scene& scene : report::tell(result.outcome().witness)) {
    lines.push_back({fmt::format("{}. {}{}", ++number, scene.prefix(), scene.title()), scene.location()});
    for (const report::Deed& deed : scene.deeds)
      lines.push_back({"   " + scene.indentation() + deed.text, deed.location});
  }
  return lines;
}

std::string witness_text(const ShownResult& result) {
  const std::vector<WitnessLine> lines = witness_lines(result);
  std::size_t width = 0;
  for (const WitnessLine& line : lines) width = std::max(width, count_characters(line.text));
  std::string text;
  for (const WitnessLine& line : lines) {
    text += report::printable(fmt::format("{:<{}}  {}", line.text, width, report::short_place(line.location))) + '\n';
  }
  return text;
}

}  // namespace hindsight::lsp
