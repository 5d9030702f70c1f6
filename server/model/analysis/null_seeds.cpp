#include "model/analysis/null_seeds.h"

#include <algorithm>

#include "model/analysis/null_flow.h"

namespace hindsight::model {
namespace {

/// A place where a library gives back such nulls as the app has put in.
struct Outlet {
  NullFlow::Definition definition = 0;
  std::vector<const CountedNull*> rules;
  /// The container, if it is the call's receiver.
  const Domain* receivers = nullptr;
};

/// A container gives a null only if one can get into it. That is a least fixed point, since what comes out of one
/// container often goes into the next.
class Containers {
 public:
  Containers(const System& system, const std::vector<bool>& nulls)
      : system_(system), model_(system.model()), nulls_(nulls) {}

  bool may_give_null(const Outlet& outlet) {
    return std::ranges::any_of(outlet.rules, [&](const CountedNull* counted) {
      const logic::Implication& rule = counted->implication;
      const auto may_hold = [&](const logic::Atom& atom) { return may_have_happened(atom.seen, rule, outlet); };
      return std::ranges::any_of(rule.disjuncts,
                                 [&](const auto& one) { return std::ranges::all_of(one.atoms, may_hold); });
    });
  }

 private:
  bool may_have_happened(const logic::Pattern& message, const logic::Implication& rule, const Outlet& outlet) {
    if (!message || !logic::asks_for_blame(*message.shape)) return true;
    const logic::Term receiver = message.slots[logic::kReceiverSlot];
    const bool is_on_outlet = outlet.receivers != nullptr && receiver.is_variable() &&
                              rule.variables[receiver.value].slot == logic::kReceiverSlot;
    return std::ranges::any_of(calls_with_null(*message.shape), [&](const Call* call) {
      return !is_on_outlet || logic::overlap(call->callin_receivers, *outlet.receivers, system_.vocabulary());
    });
  }

  const std::vector<const Call*>& calls_with_null(const logic::Shape& shape) {
    const auto [known, is_new] = calls_.try_emplace(&shape);
    if (!is_new) return known->second;
    for (const CallId id : model_.callins_named(shape.name)) {
      const Call& call = model_.calls[id];
      bool fits = logic::may_have_shape(shape.kind, call.form, shape, system_.vocabulary());
      for (std::size_t slot = logic::kFirstArgumentSlot; fits && slot < shape.tests.size(); ++slot)
        fits = !shape.tests[slot].blamed || may_be_null(call, slot);
      if (fits) known->second.push_back(&call);
    }
    return known->second;
  }

  bool may_be_null(const Call& call, std::size_t slot) const {
    const Register argument = model_.invoke(call).arguments[slot - call.form.first_passed()];
    return std::ranges::any_of(model_.null_flow->of(call.point.method, argument),
                               [&](NullFlow::Definition definition) { return nulls_[definition]; });
  }

  const System& system_;
  const Model& model_;
  const std::vector<bool>& nulls_;
  std::unordered_map<const logic::Shape*, std::vector<const Call*>> calls_;
};

}  // namespace

std::vector<bool> trace_nulls(const System& system, const BitSet& set_statics) {
  const Model& model = system.model();
  const NullFlow& flow = *model.null_flow;
  std::vector<NullFlow::Definition> seeds;
  std::vector<Outlet> outlets;
  for (const FieldId id : model.fields.ids()) {
    if (model.fields[id].may_be_unset && !set_statics.contains(id.index)) seeds.push_back(NullFlow::of(id));
  }
  for (const Call& call : model.calls) {
    if (!call.is_callin || !system.mentions(call.form.name) || !model.invoke(call).to) continue;
    if (!system.null_result_rules(call).empty()) {
      seeds.push_back(flow.of(call.point));
    } else if (auto rules = system.counted_nulls(call); !rules.empty()) {
      outlets.push_back(
          {flow.of(call.point), std::move(rules), call.form.has_receiver ? &call.callin_receivers : nullptr});
    }
  }
  for (const Entry& callback : model.entries) {
    for (std::size_t slot = logic::kFirstArgumentSlot; slot < callback.form.slots.size(); ++slot) {
      if (auto rules = system.counted_nulls(callback, slot); !rules.empty())
        outlets.push_back({flow.of_parameter(callback.method, slot - callback.form.first_passed()), std::move(rules)});
    }
  }
  NullFlow::Spread spread(flow);
  do {
    spread.add(std::exchange(seeds, {}));
    Containers containers(system, spread.reached());
    std::erase_if(outlets, [&](const Outlet& outlet) {
      if (!containers.may_give_null(outlet)) return false;
      seeds.push_back(outlet.definition);
      return true;
    });
  } while (!seeds.empty());
  return spread.reached();
}

}  // namespace hindsight::model
