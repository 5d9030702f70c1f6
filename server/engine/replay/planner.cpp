#include "engine/replay/planner.h"

#include <algorithm>
#include <set>

#include "logic/monitor.h"

namespace hindsight::engine {
namespace {

constexpr std::size_t kMaxPlanStates = 48;
constexpr std::size_t kMaxCandidates = 48;

/// A breadth-first search over histories. Two that allow the same callbacks next count as one state.
class Planner {
 public:
  Planner(const model::System& system, logic::History history, logic::NameId name, std::size_t position,
          logic::ObjectId object, const std::vector<EntryId>& callbacks)
      : system_(system),
        history_(std::move(history)),
        name_(name),
        position_(position),
        object_(object),
        callbacks_(callbacks),
        tail_(history_.messages.begin() + static_cast<std::ptrdiff_t>(position), history_.messages.end()) {}

  std::optional<std::vector<EntryId>> run() && {
    const std::size_t broken = broken_after({});
    std::vector<Plan> queue(1);
    std::set<std::vector<EntryId>> seen;
    for (std::size_t next = 0; next < queue.size() && seen.size() < kMaxPlanStates; ++next) {
      const Plan plan = queue[next];
      std::vector<Plan> longer = extensions(plan);
      std::vector<EntryId> state{plan.entries.empty() ? EntryId() : plan.entries.back()};
      for (const Plan& one : longer) state.push_back(one.entries.back());
      if (!seen.insert(state).second) continue;
      for (Plan& one : longer) {
        if (broken_after(one) < broken) return std::move(one.entries);
        queue.push_back(std::move(one));
      }
    }
    return std::nullopt;
  }

 private:
  struct Plan {
    std::vector<EntryId> entries;
    std::vector<logic::Message> messages;
  };

  void install(const Plan& plan) {
    history_.messages.resize(position_);
    history_.messages.insert(history_.messages.end(), plan.messages.begin(), plan.messages.end());
  }

  std::size_t broken_after(const Plan& plan) {
    install(plan);
    history_.messages.insert(history_.messages.end(), tail_.begin(), tail_.end());
    return broken_rules(system_, history_, history_.messages.size() - 1, system_.rules_on(name_)).size();
  }

  std::vector<Plan> extensions(const Plan& plan) {
    std::vector<Plan> longer;
    install(plan);
    for (const EntryId id : callbacks_) {
      if (std::ranges::count(plan.entries, id) > 0) continue;
      const logic::MessageForm& form = system_.entry(id).form;
      logic::Message& message = history_.messages.emplace_back();
      message = {.method = system_.vocabulary().spelling(form.name).str(), .receiver = object_};
      for (std::size_t slot = logic::kFirstArgumentSlot; slot < form.slots.size(); ++slot)
        message.arguments.push_back(fresh(form, slot));
      if (fit_arguments(form)) {
        Plan& one = longer.emplace_back(plan);
        one.entries.push_back(id);
        one.messages.insert(one.messages.end(), 2, message);
        one.messages.back().kind = logic::MessageKind::CallbackReturn;
        if (form.has_result) one.messages.back().result = fresh(form, logic::kResultSlot);
      }
      history_.messages.pop_back();
    }
    return longer;
  }

  logic::Value fresh(const logic::MessageForm& form, std::size_t slot) {
    if (form.slots[slot].sort == logic::Sort::Boolean) return false;
    if (form.slots[slot].sort == logic::Sort::Number) return std::int64_t{0};
    const TypeId type = system_.likely_type(form, slot);
    return type ? logic::Value(
                      history_.objects.add({.types = logic::Ancestry(system_.vocabulary().supertype_names(type))}))
                : logic::Null{};
  }

  /// Whether the rules allow the last message, with its own arguments or after one of them is replaced.
  bool fit_arguments(const logic::MessageForm& form) {
    const auto is_allowed = [&] {
      return broken_rules(system_, history_, history_.messages.size() - 1, system_.rules_on(form.name)).empty();
    };
    if (is_allowed()) return true;
    for (const std::size_t slot : ruled_slots(system_, logic::MessageKind::Callback, form)) {
      logic::Value& argument = history_.messages.back().arguments[slot - logic::kFirstArgumentSlot];
      for (const logic::Message& earlier : history_.messages) {
        if (earlier.kind != logic::MessageKind::CallbackReturn || !earlier.result ||
            earlier.receiver != logic::Value(object_))
          continue;
        argument = *earlier.result;
        if (is_allowed()) return true;
      }
    }
    return false;
  }

  const model::System& system_;
  logic::History history_;
  logic::NameId name_;
  std::size_t position_;
  logic::ObjectId object_;
  const std::vector<EntryId>& callbacks_;
  std::vector<logic::Message> tail_;
};

}  // namespace

std::vector<RuleId> broken_rules(const model::System& system, const logic::History& history, std::size_t position,
                                 const std::vector<RuleId>& rules) {
  std::vector<RuleId> broken;
  for (const RuleId id : rules) {
    if (!system.thrown_by(id) && logic::evaluate_at(system.rules()[id], history, position) == false)
      broken.push_back(id);
  }
  return broken;
}

std::vector<std::size_t> ruled_slots(const model::System& system, logic::MessageKind kind,
                                     const logic::MessageForm& form) {
  std::set<std::size_t> slots;
  for (const RuleId id : system.rules_on(form.name)) {
    const logic::Implication& rule = system.implication(id);
    if (!logic::may_have_shape(kind, form, *rule.target.unseen.shape, system.vocabulary())) continue;
    for (const logic::Implication::Variable& variable : rule.variables) {
      if (variable.slot && variable.slot != logic::kReceiverSlot) slots.insert(*variable.slot);
    }
  }
  return {slots.begin(), slots.end()};
}

std::vector<logic::ObjectId> candidates_for(const model::System& system, const logic::History& history, TypeId type) {
  std::vector<logic::ObjectId> found;
  const std::vector<std::string> wanted = system.vocabulary().supertype_names(type);
  for (std::size_t index = history.objects.size(); index-- > 0 && found.size() < kMaxCandidates;) {
    const std::vector<std::string>& types = history.objects[logic::ObjectId(index)].types;
    // An object known only by a supertype may turn out to be of this type.
    if (std::ranges::count(types, wanted.front()) > 0 ||
        (types.size() > 1 && std::ranges::count(wanted, types.front()) > 0)) {
      found.emplace_back(index);
    }
  }
  return found;
}

std::optional<std::vector<EntryId>> plan_callbacks(const model::System& system, logic::History history,
                                                   logic::NameId name, std::size_t position, logic::ObjectId object,
                                                   const std::vector<EntryId>& callbacks) {
  return Planner(system, std::move(history), name, position, object, callbacks).run();
}

}  // namespace hindsight::engine
