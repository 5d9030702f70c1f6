#include "logic/monitor.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <unordered_map>

#include "logic/sorts.h"
#include "logic/traversal.h"
#include "support/overloaded.h"

namespace hindsight::logic {
namespace {

template <class Names>
bool names_one_of(const Names& names, const TypeNames& wanted) {
  return std::ranges::any_of(wanted, [&](const std::string& type) {
    return type == "java.lang.Object" || std::ranges::find(names, type) != names.end();
  });
}

/// Calls `visit` with each slot of the pattern and the message's value in it, for as long as it returns true.
template <class Visit>
bool all_slots(const MessagePattern& pattern, const Message& message, const Visit& visit) {
  if (message.receiver && !visit(pattern.receiver, *message.receiver)) return false;
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
    if (!visit(pattern.arguments[i], message.arguments[i])) return false;
  }
  return !pattern.result || visit(*pattern.result, *message.result);
}

/// Judges one rule on one history.
class RuleMonitor {
 public:
  RuleMonitor(const Rule& rule, const History& history) : rule_(rule), history_(history) {
    values_.resize(rule.variables.size());
  }

  std::optional<bool> evaluate_at(std::size_t position) {
    const Message& message = history_.messages[position];
    if (!has_shape(rule_.target, message) || is_exempt(message)) return std::nullopt;
    std::ranges::fill(values_, std::nullopt);
    const bool matches = all_slots(rule_.target, message, [&](const Argument& slot, const Value& value) {
      if (!admits(slot, value)) return false;
      if (const auto* variable = std::get_if<RuleVariableId>(&slot)) values_[*variable] = value;
      return true;
    });
    if (!matches) return std::nullopt;
    now_ = position;
    return holds(rule_.formula);
  }

 private:
  bool holds(const Formula& formula) {
    const auto part_holds = [&](const Formula& part) { return holds(part); };
    return match(
        formula.node, [&](const AllOf& all) { return std::ranges::all_of(all.parts, part_holds); },
        [&](const AnyOf& any) { return std::ranges::any_of(any.parts, part_holds); },
        [&](const Once& once) { return latest(once.message).has_value(); },
        [&](const Never& never) { return !latest(never.message); },
        [&](const NotSince& since) {
          const std::optional<std::size_t> seen = latest(since.seen);
          return seen && latest(since.unseen) <= seen;
        },
        [&](const Equality& equality) {
          return (value_of(equality.left) == value_of(equality.right)) == equality.equal;
        },
        [&](const Quantified& quantified) { return can_decide(quantified) != quantified.universal; });
  }

  /// Whether some values of the variables that are still unbound give an example for `exists`, or a counterexample for
  /// `forall`. It binds the variable with the fewest candidates first, which narrows the candidates of the others.
  bool can_decide(const Quantified& quantified) {
    RuleVariableId next;
    std::vector<Value> choices;
    for (const RuleVariableId variable : quantified.variables) {
      if (values_[variable]) continue;
      std::vector<Value> own = candidates(variable, quantified);
      if (next && own.size() >= choices.size()) continue;
      next = variable;
      choices = std::move(own);
    }
    if (!next) return holds(quantified.body.front()) != quantified.universal;
    const bool decided = std::ranges::any_of(choices, [&](const Value& choice) {
      values_[next] = choice;
      return can_decide(quantified);
    });
    values_[next].reset();
    return decided;
  }

  /// The values worth trying.
  std::vector<Value> candidates(RuleVariableId variable, const Quantified& quantified) {
    const Formula& body = quantified.body.front();
    std::optional<std::vector<Value>> needed = quantified.universal ? std::nullopt : needed_values(variable, body);
    std::vector<Value> found = needed ? std::move(*needed) : distinct_values(variable, body);
    std::erase_if(found, [&](const Value& value) { return !admits(variable, value); });
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  /// If the formula needs some message with the variable in it, the values that the rarest such message offers.
  std::optional<std::vector<Value>> needed_values(RuleVariableId variable, const Formula& formula) {
    std::optional<std::vector<Value>> fewest;
    const auto need = [&](const MessagePattern& pattern) {
      if (count_uses(pattern, variable) > 0) collect(pattern, variable, fewest.emplace());
    };
    match(
        formula.node, [&](const Once& once) { need(once.message); }, [&](const NotSince& since) { need(since.seen); },
        [&](const AllOf& all) {
          for (const Formula& part : all.parts) {
            std::optional<std::vector<Value>> own = needed_values(variable, part);
            if (own && (!fewest || own->size() < fewest->size())) fewest = std::move(own);
          }
        },
        [](const auto&) {});
    return fewest;
  }

  /// The values that the formula can tell apart. Any other matches no pattern and equals nothing that the variable is
  /// compared with, so one object that the history never mentions stands for them all.
  std::vector<Value> distinct_values(RuleVariableId variable, const Formula& formula) {
    std::vector<Value> found{ObjectId(history_.objects.size() + variable.index)};
    for (const Argument& peer : compared_with(variable, formula)) {
      if (const std::optional<Value> value = value_of(peer)) {
        found.push_back(*value);
      } else {
        for_each_pattern(formula,
                         [&](const auto& pattern) { collect(pattern, std::get<RuleVariableId>(peer), found); });
      }
    }
    return found;
  }

  /// The variable, and whatever a chain of comparisons links it to.
  static std::vector<Argument> compared_with(RuleVariableId variable, const Formula& body) {
    std::vector<Argument> peers{variable};
    const auto link = [&](const Argument& known, const Argument& from, const Argument& to) {
      if (from == known && std::ranges::find(peers, to) == peers.end()) peers.push_back(to);
    };
    for (std::size_t done = 0; done < peers.size();) {
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the list grows below.
      const Argument known = peers[done++];
      for_each_node(body, Overloaded{[&](const Equality& equality) {
                                       link(known, equality.left, equality.right);
                                       link(known, equality.right, equality.left);
                                     },
                                     [](const auto&) {}});
    }
    return peers;
  }

  /// Adds what the variable would be in each earlier message that can match the pattern.
  void collect(const MessagePattern& pattern, RuleVariableId variable, std::vector<Value>& found) {
    if (count_uses(pattern, variable) == 0) return;
    for (const std::size_t position : earlier(pattern)) {
      if (!agrees(pattern, position)) continue;
      all_slots(pattern, history_.messages[position], [&](const Argument& slot, const Value& value) {
        if (slot == Argument(variable)) found.push_back(value);
        return true;
      });
    }
  }

  std::optional<std::size_t> latest(const MessagePattern& pattern) {
    const std::span<const std::size_t> positions = earlier(pattern);
    const auto found = std::find_if(positions.rbegin(), positions.rend(), [&](auto at) { return agrees(pattern, at); });
    return found == positions.rend() ? std::nullopt : std::optional(*found);
  }

  /// The messages before the target that have the pattern's shape.
  std::span<const std::size_t> earlier(const MessagePattern& pattern) {
    const auto [entry, added] = shaped_.try_emplace(&pattern);
    std::vector<std::size_t>& positions = entry->second;
    for (std::size_t at = 0; added && at < history_.messages.size(); ++at) {
      if (has_shape(pattern, history_.messages[at])) positions.push_back(at);
    }
    return {positions.begin(), std::ranges::lower_bound(positions, now_)};
  }

  /// Whether the message matches the pattern, apart from the values in its slots.
  bool has_shape(const MessagePattern& pattern, const Message& message) const {
    if (pattern.kind != message.kind || pattern.method != message.method) return false;
    if (pattern.result && !message.result) return false;
    if (message.arguments.size() < pattern.arguments.size()) return false;
    if (message.arguments.size() > pattern.arguments.size() && !pattern.more_arguments) return false;
    if (message.receiver) return has_type(*message.receiver, pattern.receiver_type);
    return std::holds_alternative<Wildcard>(pattern.receiver) &&
           (pattern.receiver_type.empty() || names_one_of(message.static_owner.get(), pattern.receiver_type));
  }

  bool agrees(const MessagePattern& pattern, std::size_t position) const {
    return all_slots(pattern, history_.messages[position],
                     [&](const Argument& slot, const Value& value) { return admits(slot, value); });
  }

  /// An unbound variable admits every value of its type.
  bool admits(const Argument& slot, const Value& value) const {
    const auto* variable = std::get_if<RuleVariableId>(&slot);
    if (variable == nullptr) return std::holds_alternative<Wildcard>(slot) || value_of(slot) == value;
    return values_[*variable] ? *values_[*variable] == value : has_type(value, rule_.variables[*variable].type);
  }

  bool has_type(const Value& value, const TypeNames& type) const {
    static constexpr std::array<std::string_view, 4> kStringTypes{"java.lang.String", "java.lang.CharSequence",
                                                                  "java.lang.Comparable", "java.io.Serializable"};
    if (type.empty()) return true;
    const auto* object = std::get_if<ObjectId>(&value);
    if (object != nullptr && object->index >= history_.objects.size()) return true;
    if (sort_of(type) == Sort::Boolean) return std::holds_alternative<bool>(value);
    if (sort_of(type) == Sort::Number) return std::holds_alternative<std::int64_t>(value);
    if (std::holds_alternative<Null>(value)) return true;
    if (std::holds_alternative<std::string>(value)) return names_one_of(kStringTypes, type);
    return object != nullptr && names_one_of(history_.objects[*object].types.get(), type);
  }

  std::optional<Value> value_of(const Argument& argument) const {
    return match(
        argument, [](Wildcard) { return std::optional<Value>(); },
        [&](RuleVariableId variable) { return values_[variable]; },
        [](const auto& literal) { return std::optional<Value>(literal); });
  }

  bool is_exempt(const Message& message) const {
    const ObjectId* receiver = message.receiver ? std::get_if<ObjectId>(&*message.receiver) : nullptr;
    return receiver != nullptr && std::ranges::count(history_.objects[*receiver].exempt_from, rule_.name) > 0;
  }

  const Rule& rule_;
  const History& history_;
  std::unordered_map<const MessagePattern*, std::vector<std::size_t>> shaped_;
  Table<RuleVariableId, std::optional<Value>> values_;
  std::size_t now_ = 0;
};

}  // namespace

std::optional<bool> evaluate_at(const Rule& rule, const History& history, std::size_t position) {
  if (history.messages[position].method != rule.target.method) return std::nullopt;
  return RuleMonitor(rule, history).evaluate_at(position);
}

std::vector<Violation> violations(const Specification& rules, const History& history) {
  std::unordered_map<std::string_view, std::vector<std::size_t>> methods;
  for (std::size_t at = 0; at < history.messages.size(); ++at) methods[history.messages[at].method].push_back(at);
  std::vector<Violation> found;
  for (const RuleId id : rules.ids()) {
    const auto targets = methods.find(rules[id].target.method);
    if (rules[id].thrown_type || targets == methods.end()) continue;
    RuleMonitor monitor(rules[id], history);
    for (const std::size_t position : targets->second) {
      if (!monitor.evaluate_at(position).value_or(true)) found.push_back({id, position});
    }
  }
  std::ranges::stable_sort(found, {}, &Violation::position);
  return found;
}

}  // namespace hindsight::logic
