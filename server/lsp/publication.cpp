#include "lsp/publication.h"

#include "engine/ranking/rank.h"
#include "workspace/suppression.h"

namespace hindsight::lsp {
namespace {

std::optional<std::string> suppression_of(const ShownResult& result, const workspace::Configuration& configuration) {
  if (!result.finding || result.is(engine::Verdict::Refuted)) return std::nullopt;
  if (auto reason = workspace::table_suppression(configuration, *result.assertion)) return reason;
  if (!result.place.is_found) return std::nullopt;
  const int line = static_cast<int>(result.place.range.start.line) + 1;
  return workspace::comment_suppression(result.place.text->content, line, result.assertion->check);
}

/// As in reports, accepted alarms come last.
void rank_alarms(std::vector<ShownResult>& results) {
  std::size_t rank = 0;
  for (const bool accepted : {false, true}) {
    std::vector<ShownResult*> ranked;
    std::vector<engine::Alarm> alarms;
    for (ShownResult& result : results) {
      if (!result.is(engine::Verdict::Alarm) || result.suppression.has_value() != accepted) continue;
      ranked.push_back(&result);
      alarms.push_back({result.assertion, &result.outcome()});
    }
    for (const std::vector<std::size_t>& cause : engine::rank_by_cause(alarms)) {
      ++rank;
      for (const std::size_t index : cause) ranked[index]->rank = rank;
      ranked[cause.front()]->leads_cause = true;
    }
  }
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
  rank_alarms(results);
  return results;
}

}  // namespace hindsight::lsp
