#include "model/analysis/hoisting.h"

#include <algorithm>

#include "support/overloaded.h"

namespace hindsight::model {
namespace {

/// An initialiser that runs more code than this is left where it is, which is exact but slower to search.
constexpr std::size_t kMaxHoistedProcedures = 64;

class Containment {
 public:
  Containment(const Model& model, MethodId root, const std::function<bool(const Call&)>& is_observed)
      : model_(model), root_(root), is_observed_(is_observed), closure_{root} {}

  /// The other initialisers that have to be self-contained for this one to be; empty if it is not in any case.
  std::optional<BitSet> conditions() && {
    for (std::size_t next = 0; next < closure_.size(); ++next) {
      if (next == kMaxHoistedProcedures) return std::nullopt;
      for (Pc pc = 0; pc < model_.procedures[closure_[next]].code.size(); ++pc) {
        if (!is_contained({closure_[next], pc})) return std::nullopt;
      }
    }
    const auto is_own = [&](std::uint32_t site) {
      const MethodId maker = model_.sites[SiteId(site)].point.method;
      // An older object of a site that other code runs too can come from the framework, or from another class.
      const bool runs_once = model_.procedures[maker].source == model_.procedures[root_].source;
      return in_closure(maker) && (runs_once || (!model_.held.contains(site) && !imports_objects_));
    };
    return std::ranges::all_of(touched_, is_own) ? std::optional(std::move(conditions_)) : std::nullopt;
  }

 private:
  bool in_closure(MethodId method) const { return std::ranges::find(closure_, method) != closure_.end(); }

  /// Constructors write to `this`, whose sites include those of other callers, but it is new in any case.
  bool touch(Point point, Register base) {
    const Procedure& procedure = model_.procedures[point.method];
    if (procedure.source->name == logic::kConstructor && base == procedure.body().parameters.front()) return true;
    const Domain& objects = procedure.registers[base].domain;
    if (objects.sites != nullptr) touched_.insert_all(*objects.sites);
    return true;
  }

  bool access(Point point, Register base, bool writes) {
    const Field& field = model_.fields[model_.link<FieldId>(point)];
    const bool is_of_other_class = field.is_static && field.owner != model_.procedures[root_].owner->name;
    imports_objects_ = imports_objects_ || (is_of_other_class && field.domain.sites != nullptr);
    if (field.open || (field.is_final && !field.is_static && !writes)) return true;
    if (base) return !model_.procedures[point.method].registers[base].domain.foreign && touch(point, base);
    return field.owner == model_.procedures[root_].owner->name || (field.is_final && !writes);
  }

  bool follow(const Call& call) {
    for (const Call::Target& target : call.targets) {
      if (in_closure(target.callee)) continue;
      if (model_.procedures[target.callee].role == Procedure::Role::Initialisation) {
        conditions_.insert(target.callee.index);
      } else {
        closure_.push_back(target.callee);
      }
    }
    return !call.is_callin || !is_observed_(call);
  }

  bool is_contained(Point point) {
    return match(
        model_.operation(point), [&](const program::LoadField& op) { return access(point, op.object, false); },
        [&](const program::StoreField& op) { return access(point, op.object, true); },
        [&](const program::LoadElement& op) { return touch(point, op.array); },
        [&](const program::StoreElement& op) { return touch(point, op.array); },
        [&](const program::Invoke&) { return follow(model_.calls[model_.link<CallId>(point)]); },
        [](const auto&) { return true; });
  }

  const Model& model_;
  MethodId root_;
  const std::function<bool(const Call&)>& is_observed_;
  std::vector<MethodId> closure_;
  BitSet touched_;
  bool imports_objects_ = false;
  BitSet conditions_;
};

}  // namespace

BitSet self_contained_initialisers(const Model& model, const std::function<bool(const Call&)>& is_observed) {
  std::vector<std::pair<MethodId, BitSet>> candidates;
  for (const Entry& entry : model.entries) {
    if (entry.kind != Entry::Kind::Initialisation) continue;
    if (auto conditions = Containment(model, entry.method, is_observed).conditions()) {
      candidates.emplace_back(entry.method, std::move(*conditions));
    }
  }
  // The least fixed point: classes that initialise each other depend on which comes first.
  BitSet hoisted;
  for (bool grew = true; grew;) {
    grew = false;
    for (const auto& [method, conditions] : candidates) {
      if (conditions.is_subset_of(hoisted) && hoisted.insert(method.index)) grew = true;
    }
  }
  return hoisted;
}

}  // namespace hindsight::model
