#include "engine/claim.h"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/replay/narration.h"
#include "engine/search/region.h"
#include "logic/documentation.h"
#include "logic/terms.h"
#include "logic/trait.h"
#include "model/analysis/null_flow.h"
#include "model/naming.h"
#include "support/overloaded.h"
#include "support/sorting.h"

namespace hindsight::engine {
namespace {

using Failure = model::Assertion::Failure;

std::string refutation(const model::System& system, const model::Assertion& assertion) {
  if (assertion.asks_reach()) return "no order of callbacks reaches this line";
  if (assertion.is_leak()) return fmt::format("{} is never held by {}", assertion.leaked, assertion.subject);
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
      for (const EntryId entry : inquiry_.semantics().concerns(*node.state).entries)
        helpful_entries_.insert(entry.index);
      if (node.position.is_in_code()) note_code(node.position, *node.state);
      if (node.position.includes_start()) note_cells(node.state->cube, true);
    }
    for (const auto& [method, holder] : inquiry_.semantics().taken_as_non_null())
      std::ranges::copy(model_.null_flow->of(method, holder), std::back_inserter(non_null_));
    const model::NullFlow::Sources sources = model_.null_flow->sources_of(non_null_);
    for (const Point point : sources.instructions) note_source(point);
    for (const auto& [method, index] : sources.parameters) {
      if (index > 0 || !model_.procedures[method].has_receiver()) note_parameter(method);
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
    for (const logic::Rule* rule : used_rules()) {
      std::string exception = logic::tagged(*rule, "Assumes");
      if (!exception.empty() && std::ranges::count(sentences, exception) == 0)
        sentences.push_back(std::move(exception));
    }
    return sentences;
  }

 private:
  /// With the traits that keep a helpful callback out of a call or off other threads.
  std::vector<const logic::Rule*> used_rules() const {
    std::vector<const logic::Rule*> rules;
    for (const RuleId rule : inquiry_.semantics().used_rules()) rules.push_back(&system_.rules()[rule]);
    for (const std::uint32_t call : noted_calls_) {
      for (const logic::Trait* trait : system_.caveats().of(CallId(call))) rules.push_back(&trait->rule);
    }
    for (const std::uint32_t entry : helpful_entries_) {
      for (const logic::Trait* trait : system_.caveats().of(EntryId(entry))) {
        if (trait->kind != logic::Trait::Kind::IsDeferred || !undeclared_.empty()) rules.push_back(&trait->rule);
      }
    }
    return rules;
  }

  static std::string either(const std::set<std::string>& names) {
    constexpr std::size_t kMostNames = 12;
    std::vector all(names.begin(), names.end());
    if (all.size() == 1) return all.front();
    if (all.size() > kMostNames + 1) {
      all.resize(kMostNames);
      all.push_back(fmt::format("{} more", names.size() - kMostNames));
    }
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

  void note_code(const Position& position, const State& state) {
    const MethodId method = position.point.method;
    if (position.kind == Position::Kind::Before && position.point.pc == 0) {
      for (const Register parameter : model_.procedures[method].body().parameters) {
        if (is_blamed(state.cube, parameter)) note_parameter(method);
      }
    }
    const Region region(inquiry_.semantics(), position, state);
    for (const Region::Edge& edge : region.opaque_edges()) {
      const Point point{method, edge.from};
      note_call(point, state);
      if (!edge.exceptional && is_blamed(state.cube, model::written_by(model_.operation(point)))) note_source(point);
    }
    for (const Pc pc : region.passed()) note_call({method, pc}, state);
    for (const Region::Start start : region.starts()) note_call({method, start.pc}, state);
  }

  /// The instruction's result is taken to be no null of a library's.
  void note_source(Point point) {
    match(
        model_.operation(point),
        [&](const program::Invoke&) {
          const model::Call& call = model_.calls[model_.link<CallId>(point)];
          if (call.is_callin && system_.null_result_rules(call).empty()) results_.insert(name_of(call));
        },
        [&](const program::LoadElement& op) {
          if (model_.procedures[point.method].registers[op.array].domain.foreign)
            results_.insert("an array that it made");
        },
        [&](const program::LoadField& op) {
          const model::Field& field = model_.fields[model_.link<FieldId>(point)];
          if (field.open) results_.insert(name_of(field));
          if (!field.open && !field.may_be_unset && model_.procedures[point.method].registers[op.object].domain.foreign)
            made_.insert(name_of(field));
        },
        [](const auto&) {});
  }

  std::string name_of(const model::Field& field) const {
    return fmt::format("`{}.{}`", model::short_name(model_, field.owner), model::source_name(field));
  }

  void note_call(Point point, const State& after) {
    if (!std::holds_alternative<program::Invoke>(model_.operation(point))) return;
    const auto id = model_.link<CallId>(point);
    const Concerns& concerns = inquiry_.semantics().concerns(after);
    if (std::ranges::any_of(model_.calls[id].targets,
                            [&](const auto& target) { return concerns.touch({target.callee, id}); }))
      note_cells(after.cube, false);
    // It matters only if there is a callback that could help.
    if (!concerns.entries.empty() && noted_calls_.insert(id.index) && system_.nesting().is_undeclared(id))
      undeclared_.insert(name_of(model_.calls[id]));
  }

  void note_parameter(MethodId method) {
    if (model_.procedures[method].entry)
      parameters_.insert(fmt::format("an argument of `{}()`", model_.procedures[method].source->name.view()));
  }

  /// The search passes over the writes that can store no blamed null.
  void note_cells(const Cube& cube, bool is_between_callbacks) {
    for (const logic::Cell& cell : cube.cells) {
      if (!cell.content.blamed || cell.field == logic::kElement) continue;
      if (is_between_callbacks && cell.base.is_variable() && cube.variables[cell.base.value].foreign)
        made_.insert(name_of(model_.fields[cell.field]));
      if (!noted_fields_.insert(cell.field.index)) continue;
      for (const Point write : model_.fields[cell.field].writes) {
        if (!system_.may_store_null(write)) non_null_.push_back(model_.null_flow->of(write));
      }
    }
  }

  const Inquiry& inquiry_;
  const model::System& system_;
  const model::Model& model_;
  BitSet helpful_entries_;
  BitSet noted_calls_;
  BitSet noted_fields_;
  /// Where the proof rests on what the model knows of nulls.
  std::vector<model::NullFlow::Definition> non_null_;
  std::set<std::string> results_;
  std::set<std::string> parameters_;
  std::set<std::string> made_;
  std::set<std::string> undeclared_;
};

}  // namespace

std::string claim(const model::System& system, const model::Assertion& assertion, Verdict verdict) {
  if (verdict == Verdict::Refuted) return refutation(system, assertion);
  const bool is_alarm = verdict == Verdict::Alarm;
  if (assertion.asks_reach()) return is_alarm ? "this line can be reached" : "this line was not proved unreachable";
  if (assertion.is_leak()) {
    return fmt::format("{} {} by {}", assertion.leaked, is_alarm ? "can still be held" : "was not proved to be let go",
                       assertion.subject);
  }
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
