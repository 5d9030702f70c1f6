#include "lsp/code/proof_text.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/printing.h"
#include "lsp/markdown.h"
#include "lsp/wording.h"
#include "report/wording.h"
#include "workspace/live/maps.h"
#include "workspace/live/rules.h"

namespace hindsight::lsp {
namespace {

constexpr std::size_t kStatesOnAPage = 200;

/// The first part after `label`, and each further one below it after `joint`.
std::string labelled(std::string_view label, const std::vector<std::string>& parts, std::string_view joint,
                     std::string_view if_empty) {
  std::string text = fmt::format("{:<9}{}\n", label, parts.empty() ? if_empty : report::printable(parts.front()));
  for (std::size_t part = 1; part < parts.size(); ++part) {
    text += fmt::format("{:>8} {}\n", joint, report::printable(parts[part]));
  }
  return text;
}

/// The disjuncts differ only in their formulas.
std::string disjunct_block(const std::vector<engine::Disjunct>& alike) {
  std::string text = labelled("history", alike.front().messages, "then", "(no more messages)") +
                     labelled("heap", alike.front().heap, "and", "true");
  for (const engine::Disjunct& one : alike)
    text += labelled(&one == &alike.front() ? "formula" : "or", one.formula, "and", "true");
  return markdown::block(text);
}

std::string states_markdown(const engine::Proof& proof) {
  std::string text =
      "## The invariant\n\nFrom these states between callbacks the line might go on to fail. The app starts in none of "
      "them, and no callback leads into one from outside them.\n\n";
  const auto states = engine::explain_states(proof, kStatesOnAPage + 1);
  for (std::size_t index = 0; index < std::min(states.size(), kStatesOnAPage); ++index) {
    const engine::ProofState& state = states[index];
    text += fmt::format("**State {}**: {} leads to {}{}.\n\n", index + 1, markdown::code(state.callback),
                        state.next ? fmt::format("state {}", *state.next + 1) : "the failure",
                        state.covered_by ? fmt::format("; state {} covers it", *state.covered_by + 1) : "");
    text += disjunct_block({state.disjunct});
  }
  if (states.size() > kStatesOnAPage) text += fmt::format("Only the first {} states are shown.\n\n", kStatesOnAPage);
  return text;
}

}  // namespace

std::string verdict_markdown(const FoundResult& found) {
  const std::string check = markdown::code(found->assertion->check);
  if (!found->finding) return fmt::format("**running**: {} {}\n\n", markdown::code(found->assertion->subject), check);
  std::string text = fmt::format("**{}**: {} {}\n\n", name_verdict(*found.result),
                                 markdown::text(verdict_in_words(*found.result)), check);
  for (const std::string& caveat : caveats(*found.result, *found.publication->view)) {
    text += fmt::format("*{}*\n\n", markdown::text(caveat));
  }
  if (found->outcome().assumes.empty()) return text;
  text += "This proof assumes:\n\n";
  for (const std::string& assumption : found->outcome().assumes) text += "- " + markdown::text(assumption) + "\n";
  return text + "\n";
}

std::string disjuncts_markdown(const std::vector<engine::Disjunct>& disjuncts) {
  std::vector<std::vector<engine::Disjunct>> groups;
  for (const engine::Disjunct& disjunct : disjuncts) {
    const auto group = std::ranges::find_if(groups, [&](const auto& alike) {
      return alike.front().messages == disjunct.messages && alike.front().heap == disjunct.heap;
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(disjunct);
  }
  std::string text;
  for (const auto& alike : groups) text += (text.empty() ? "" : "or\n\n") + disjunct_block(alike);
  return text;
}

std::string explanation_markdown(const FoundResult& found, const std::stop_token& cancellation) {
  std::string text = fmt::format("# {}\n\n{}", markdown::code(name_place(found->place, found->assertion->location)),
                                 verdict_markdown(found));
  if (found->is(engine::Verdict::Alarm))
    text += "## The witness\n\n" + markdown::block(witness_text(found->outcome(), *found.publication->places));
  const auto rules = rules_of(found);
  if (!rules.empty()) text += "## The rules\n\n";
  for (const logic::Rule* rule : rules) {
    text += fmt::format("{} {}\n\n{}", markdown::code(rule->name), markdown::text(rule->documentation),
                        markdown::block(rule_text(*rule), "cbcftl"));
  }
  if (!found->is(engine::Verdict::Refuted)) return text;
  if (const auto proof = proof_of(found, cancellation)) text += states_markdown(*proof);
  return text + markdown::text(report::kAssumptions) + "\n";
}

std::shared_ptr<const engine::Proof> proof_of(const FoundResult& found, const std::stop_token& cancellation) {
  const live::Snapshot& snapshot = *found.publication->view->snapshot;
  const live::Search& search = *found->finding->search;
  live::MapFinder maps(2 * std::max(snapshot.timeout, search.budget), cancellation);
  const auto map = maps.find(*found.result, snapshot);
  return map ? map->proof : nullptr;
}

std::string rule_text(const logic::Rule& rule) {
  return fmt::format("{}{} => {}", logic::to_text(rule.target, rule),
                     rule.thrown_type ? fmt::format(" throws {}", logic::simple_name(*rule.thrown_type)) : "",
                     logic::to_text(rule.formula, rule));
}

std::vector<const logic::Rule*> rules_of(const FoundResult& found) {
  std::vector<const logic::Rule*> rules;
  if (!found->finding) return rules;
  const live::Rules& in_force = *found.publication->view->rules;
  const auto add = [&](const std::vector<std::string>& names) {
    for (const std::string& name : names) {
      const logic::RuleId id = live::find_rule(in_force, name);
      const logic::Rule* rule = id ? &(*in_force.specification)[id] : nullptr;
      if (rule != nullptr && std::ranges::count(rules, rule) == 0) rules.push_back(rule);
    }
  };
  add(found->outcome().rules);
  for (const engine::Step& step : found->outcome().witness.steps) add(step.rules);
  return rules;
}

}  // namespace hindsight::lsp
