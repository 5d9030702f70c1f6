#include "engine/ranking/doubts.h"

#include <algorithm>
#include <map>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/replay/run_facts.h"
#include "logic/documentation.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "logic/traversal.h"
#include "model/catching.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

std::string any_arguments(std::size_t count) {
  return fmt::to_string(fmt::join(std::vector<std::string_view>(count, "_"), ", "));
}

class DoubtFinder {
 public:
  DoubtFinder(const model::System& system, const Outcome& alarm, const Adviser& adviser)
      : system_(system),
        model_(system.model()),
        alarm_(alarm),
        history_(alarm.witness.history),
        facts_(*alarm.witness.facts),
        adviser_(adviser),
        failing_(open_callbacks(history_, facts_.failing_thread)) {}

  std::optional<std::string> find() const {
    if (!alarm_.replayed) return doubt_run();
    if (auto doubt = doubt_null()) return doubt;
    if (!describes_steps(system_)) return std::nullopt;
    for (const Step& step : std::views::reverse(alarm_.witness.steps)) {
      if (auto doubt = doubt_result(step)) return doubt;
      if (step.kind != logic::MessageKind::Callback || step.filler || !is_timing_needed(step)) continue;
      if (auto doubt = doubt_callback(step)) return doubt;
    }
    return std::nullopt;
  }

 private:
  std::string doubt_run() const {
    if (!facts_.earlier_crash.method)
      return "it depends on a value that Hindsight does not compute, such as a `float` or a `long`";
    return fmt::format("a run along these steps does not get past {}",
                       model::describe(model_, facts_.earlier_crash.method));
  }

  /// A null that the framework is known to give, but not when.
  std::optional<std::string> doubt_null() const {
    if (facts_.blame.kind != Blame::Kind::Returned) return std::nullopt;
    const model::Call& call = model_.calls[model_.link<CallId>(facts_.blame.point)];
    const auto has_condition = [](const model::CountedNull* counted) {
      const auto* all = std::get_if<logic::AllOf>(&counted->rule.formula.node);
      return all == nullptr || !all->parts.empty();
    };
    if (!system_.null_result_rules(call).empty() || std::ranges::any_of(system_.counted_nulls(call), has_condition))
      return std::nullopt;
    const program::MethodRef& method = model_.invoke(call).method;
    return fmt::format("nothing says when `{0}()` returns null; a rule on `ci null = {1}.{0}({2})` would settle it",
                       method.name.view(), model::short_name(model_, model_.classes.framework_superclass(method.owner)),
                       any_arguments(method.signature->parameters.size()));
  }

  /// The model has one pool for all that the framework holds, so one container may give what went into another.
  std::optional<std::string> doubt_result(const Step& step) const {
    const logic::Message& taking = history_.messages[step.position];
    if (step.kind != logic::MessageKind::Callin || !step.rules.empty() || !taking.result || !taking.receiver)
      return std::nullopt;
    const auto* container = std::get_if<logic::ObjectId>(&*taking.receiver);
    if (container == nullptr || !std::holds_alternative<logic::ObjectId>(*taking.result)) return std::nullopt;
    std::optional<logic::ObjectId> other;
    for (const logic::Message& giving : history_.messages | std::views::take(step.position)) {
      const auto* given_to = giving.receiver ? std::get_if<logic::ObjectId>(&*giving.receiver) : nullptr;
      if (given_to == nullptr || std::ranges::count(giving.arguments, *taking.result) == 0) continue;
      if (*given_to == *container) return std::nullopt;
      if (history_.objects[*given_to].types == history_.objects[*container].types) other = *given_to;
    }
    if (!other) return std::nullopt;
    return fmt::format("`{}` gives what was put into `{}`; a rule on the result of `{}()` would settle it", step.object,
                       history_.objects[*other].name, taking.method);
  }

  /// Any other callback only sets the work going, and it is enough that it comes at some time.
  bool is_timing_needed(const Step& step) const {
    if (std::ranges::count(failing_, step.position) > 0) return true;
    if (facts_.null_written_after && facts_.points[step.position].method) {
      logic::History until_write{.messages = history_.messages};
      until_write.messages.resize(*facts_.null_written_after + 1);
      if (std::ranges::count(open_callbacks(until_write, step.thread), step.position) > 0) return true;
    }
    return any_before(step.position, Advice::Teardown) || precedes_life(step.position);
  }

  /// Its receiver is opened and torn down as a screen is, and has not been opened yet.
  bool precedes_life(std::size_t position) const {
    const logic::Value& receiver = *history_.messages[position].receiver;
    const auto is_opening = [&](std::size_t earlier) {
      return history_.messages[earlier].receiver == receiver && adviser_.holds(Advice::Ordinary, earlier);
    };
    return adviser_.speaks_of(Advice::Ordinary, receiver) && adviser_.speaks_of(Advice::Teardown, receiver) &&
           std::ranges::none_of(std::views::iota(std::size_t{0}, position), is_opening);
  }

  bool any_before(std::size_t end, Advice advice) const {
    return std::ranges::any_of(std::views::iota(std::size_t{0}, end),
                               [&](std::size_t position) { return adviser_.holds(advice, position); });
  }

  std::optional<std::string> doubt_callback(const Step& step) const {
    const bool completes = adviser_.holds(Advice::Completion, step.position);
    // Work ends whoever runs it. Whether the app's way of stopping it reaches an unknown runner is another matter.
    if (completes && !any_before(step.position, Advice::Cancellation)) return std::nullopt;
    if (const logic::Rule* rule = rule_broken_but_for_exemption(step.position)) {
      return fmt::format(
          "`{}` is also handed over in a way that the rule `{}` does not know; a version of that rule "
          "which names the call would settle it",
          step.object, rule->name);
    }
    if (completes || !step.rules.empty() || adviser_.holds(Advice::Ordinary, step.position) ||
        adviser_.holds(Advice::Teardown, step.position))
      return std::nullopt;
    const logic::Message& message = history_.messages[step.position];
    return fmt::format("nothing says when `{0}` comes; a rule on `cb {1}.{0}({2})` would settle it", message.method,
                       declaring_type(step.position), any_arguments(message.arguments.size()));
  }

  const logic::Rule* rule_broken_but_for_exemption(std::size_t position) const {
    const auto receiver = std::get<logic::ObjectId>(*history_.messages[position].receiver);
    if (history_.objects[receiver].exempt_from.empty()) return nullptr;
    logic::History strict = history_;
    const std::vector<std::string> exempt = std::exchange(strict.objects[receiver].exempt_from, {});
    for (const logic::Rule& rule : system_.rules()) {
      if (std::ranges::count(exempt, rule.name) > 0 && logic::evaluate_at(rule, strict, position) == false)
        return &rule;
    }
    return nullptr;
  }

  std::string declaring_type(std::size_t position) const {
    const MethodId method = facts_.points[position].method;
    const EntryId entry = method ? model_.procedures[method].entry : EntryId();
    if (entry && model_.entries[entry].declared_by)
      return std::string(logic::simple_name(program::dotted(model_.entries[entry].declared_by.view())));
    return method ? model::short_name(model_, model_.procedures[method].owner->name) : "_";
  }

  const model::System& system_;
  const model::Model& model_;
  const Outcome& alarm_;
  const logic::History& history_;
  const RunFacts& facts_;
  const Adviser& adviser_;
  std::vector<std::size_t> failing_;
};

bool is_call_named_by(const model::System& system, const program::MethodRef& call, const logic::Trait& trait) {
  return std::ranges::any_of(trait.messages, [&](const logic::MessagePattern& pattern) {
    return call.name == pattern.method &&
           std::ranges::any_of(logic::receiver_types(pattern, trait.rule), [&](const std::string& type) {
             return system.model().hierarchy.is_subtype(call.owner, system.vocabulary().binary_name(type));
           });
  });
}

}  // namespace

std::optional<std::string> find_doubt(const model::System& system, const Outcome& alarm, const Adviser& adviser) {
  return DoubtFinder(system, alarm, adviser).find();
}

bool is_interleaved(const logic::Specification& rules, const logic::History& history) {
  const std::vector<logic::Message>& messages = history.messages;
  const auto is_waiting = [&](int thread, auto now) {
    const auto next = std::ranges::find(now, messages.end(), thread, &logic::Message::thread);
    return next != messages.end() && std::ranges::any_of(rules, [&](const logic::Rule& rule) {
             return rule.waits && logic::evaluate_at(rule, history, next - messages.begin()).has_value();
           });
  };
  std::map<int, bool> is_in_callback;
  for (auto message = messages.begin(); message != messages.end(); ++message) {
    for (const auto& [thread, is_busy] : is_in_callback) {
      if (is_busy && thread != message->thread && !is_waiting(thread, message)) return true;
    }
    if (message->depth == 0) is_in_callback[message->thread] = message->kind == logic::MessageKind::Callback;
  }
  return false;
}

std::optional<model::Location> find_earlier_crash(const model::System& system, const model::Assertion& assertion,
                                                  const Witness& witness) {
  const model::Model& model = system.model();
  const RunFacts& facts = *witness.facts;
  if (facts.earlier_crash.method) return model.locate(facts.earlier_crash);
  const std::vector<std::size_t> failing = open_callbacks(witness.history, facts.failing_thread);
  for (std::size_t position = failing.empty() ? 0 : failing.front(); position < facts.points.size(); ++position) {
    const Point point = facts.points[position];
    if (witness.history.messages[position].kind != logic::MessageKind::Callin || point == assertion.point) continue;
    for (const RuleId rule : system.rules_on(model.calls[model.link<CallId>(point)].form.name)) {
      if (system.thrown_by(rule) && logic::evaluate_at(system.rules()[rule], witness.history, position) == true &&
          !model::is_swallowed(system, point, system.thrown_by(rule)))
        return model.locate(point);
    }
  }
  return std::nullopt;
}

std::vector<Note> find_weak_guards(const model::System& system, const Witness& witness) {
  const model::Model& model = system.model();
  std::map<Point, Note> found;
  for (const logic::Trait* trait : traits_advising(system, Advice::Misleading)) {
    for (const Point point : witness.facts->last_callins) {
      const program::MethodRef& call = std::get<program::Invoke>(model.operation(point)).method;
      if (!is_call_named_by(system, call, *trait)) continue;
      std::string why = logic::tagged(trait->rule, "Because");
      if (why.ends_with('.')) why.pop_back();
      found.try_emplace(point, Note{fmt::format("`{}()` does not protect this line{}", call.name.view(),
                                                why.empty() ? "" : ": " + why),
                                    model.locate(point)});
    }
  }
  std::vector<Note> notes;
  for (auto& [point, note] : found) notes.push_back(std::move(note));
  return notes;
}

}  // namespace hindsight::engine
