#include "lsp/code/hover.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "lsp/code/proof_text.h"
#include "lsp/markdown.h"
#include "lsp/wording.h"
#include "report/wording.h"
#include "workspace/live/maps.h"
#include "workspace/live/rebuild/basis.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kDisjunctsInHover = 6;
/// A line in a lifecycle callback can be covered by the maps of hundreds of assertions elsewhere.
constexpr std::size_t kOtherMapsInHover = 3;

/// Null for a stale result, whose lines may be those of another build.
std::shared_ptr<const engine::Proof> current_map(const ShownResult& result, const Publication& publication,
                                                 live::MapFinder& maps) {
  if (result.state != live::Entry::State::Current) return nullptr;
  const auto map = maps.find(result, *publication.view->snapshot);
  return map ? map->proof : nullptr;
}

/// Puts disjuncts into words, and each only once in a hover.
class DisjunctWriter {
 public:
  std::string at(const engine::Proof& map, const CompiledLine& line) {
    return first_new(engine::explain_line(map, line.file, line.line, kDisjunctsInHover + 1));
  }

  std::string between_callbacks(const engine::Proof& map) {
    std::vector<engine::Disjunct> disjuncts;
    for (engine::ProofState& state : engine::explain_states(map, kDisjunctsInHover + 1)) {
      disjuncts.push_back(std::move(state.disjunct));
    }
    return first_new(std::move(disjuncts));
  }

 private:
  /// Give it one more than it shows, so that it can tell when there are others.
  std::string first_new(std::vector<engine::Disjunct> disjuncts) {
    const bool has_more = disjuncts.size() > kDisjunctsInHover;
    if (has_more) disjuncts.pop_back();
    std::erase_if(disjuncts, [&](const engine::Disjunct& one) {
      return !shown_.insert({one.messages, one.heap, one.formula}).second;
    });
    if (disjuncts.empty()) return "";
    // A hover shows few lines before it scrolls, and the formula is what the reader came for.
    std::ranges::stable_partition(disjuncts, [](const engine::Disjunct& one) { return !one.formula.empty(); });
    return disjuncts_markdown(disjuncts) + (has_more ? "or others\n\n" : "");
  }

  std::set<std::array<std::vector<std::string>, 3>> shown_;
};

std::string own_section(const FoundResult& found, live::MapFinder& maps, DisjunctWriter& writer) {
  std::string text = verdict_markdown(found);
  if (found->is(engine::Verdict::Alarm))
    text += markdown::block(witness_text(found->outcome(), *found.publication->places));
  if (const auto off = workspace::disabled_rules_warning(found.publication->view->disabled_rules))
    text += markdown::text("In hindsight.toml, " + *off + ".") + "\n\n";
  const auto map = current_map(*found.result, *found.publication, maps);
  if (!map) return text;
  if (const std::string states = writer.between_callbacks(*map); !states.empty()) {
    return text +
           (found->is(engine::Verdict::Refuted)
                ? "It would fail from these states between callbacks, which no history reaches:\n\n"
                : "It might fail from these states between callbacks:\n\n") +
           states;
  }
  const model::Location& location = found->assertion->location;
  const std::string states = writer.at(*map, {location.file, location.line});
  return states.empty() ? text : text + "Just before this line:\n\n" + states;
}

void add_covering_maps(const Publication& publication, const CompiledLine& line, live::MapFinder& maps,
                       DisjunctWriter& writer, std::vector<std::string>& sections) {
  std::vector<const ShownResult*> others;
  for (const ShownResult& result : publication.results) {
    const model::Location& location = result.assertion->location;
    if (result.state == live::Entry::State::Current && (location.file != line.file || location.line != line.line) &&
        live::may_cover(*result.finding->search, line.file, line.line, *publication.view->snapshot)) {
      others.push_back(&result);
    }
  }
  std::ranges::stable_partition(others,
                                [&](const auto* result) { return result->assertion->location.file == line.file; });
  std::size_t shown = 0;
  for (const ShownResult* result : others) {
    const auto map = current_map(*result, publication, maps);
    const std::string disjuncts = map ? writer.at(*map, line) : "";
    if (disjuncts.empty()) continue;
    sections.push_back(
        fmt::format("States just before this line from which {} at {} (**{}**) might go on to fail:\n\n{}",
                    markdown::code(result->assertion->subject),
                    link_to(result->place, name_place(result->place, result->assertion->location)),
                    report::name_of(result->outcome().verdict), disjuncts));
    if (++shown == kOtherMapsInHover) return;
  }
}

}  // namespace

std::string code_hover_markdown(const Request& request, std::size_t line) {
  live::MapFinder maps(live::MapFinder::kInstant, request.cancellation);
  DisjunctWriter writer;
  std::vector<std::string> sections;
  for (const FoundResult& found : find_results_in(request, request.document->path)) {
    if (found->place.range.start.line == line) sections.push_back(own_section(found, maps, writer));
  }
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    if (const auto compiled = publication->places->compiled_line(request.document->path, line)) {
      add_covering_maps(*publication, *compiled, maps, writer, sections);
    }
  }
  std::string text;
  for (const std::string& section : sections) text += (text.empty() ? "" : "---\n\n") + section;
  return text;
}

}  // namespace hindsight::lsp
