#include "workspace/live/rebuild/basis.h"

#include <algorithm>
#include <utility>

#include "model/coroutines/wording.h"
#include "support/hash.h"
#include "workspace/live/rebuild/ledger.h"

namespace hindsight::workspace::live {

struct Basis {
  /// An instruction of a method whose code does not change.
  struct Anchor {
    Digest method = 0;
    program::Pc pc = 0;
  };

  Digest question = 0;
  /// `Imprint::whole`. Any verdict stands while that is the same.
  Digest whole = 0;
  /// Without any, the verdict depends on everything.
  std::vector<Reads> evidence;
  /// Of `evidence`.
  Digest digest = 0;
  /// The methods in which the map may have states.
  std::vector<Digest> entered;
  /// For each place that the outcome names.
  std::vector<Anchor> anchors;
};

namespace {

model::Point point_at(const model::Location& location, const model::Model& model) {
  const program::Class& owner = *model.classes.find(model.app->program.symbol(location.owner));
  const model::MethodId method = model.declared.at(&owner.methods.at(location.method_index));
  const std::vector<program::Pc>& origins = model.procedures[method].code.origins;
  return {method, static_cast<program::Pc>(std::ranges::find(origins, location.instruction) - origins.begin())};
}

/// Equal for the same question about any build.
Digest lasting_question(const model::Assertion& assertion, const Rules& rules, const Build& build) {
  Digest question = assertion.rule ? rules.meanings[assertion.rule] : mix(0, assertion.check);
  question = mix(mix(question, build.imprint->names.methods[assertion.point.method]), assertion.point.pc);
  question = mix(mix(question, assertion.subject), static_cast<Digest>(assertion.failure));
  // It is the line that is asked to be reachable, so it counts which instructions are on it.
  const std::vector<program::Instruction>& code = build.model->procedures[assertion.point.method].body().code;
  for (program::Pc pc = 0; pc < code.size(); ++pc) {
    if (code[pc].line == code[assertion.point.pc].line) question = mix(question, pc);
  }
  return question;
}

bool stands_in(const Snapshot& snapshot, const Basis& basis) {
  return basis.whole == snapshot.build->imprint->whole ||
         (!basis.evidence.empty() && basis.digest == snapshot.ledger->digest(basis.evidence));
}

/// Empty if the verdict depends on everything.
std::vector<Reads> evidence_for(const engine::Outcome& outcome, Ledger& ledger) {
  if (!outcome.footprint) return {};
  const engine::Footprint& search = *outcome.footprint;
  const auto whole_search = [&]() -> std::vector<Reads> {
    return {ledger.list(search, outcome.rules), ledger.list(search.executed)};
  };
  if (outcome.verdict == engine::Verdict::Unknown) {
    // While the code that it spread over is the same, it is likely to do so again.
    return outcome.out_of_budget ? std::vector<Reads>{ledger.list(search.stepped)} : whole_search();
  }
  if (outcome.verdict == engine::Verdict::Alarm) {
    // These speak of every history, so any code with an effect on the failure's facts has a say.
    const bool rests_on_map = outcome.fix || outcome.likelihood == engine::Likelihood::Rare || !outcome.replayed;
    std::vector<Reads> evidence = rests_on_map ? whole_search() : std::vector<Reads>();
    evidence.insert(evidence.end(),
                    {ledger.list(outcome.witness.executed), ledger.list(outcome.witness.history, true)});
    return evidence;
  }
  std::vector<Reads> evidence{ledger.list(search, outcome.rules)};
  if (const engine::Footprint* reach = outcome.reach_footprint.get()) {
    evidence.emplace_back(ledger.list(reach->executed));
    if (outcome.reaching) {
      evidence.emplace_back(ledger.list(*outcome.reaching, false));
    } else if (outcome.unreachable) {
      evidence.emplace_back(ledger.list(*reach, {}));
    } else {
      evidence.emplace_back(ledger.list(reach->stepped));
    }
  }
  return evidence;
}

}  // namespace

std::shared_ptr<const Basis> basis_of(const Result& result, const Snapshot& snapshot) {
  const Build& build = *snapshot.build;
  const NameTable<model::MethodId>& names = build.imprint->names.methods;
  const engine::Outcome& outcome = result.outcome;
  Basis basis{.question = lasting_question(result.assertion, *snapshot.rules, build),
              .whole = build.imprint->whole,
              .evidence = evidence_for(outcome, *snapshot.ledger)};
  if (outcome.footprint) basis.entered = snapshot.ledger->list(outcome.footprint->stepped).methods;
  // A goal that contradicts itself leaves no step even here.
  BitSet named;
  named.insert(result.assertion.point.method.index);
  // The step of a coroutine says in words where that was launched.
  bool spells_lines = false;
  engine::for_each_place(outcome, [&](const model::Location& location) {
    const model::Point point = point_at(location, *build.model);
    basis.anchors.push_back({names[point.method], point.pc});
    named.insert(point.method.index);
    spells_lines = spells_lines || model::is_part_of_coroutine(*build.model->procedures[point.method].owner);
  });
  if (spells_lines) return nullptr;

  if (!basis.evidence.empty()) basis.evidence.emplace_back(snapshot.ledger->list(named));
  basis.digest = snapshot.ledger->digest(basis.evidence);
  return std::make_shared<const Basis>(std::move(basis));
}

std::optional<Search> move_to_build(const Search& search, const model::Assertion& assertion, const Snapshot& snapshot) {
  const Build& build = *snapshot.build;
  const Basis* basis = search.basis.get();
  if (basis == nullptr || basis->question != lasting_question(assertion, *snapshot.rules, build) ||
      !stands_in(snapshot, *basis)) {
    return std::nullopt;
  }
  Search moved{search.result, search.budget, build.digest, search.rules, search.basis};
  moved.result.assertion = assertion;
  moved.result.assertion.rule = search.result.assertion.rule;
  moved.result.outcome.proof = nullptr;
  auto anchor = basis->anchors.begin();
  engine::for_each_place(moved.result.outcome, [&](model::Location& location) {
    location = build.model->locate({build.imprint->names.methods.find(anchor->method), anchor->pc});
    ++anchor;
  });
  return moved;
}

bool may_cover(const Search& search, const std::string& file, int line, const Snapshot& snapshot) {
  const Build& build = *snapshot.build;
  return search.basis && std::ranges::any_of(search.basis->entered, [&](Digest name) {
           const model::MethodId method = build.imprint->names.methods.find(name);
           if (!method) return false;
           const model::Procedure& procedure = build.model->procedures[method];
           return std::ranges::count(procedure.body().code, static_cast<std::uint32_t>(line),
                                     &program::Instruction::line) > 0 &&
                  program::source_path(*procedure.owner) == file;
         });
}

}  // namespace hindsight::workspace::live
