#include "workspace/live/rebuild/basis.h"

#include <algorithm>
#include <utility>

#include "support/hash.h"
#include "workspace/live/rebuild/dependencies.h"
#include "workspace/live/rebuild/imprint.h"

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
  /// An alarm has a run that fails, and a refutation has a map, and a run that reaches its line. Without a run the
  /// verdict came from a search that left no evidence, and so depends on everything.
  std::optional<RunDependencies> run;
  std::optional<MapDependencies> map;
  /// Of those two.
  Digest digest = 0;
  /// The methods in which the map has states.
  std::vector<Digest> entered;
  /// For each location of the witness.
  std::vector<Anchor> anchors;
};

namespace {

template <class SomeWitness, class Visit>
void for_each_location(SomeWitness& witness, const Visit& visit) {
  for (auto& step : witness.steps) {
    visit(step.location);
    for (auto& action : step.actions) visit(action.location);
  }
}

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

Digest digest_of_evidence(const Basis& basis, const Snapshot& snapshot) {
  return mix(digest_in(snapshot, *basis.run), basis.map ? digest_in(snapshot, *basis.map) : 0);
}

}  // namespace

std::shared_ptr<const Basis> basis_of(const Result& result, const Snapshot& snapshot) {
  const Build& build = *snapshot.build;
  const engine::Outcome& outcome = result.outcome;
  Basis basis{.question = lasting_question(result.assertion, *snapshot.rules, build), .whole = build.imprint->whole};
  BitSet passed;
  passed.insert(result.assertion.point.method.index);
  for_each_location(outcome.witness, [&](const model::Location& location) {
    const model::Point point = point_at(location, *build.model);
    basis.anchors.push_back({build.imprint->names.methods[point.method], point.pc});
    passed.insert(point.method.index);
  });
  const engine::Footprint footprint = outcome.proof ? engine::footprint_of(*outcome.proof) : engine::Footprint();
  basis.entered = names_of_methods(footprint.entered, snapshot);
  // What the framework constructs and initialises leaves no message in a history.
  for (const model::Entry& entry : build.model->entries) {
    const bool is_on_map = entry.kind != model::Entry::Kind::Callback && footprint.entered.contains(entry.method.index);
    if (is_on_map || entry.spontaneous) passed.insert(entry.method.index);
  }

  if (outcome.verdict == engine::Verdict::Alarm && outcome.replayed) {
    basis.run = list_dependencies(outcome.witness.history, passed, snapshot);
  } else if (outcome.verdict == engine::Verdict::Refuted && outcome.proof && outcome.reaching) {
    basis.run = list_dependencies(*outcome.reaching, passed, snapshot);
    basis.map = list_dependencies(footprint, outcome.rules, snapshot);
    // The goal may be contradictory in itself, and the map therefore empty.
    basis.map->methods.push_back(build.imprint->names.methods[result.assertion.point.method]);
  }
  if (basis.run) basis.digest = digest_of_evidence(basis, snapshot);
  return std::make_shared<const Basis>(std::move(basis));
}

std::optional<Search> move_to_build(const Search& search, const model::Assertion& assertion, const Snapshot& snapshot) {
  const Build& build = *snapshot.build;
  const Basis* basis = search.basis.get();
  if (basis == nullptr || basis->question != lasting_question(assertion, *snapshot.rules, build)) return std::nullopt;
  if (basis->whole != build.imprint->whole && (!basis->run || basis->digest != digest_of_evidence(*basis, snapshot))) {
    return std::nullopt;
  }
  Search moved{search.result, search.budget, build.digest, search.rules, search.basis};
  moved.result.assertion = assertion;
  moved.result.assertion.rule = search.result.assertion.rule;
  moved.result.outcome.proof = nullptr;
  auto anchor = basis->anchors.begin();
  for_each_location(moved.result.outcome.witness, [&](model::Location& location) {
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
