#include "workspace/live/plan.h"

#include <algorithm>
#include <tuple>

#include "workspace/live/rebuild/ledger.h"

namespace hindsight::workspace::live {
namespace {

bool are_interchangeable(const Rules& left, const Rules& right) {
  return left.meanings == right.meanings && left.traits == right.traits && left.advice == right.advice &&
         std::ranges::equal(*left.specification, *right.specification, {}, &logic::Rule::name, &logic::Rule::name);
}

std::vector<model::Assertion> wanted_assertions(const model::System& system, const Rules& rules, const Wishes& wishes) {
  auto assertions = model::find_assertions(system, select_checks(*wishes.configuration, *rules.specification));
  for (const auto& [file, line] : wishes.lines) {
    for (model::Assertion& extra : model::find_assertions(system, {.at = {{file, line}}})) {
      if (std::ranges::find(assertions, extra.fingerprint, &model::Assertion::fingerprint) == assertions.end()) {
        assertions.push_back(std::move(extra));
      }
    }
  }
  std::ranges::stable_sort(assertions, {}, [](const model::Assertion& assertion) {
    return std::tie(assertion.location.file, assertion.location.line);
  });
  return assertions;
}

}  // namespace

std::shared_ptr<const Snapshot> Planner::plan(std::shared_ptr<const Build> build, std::shared_ptr<const Rules> rules,
                                              const Wishes& wishes) {
  Snapshot next{.build = std::move(build),
                .rules = std::move(rules),
                .timeout = wishes.configuration->timeout,
                .is_timed = wishes.configuration->is_timed};
  const bool same_system =
      previous_ && previous_->build == next.build && are_interchangeable(*previous_->rules, *next.rules);
  next.system = same_system ? previous_->system : model::build_system(next.build->model, next.rules->specification);
  next.ledger = std::make_shared<Ledger>(*next.system, *next.rules, *next.build->imprint);
  const bool same_assertions = same_system && wishes.lines == previous_wishes_.lines &&
                               wishes.configuration->checks == previous_wishes_.configuration->checks;
  next.assertions = same_assertions ? previous_->assertions : wanted_assertions(*next.system, *next.rules, wishes);
  previous_wishes_ = wishes;
  return previous_ = std::make_shared<const Snapshot>(std::move(next));
}

}  // namespace hindsight::workspace::live
