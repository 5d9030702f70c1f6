#include "logic/trait_monitor.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "logic/printing.h"
#include "logic/trait.h"

namespace hindsight::logic {
namespace {

class TraitMonitor {
 public:
  TraitMonitor(const Specification& rules, const History& history, const Declarations& declarations)
      : rules_(rules),
        history_(history),
        matcher_(history, declarations),
        records_nesting_(std::ranges::any_of(history.messages, [](const Message& each) { return each.depth > 0; })) {}

  std::vector<Anomaly> run() && {
    for (std::size_t position = 0; position < history_.messages.size(); ++position) {
      const Message& message = history_.messages[position];
      std::vector<Frame>& stack = stacks_[message.thread];
      for (; !stack.empty() && history_.messages[stack.back().position].depth >= message.depth; stack.pop_back())
        finish(stack.back());
      if (message.kind == MessageKind::Callback) enter_callback(position, stack);
      if (message.kind == MessageKind::Callin) note_handover(position);
      if (message.kind != MessageKind::CallbackReturn) stack.push_back({position, duties_of(message)});
    }
    std::ranges::stable_sort(found_, {}, &Anomaly::position);
    return std::move(found_);
  }

 private:
  using Kind = Trait::Kind;

  /// A callback that a call must run.
  struct Duty {
    const Trait* trait;
    const MessagePattern* callback;
    Bindings bindings;
  };

  /// A call or a callback that has not returned.
  struct Frame {
    std::size_t position = 0;
    std::vector<Duty> duties;
  };

  /// An argument of a call.
  struct Slot {
    std::size_t position = 0;
    std::size_t index = 0;
  };

  void enter_callback(std::size_t position, std::vector<Frame>& stack) {
    const Message& callback = history_.messages[position];
    for (Frame& frame : stack) {
      std::erase_if(frame.duties, [&](const Duty& duty) {
        return matcher_.match(*duty.callback, *duty.trait, callback, duty.bindings).has_value();
      });
    }
    if (!callback.receiver || matcher_.types_of(*callback.receiver).empty()) return;
    if (callback.thread != 0 && runs_on_main(callback))
      report(position, fmt::format("`{}` is on another thread, but the rules put it on the main one", label(callback)));
    if (stack.empty()) return;
    const Message& call = history_.messages[stack.back().position];
    if (call.kind != MessageKind::Callin || may_run(call, callback)) return;
    report(position, fmt::format("no rule lets `{}` run `{}` before it returns", label(call), label(callback)));
  }

  std::vector<Duty> duties_of(const Message& call) const {
    std::vector<Duty> duties;
    if (!records_nesting_) return duties;
    matcher_.for_each_match(rules_, Kind::MustRun, call, [&](const Trait& trait, const Bindings& bindings) {
      for (const MessagePattern& callback : trait.callbacks) {
        if (std::holds_alternative<ObjectId>(bindings.at(std::get<RuleVariableId>(callback.receiver))))
          duties.push_back({&trait, &callback, bindings});
      }
    });
    return duties;
  }

  void finish(const Frame& frame) {
    for (const Duty& duty : frame.duties) {
      report(frame.position,
             fmt::format("`{}` returns without having run `{}`, which the rule `{}` says that it must",
                         label(history_.messages[frame.position]), duty.callback->method, duty.trait->rule.name));
    }
  }

  bool may_run(const Message& call, const Message& callback) const {
    if (!describes_nesting(rules_) || is_own_override(call, callback)) return false;
    bool declared = false;
    for (const Kind kind : {Kind::MayRun, Kind::MustRun}) {
      matcher_.for_each_match(rules_, kind, call, [&](const Trait& trait, const Bindings& bindings) {
        for (const MessagePattern& pattern : trait.callbacks)
          declared = declared || matcher_.match(pattern, trait, callback, bindings);
      });
    }
    return declared || may_run_by_default(call, callback);
  }

  /// The call is a `super` call of the very method that is called back, which has no other overload like it.
  bool is_own_override(const Message& call, const Message& callback) const {
    if (call.receiver != callback.receiver || call.method != callback.method ||
        call.arguments.size() != callback.arguments.size()) {
      return false;
    }
    const TypeNames declarers = matcher_.declarers(call);
    return declarers.size() == 1 && matcher_.overloads(declarers.front(), call).size() == 1;
  }

  bool may_run_by_default(const Message& call, const Message& callback) const {
    if (has_trait(Kind::Defers, call) || has_trait(Kind::IsDeferred, callback)) return false;
    if (call.receiver == callback.receiver && !is_bound_by(call, *callback.receiver)) return true;
    const auto slots = handed_.find(*callback.receiver);
    return slots != handed_.end() && std::ranges::any_of(slots->second, [&](Slot slot) {
             const Message& taker = history_.messages[slot.position];
             return (&taker == &call || shares_objects(taker, call)) && parameter_has(taker, slot.index, callback);
           });
  }

  bool parameter_has(const Message& call, std::size_t index, const Message& callback) const {
    bool known = false;
    for (const std::string& type : matcher_.declarers(call)) {
      for (const Declarations::Overload& overload : matcher_.overloads(type, call)) {
        if (overload[index] == "java.lang.Object" || matcher_.has_method(overload[index], callback)) return true;
        known = true;
      }
    }
    return !known;
  }

  /// The receiver or result type of `taker` can be a subtype or a supertype of the receiver type of `call`.
  bool shares_objects(const Message& taker, const Message& call) const {
    const auto is_one_of = [](const TypeNames& types, const TypeNames& wanted) {
      return std::ranges::find_first_of(types, wanted) != types.end();
    };
    const TypeNames named = receiver_type(call);
    return is_one_of(matcher_.receiver_types(taker), named) ||
           is_one_of(matcher_.receiver_types(call), receiver_type(taker)) ||
           (taker.result && is_one_of(matcher_.types_of(*taker.result), named));
  }

  /// The most general types that the call site can name.
  TypeNames receiver_type(const Message& call) const {
    TypeNames types = matcher_.declarers(call);
    std::erase(types, "java.lang.Object");
    if (types.empty() && !matcher_.receiver_types(call).empty()) types.push_back(matcher_.receiver_types(call).front());
    return types;
  }

  void note_handover(std::size_t position) {
    const Message& call = history_.messages[position];
    // For each object that the call binds, whether to the main thread.
    std::map<Value, bool> bound;
    matcher_.for_each_match(rules_, Kind::Binds, call, [&](const Trait& trait, const Bindings& bindings) {
      narrow(bound, bindings.at(trait.subject), binds_to_main(trait, bindings, call));
    });
    for (const auto& [object, to_main] : bound) narrow(called_on_main_, object, to_main);
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const Value& object = call.arguments[index];
      if (!std::holds_alternative<ObjectId>(object) || bound.contains(object)) continue;
      handed_[object].push_back({position, index});
      called_on_main_[object] = false;
    }
    if (!call.result) return;
    const bool to_main = bound.contains(*call.result) && bound.at(*call.result);
    narrow(made_for_main_, *call.result, to_main);
    narrow(called_on_main_, *call.result, to_main);
  }

  static void narrow(std::map<Value, bool>& on_main, const Value& object, bool to_main) {
    on_main.try_emplace(object, true).first->second &= to_main;
  }

  static bool holds_for(const std::map<Value, bool>& on_main, const Value& object) {
    return on_main.contains(object) && on_main.at(object);
  }

  bool binds_to_main(const Trait& trait, const Bindings& bindings, const Message& call) const {
    if (const auto* variable = std::get_if<RuleVariableId>(&trait.thread))
      return holds_for(made_for_main_, bindings.at(*variable));
    const ThreadName thread = std::get<ThreadName>(trait.thread);
    return thread == ThreadName::Main || (thread == ThreadName::Caller && call.thread == 0);
  }

  bool runs_on_main(const Message& callback) const {
    std::set<ThreadName> threads;
    matcher_.for_each_match(rules_, Kind::RunsOn, callback, [&](const Trait& trait, const Bindings& /*bindings*/) {
      threads.insert(std::get<ThreadName>(trait.thread));
    });
    return threads.empty() ? holds_for(called_on_main_, *callback.receiver) : threads == std::set{ThreadName::Main};
  }

  bool has_trait(Kind kind, const Message& message) const {
    bool found = false;
    matcher_.for_each_match(rules_, kind, message, [&](const Trait&, const Bindings&) { found = true; });
    return found;
  }

  bool is_bound_by(const Message& call, const Value& object) const {
    bool found = false;
    matcher_.for_each_match(rules_, Kind::Binds, call, [&](const Trait& trait, const Bindings& bindings) {
      found = found || bindings.at(trait.subject) == object;
    });
    return found;
  }

  /// With the framework type that declares the method, as a rule would name it.
  std::string label(const Message& message) const {
    const TypeNames types = receiver_type(message);
    const std::string_view type = types.empty() ? "_" : simple_name(types.front());
    return message.method == kConstructor ? fmt::format("new {}", type) : fmt::format("{}.{}", type, message.method);
  }

  void report(std::size_t position, std::string message) {
    if (reported_.insert(message).second) found_.push_back({position, std::move(message)});
  }

  const Specification& rules_;
  const History& history_;
  const TraitMatcher matcher_;
  const bool records_nesting_;

  std::map<int, std::vector<Frame>> stacks_;
  /// Where each object has been handed to the framework, other than to be bound.
  std::map<Value, std::vector<Slot>> handed_;
  /// Whether all the calls that made the object bind it to the main thread.
  std::map<Value, bool> made_for_main_;
  /// Whether those that took it do so too.
  std::map<Value, bool> called_on_main_;
  std::set<std::string> reported_;
  std::vector<Anomaly> found_;
};

}  // namespace

std::vector<Anomaly> find_anomalies(const Specification& rules, const History& history,
                                    const Declarations& declarations) {
  return TraitMonitor(rules, history, declarations).run();
}

}  // namespace hindsight::logic
