#include "engine/claim.h"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/replay/witness.h"
#include "logic/documentation.h"
#include "logic/terms.h"
#include "logic/trait.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

using Failure = model::Assertion::Failure;

std::string refutation(const model::System& system, const model::Assertion& assertion) {
  if (assertion.failure == Failure::AssertFails) return "this assertion holds in every order of callbacks";
  const std::string proved = assertion.rule ? logic::tagged(system.rules()[assertion.rule], "Proves") : "";
  if (!proved.empty() && assertion.subject.ends_with("()")) return fmt::format("`{}` {}", assertion.subject, proved);
  if (assertion.failure == Failure::NullDereference)
    return fmt::format("no order of callbacks makes `{}` null here", assertion.subject);
  return fmt::format("`{}` is not called here when `{}` lets it throw {}", assertion.subject, assertion.check,
                     exception_name(system, assertion));
}

/// Reads the assumptions off the places where the map ends for no reason but trust.
class AssumptionFinder {
 public:
  explicit AssumptionFinder(const Inquiry& inquiry)
      : inquiry_(inquiry), system_(inquiry.system()), model_(system_.model()) {}

  std::vector<std::string> run() && {
    for (const Node& node : inquiry_.map().nodes) {
      if (node.status != Node::Status::Expanded) continue;
      if (node.position.kind == Position::Kind::Before) note_code(node.position.point, *node.state);
      if (node.position.kind == Position::Kind::Framework) note_foreign_fields(node.state->cube);
    }
    std::vector<std::string> sentences;
    const auto add = [&](const std::set<std::string>& names, fmt::format_string<std::string> sentence) {
      if (!names.empty()) sentences.push_back(fmt::format(sentence, either(names)));
    };
    add(results_, "No null of a library's own comes from {}.");
    add(parameters_, "The framework passes no null as {}.");
    add(made_, "A library that makes an object leaves no null in {}.");
    add(undeclared_,
        "No rule says what runs inside {}: only objects that the app gave to the same type are taken to be called back "
        "there.");
    if (!logic::describes_nesting(system_.rules()))
      sentences.emplace_back("No callback runs inside a call to the framework.");
    if (!logic::describes_threads(system_.rules())) sentences.emplace_back("All callbacks run on one thread.");
    for (const RuleId rule : inquiry_.semantics().used_rules()) {
      std::string exception = logic::tagged(system_.rules()[rule], "Assumes");
      if (!exception.empty() && std::ranges::count(sentences, exception) == 0)
        sentences.push_back(std::move(exception));
    }
    return sentences;
  }

 private:
  static std::string either(const std::set<std::string>& names) {
    const std::vector all(names.begin(), names.end());
    if (all.size() == 1) return all.front();
    return fmt::format("{} or {}", fmt::join(all.begin(), all.end() - 1, ", "), all.back());
  }

  std::string name_of(const model::Call& call) const {
    const program::MethodRef& method = model_.invoke(call).method;
    const std::string type = model::short_name(model_, model_.classes.framework_superclass(method.owner));
    return method.name == logic::kConstructor ? fmt::format("`new {}()`", type)
                                              : fmt::format("`{}.{}()`", type, method.name.view());
  }

  static bool is_blamed(const Cube& cube, Register holder) {
    const logic::Binding* binding = holder ? logic::find_binding(cube, holder.index) : nullptr;
    return binding != nullptr && binding->content.blamed;
  }

  void note_code(Point point, const State& state) {
    const model::Procedure& procedure = model_.procedures[point.method];
    if (point.pc == 0 && procedure.entry) note_parameters(point.method, state.cube);
    for (const model::Predecessors::Edge edge : procedure.predecessors.of(point.pc)) {
      const Point earlier{point.method, edge.from};
      const program::Operation& operation = model_.operation(earlier);
      const bool gives_null = !edge.exceptional && is_blamed(state.cube, model::written_by(operation));
      if (std::holds_alternative<program::Invoke>(operation))
        note_call(model_.link<CallId>(earlier), state, gives_null);
      if (gives_null && std::holds_alternative<program::LoadElement>(operation) &&
          procedure.registers[model::dereferenced_by(operation)].domain.foreign)
        results_.insert("an array that it made");
      if (!gives_null || !std::holds_alternative<program::LoadField>(operation)) continue;
      if (const model::Field& field = model_.fields[model_.link<FieldId>(earlier)]; field.open)
        results_.insert(name_of(field));
    }
  }

  std::string name_of(const model::Field& field) const {
    return fmt::format("`{}.{}`", model::short_name(model_, field.owner), model::source_name(field));
  }

  void note_call(CallId id, const State& after, bool gives_null) {
    const model::Call& call = model_.calls[id];
    if (!call.is_callin) return;
    if (gives_null && system_.null_result_rules(call).empty()) results_.insert(name_of(call));
    if (!system_.nesting().is_undeclared(id)) return;
    // It matters only if there is a callback that could help.
    if (!inquiry_.semantics().concerns(after).helpful_entries().empty()) undeclared_.insert(name_of(call));
  }

  void note_parameters(MethodId method, const Cube& cube) {
    const std::vector<Register>& parameters = model_.procedures[method].body().parameters;
    if (std::ranges::any_of(parameters, [&](Register holder) { return is_blamed(cube, holder); }))
      parameters_.insert(fmt::format("an argument of `{}()`", model_.procedures[method].source->name.view()));
  }

  void note_foreign_fields(const Cube& cube) {
    for (const logic::Cell& cell : cube.cells) {
      if (cell.content.blamed && cell.field != logic::kElement && cell.base.is_variable() &&
          cube.variables[cell.base.value].foreign)
        made_.insert(name_of(model_.fields[cell.field]));
    }
  }

  const Inquiry& inquiry_;
  const model::System& system_;
  const model::Model& model_;
  std::set<std::string> results_;
  std::set<std::string> parameters_;
  std::set<std::string> made_;
  std::set<std::string> undeclared_;
};

}  // namespace

std::string claim(const model::System& system, const model::Assertion& assertion, Verdict verdict) {
  if (verdict == Verdict::Refuted) return refutation(system, assertion);
  const bool is_alarm = verdict == Verdict::Alarm;
  switch (assertion.failure) {
    case Failure::NullDereference:
      return fmt::format("`{}` {} here", assertion.subject, is_alarm ? "can be null" : "was not proved non-null");
    case Failure::CallThrows:
      return fmt::format("`{}` {} {} here", assertion.subject, is_alarm ? "can throw" : "was not proved free of",
                         exception_name(system, assertion));
    case Failure::AssertFails: break;
  }
  return is_alarm ? "this assertion can fail" : "this assertion was not proved";
}

std::vector<std::string> assumptions_of(const Inquiry& inquiry) { return AssumptionFinder(inquiry).run(); }

}  // namespace hindsight::engine
