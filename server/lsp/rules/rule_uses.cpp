#include "lsp/rules/rule_uses.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/explanation.h"
#include "lsp/markdown.h"
#include "lsp/wording.h"
#include "report/wording.h"
#include "workspace/live/maps.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kMostInstantiations = 4;

std::string conjunction_row(std::string_view label, const std::vector<std::string>& conjuncts) {
  return fmt::format(
      "{:<20}{}\n", label,
      conjuncts.empty() ? "true" : fmt::to_string(fmt::join(conjuncts, fmt::format("\n{:>20}", "and "))));
}

std::string instantiation_markdown(const engine::Instantiation& each) {
  return fmt::format(
      "At {}, {}:\n\n{}", markdown::code(each.message), markdown::code(report::short_place(each.location)),
      markdown::block(report::printable_lines(conjunction_row("the rule demands", {each.formula}) +
                                              conjunction_row("before quotienting", each.before_quotienting) +
                                              conjunction_row("after quotienting", each.after_quotienting))));
}

std::string instantiations_markdown(const std::vector<FoundResult>& proofs, const std::string& rule) {
  std::vector<std::string> shown;
  live::MapFinder maps(live::MapFinder::kInstant, {});
  for (const FoundResult& found : proofs) {
    if (shown.size() == kMostInstantiations) break;
    const live::Snapshot& snapshot = *found.publication->view->snapshot;
    const auto map = maps.find(*found.result, snapshot);
    const auto name = map ? live::name_in_map(*map, *snapshot.rules, rule) : std::nullopt;
    if (!name) continue;
    for (const engine::Instantiation& each :
         engine::explain_rule(*map->proof, *name, kMostInstantiations - shown.size())) {
      std::string text = instantiation_markdown(each);
      if (std::ranges::count(shown, text) == 0) shown.push_back(std::move(text));
    }
  }
  if (shown.empty()) return "";
  return fmt::format(
      "**Instantiations.** The proof works backwards: quotienting turns what must hold just after a "
      "message into what must hold just before it.\n\n{}",
      fmt::join(shown, ""));
}

}  // namespace

std::vector<FoundResult> find_proofs_using(const Request& request, const std::vector<std::string>& rules) {
  std::vector<FoundResult> proofs;
  for (const auto& folder : request.folders) {
    const auto publication = folder->publication();
    if (request.view && publication->view->configuration->root != request.view->configuration->root) continue;
    for (const ShownResult& result : publication->results) {
      if (result.is(engine::Verdict::Refuted) &&
          std::ranges::find_first_of(rules, result.outcome().rules) != rules.end()) {
        proofs.push_back({folder, publication, &result});
      }
    }
  }
  return proofs;
}

std::vector<std::string> names_of(const std::vector<const spec::Definition*>& rules) {
  std::vector<std::string> names;
  names.reserve(rules.size());
  for (const spec::Definition* each : rules) names.push_back(each->rule.name);
  return names;
}

std::string count_proofs(const std::vector<FoundResult>& proofs) {
  const bool stale =
      std::ranges::any_of(proofs, [](const FoundResult& each) { return each->state == live::Entry::State::Stale; });
  return "used by " + report::counted(proofs.size(), "proof") + (stale ? " (stale)" : "");
}

std::string proofs_markdown(const std::vector<FoundResult>& proofs, const std::string& rule, std::size_t most_listed) {
  std::string text = "**U" + count_proofs(proofs).substr(1) + (proofs.empty() ? ".**\n" : ":**\n\n");
  for (const FoundResult& found : proofs | std::views::take(most_listed)) {
    text += fmt::format("- {}: {}\n", link_to(found->place, name_place(found->place, found->assertion->location)),
                        markdown::text(found->outcome().message));
  }
  if (proofs.size() > most_listed) text += fmt::format("- and {} more\n", proofs.size() - most_listed);
  return text + "\n" + instantiations_markdown(proofs, rule);
}

}  // namespace hindsight::lsp
