#include "lsp/wording.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lsp/markdown.h"
#include "report/story.h"
#include "report/wording.h"

namespace hindsight::lsp {
namespace {

/// One long line does not push all the places out of sight.
constexpr std::size_t kWidestAlignedStep = 72;

std::string name_location(const model::Location& location, const Places& places) {
  return name_place(places.locate(location), location);
}

}  // namespace

std::string name_place(const Place& place, const model::Location& location) {
  model::Location moved = location;
  if (!place.listing) moved.line = static_cast<int>(place.range.start.line) + 1;
  return report::short_place(moved);
}

std::string link_to(const Place& place, const std::string& label) {
  return markdown::link(label, to_uri(to_path(place.uri)), place.range.start.line);
}

const char* name_verdict(const ShownResult& result) {
  if (result.assertion->asks_reach() && result.is(engine::Verdict::Alarm)) return "reached";
  if (result.assertion->asks_reach() && result.outcome().unreachable) return "unreachable";
  return report::name_of(result.outcome().verdict);
}

std::string verdict_in_words(const ShownResult& result) {
  const engine::Outcome& outcome = result.outcome();
  switch (outcome.verdict) {
    case engine::Verdict::Alarm:
      if (outcome.is_at_least(engine::Likelihood::Likely)) return outcome.message;
      return fmt::format("{} ({})", outcome.message, report::explain_likelihood(outcome));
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
  if (result.state == live::Entry::State::Stale)
    phrases.push_back("stale: " + (view.problem ? view.problem->message : "from before the latest change"));
  if (result.place.source_newer) phrases.emplace_back("the source is newer than the app");
  for (const live::RuleFile& file : *view.rule_files) {
    if (file.standing != live::RuleFile::Standing::Broken) continue;
    phrases.push_back(fmt::format("{} has errors, so its last good rules are in force",
                                  std::filesystem::path(file.source.file).filename().string()));
  }
  if (result.suppression) phrases.push_back("suppressed: " + *result.suppression);
  return phrases;
}

std::string describe_fix(const engine::Fix& fix, const Places& places) {
  return fmt::format("{} ({})", report::explain_fix(fix), name_location(fix.location, places));
}

std::vector<WitnessLine> witness_lines(const engine::Outcome& outcome) {
  std::vector<WitnessLine> lines;
  std::size_t number = 0;
  for (const report::Scene& scene : report::tell(outcome.witness)) {
    const bool is_inherited = scene.callback != nullptr && !scene.resumes && scene.callback->inherited;
    lines.push_back({fmt::format("{}. {}{}{}", ++number, scene.prefix(), scene.title(),
                                 is_inherited ? " (the app has no code for it)" : ""),
                     scene.location()});
    for (const report::Deed& deed : scene.deeds)
      lines.push_back({"   " + scene.indentation() + deed.text, deed.location});
  }
  return lines;
}

std::vector<WitnessNote> witness_notes(const engine::Outcome& outcome) {
  std::vector<WitnessNote> notes;
  for (const engine::Listener& listener : outcome.witness.listeners)
    notes.push_back({fmt::format("`{}` is {}", listener.object, listener.role), listener.location});
  for (std::string& exemption : report::exemptions(outcome.witness)) notes.push_back({std::move(exemption)});
  for (const engine::Note& guard : outcome.weak_guards) notes.push_back({guard.text, guard.location});
  if (outcome.hidden_by) notes.push_back({"an earlier line crashes first", outcome.hidden_by});
  return notes;
}

std::string witness_text(const engine::Outcome& outcome, const Places& places) {
  std::string text;
  const auto add = [&](std::string_view line) { text += line.empty() ? "" : report::printable(line) + '\n'; };
  add(report::explain_reproduction(outcome.witness));
  const std::vector<WitnessLine> lines = witness_lines(outcome);
  std::size_t width = 0;
  for (const WitnessLine& line : lines) {
    if (const std::size_t own = count_characters(line.text); own <= kWidestAlignedStep) width = std::max(width, own);
  }
  for (const WitnessLine& line : lines)
    add(fmt::format("{:<{}}  {}", line.text, width, name_location(line.location, places)));
  if (!outcome.replayed) add(report::kNotReplayed);
  for (const auto& [note, location] : witness_notes(outcome))
    add(fmt::format("note: {}{}", note, location ? " at " + name_location(*location, places) : ""));
  if (outcome.fix) add(describe_fix(*outcome.fix, places));
  return text;
}

}  // namespace hindsight::lsp
