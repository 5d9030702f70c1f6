#include "model/traits/nesting.h"

#include <map>
#include <set>

#include "logic/domain.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "model/system.h"
#include "model/traits/inflation.h"
#include "model/traits/trait_index.h"

namespace hindsight::model {

class Nesting::Builder {
 public:
  Builder(Nesting& nesting, TraitIndex& traits, Vocabulary& vocabulary, logic::SiteSets& sets)
      : nesting_(nesting),
        system_(nesting.system_),
        model_(system_.model()),
        traits_(traits),
        vocabulary_(vocabulary),
        sets_(sets) {}

  void run() {
    for (const EntryId entry : system_.entry_ids()) classify(entry);
    for (const HandOver& hand_over : model_.hand_overs) note_keepers(hand_over);
    for (const CallId id : model_.calls.ids()) {
      const Call& call = model_.calls[id];
      if (!call.is_callin || !call.hands_over) continue;
      const TraitMatches& matches = traits_.of(call);
      for (const TraitMatch& match : matches) add_declared(id, match);
      if (has_trait(matches, TraitKind::Defers)) continue;
      nesting_.undeclared_[id.index] =
          !has_trait(matches, TraitKind::MayRun) && !has_trait(matches, TraitKind::MustRun);
      add_operands(id, matches);
      add_kept(id);
    }
    narrow_indirect_nests();
  }

 private:
  /// All that decides which nests a group has.
  struct Selection {
    const std::vector<EntryId>* candidates = nullptr;
    /// The receivers that are at hand; any, if there is none.
    const BitSet* sites = nullptr;
    TypeId foreign;
    std::vector<Nest::Tie> ties;
    bool required = false;
    /// A `super` call does not come back to the method that overrides it.
    logic::NameId overridden;
    const program::Signature* signature = nullptr;
    friend auto operator<=>(const Selection&, const Selection&) = default;
  };

  void classify(EntryId id) {
    const Entry& entry = system_.entry(id);
    if (entry.kind == Entry::Kind::Initialisation) return;
    bool is_deferred = true;
    for (const Symbol type : traits_.classes_of(entry)) {
      const TraitMatches& matches = traits_.of(entry, type);
      is_deferred = is_deferred && has_trait(matches, TraitKind::IsDeferred);
      for (const TraitMatch& match : matches) {
        std::vector<EntryId>& named = named_by_[match.pattern];
        if (named.empty() || named.back() != id) named.push_back(id);
      }
    }
    if (!is_deferred && entry.kind == Entry::Kind::Callback) undeferred_.push_back(id);
  }

  Domain operand(const Call& call, std::size_t slot) const {
    if (slot == logic::kReceiverSlot) return call.callin_receivers;
    const Register holder = model_.invoke(call).arguments[slot - call.form.first_passed()];
    return logic::only_objects(model_.procedures[call.point.method].registers[holder].domain);
  }

  /// The callback's receiver is what the call has in the slot. False if that is no object.
  bool tie_receiver(Selection& selection, const Call& call, std::size_t slot) const {
    const Domain objects = operand(call, slot);
    selection.sites = objects.sites;
    selection.foreign = objects.foreign;
    const program::Invoke& op = model_.invoke(call);
    if (slot == logic::kReceiverSlot && op.dispatch == program::Dispatch::Direct) {
      selection.overridden = call.form.name;
      selection.signature = op.method.signature;
    }
    return objects.has_objects();
  }

  void add_declared(CallId id, const TraitMatch& match) {
    const Call& call = model_.calls[id];
    const logic::Rule& rule = match.trait->rule;
    if (is_ruled_out_by_layout(model_, vocabulary_, call, *match.trait)) return;
    for (const logic::MessagePattern& callback : match.trait->callbacks) {
      Selection selection{.candidates = &named_by_[&callback]};
      if (selection.candidates->empty()) continue;
      const logic::TypeNames& types = logic::receiver_types(callback, rule);
      if (!types.empty() && std::ranges::none_of(types, logic::has_wildcard)) {
        selection.foreign = vocabulary_.type_named(types);
        selection.sites = logic::unless_empty(vocabulary_.sites_certainly_of(selection.foreign));
      }
      bool is_possible = true;
      for (const logic::RuleVariableId variable : rule.variables.ids()) {
        const std::optional<std::size_t> from = match.slot_of(variable);
        const std::optional<std::size_t> to = TraitMatch{match.trait, &callback}.slot_of(variable);
        if (!from || !to || *from < call.form.first_passed() || callback.method == logic::kConstructor) continue;
        selection.ties.push_back({*from, *to});
        if (*to != logic::kReceiverSlot) continue;
        is_possible = tie_receiver(selection, call, *from);
        selection.required = match.certain && match.trait->kind == TraitKind::MustRun;
      }
      if (is_possible) add(id, selection);
    }
  }

  /// The default for the receiver and for each argument.
  void add_operands(CallId id, const TraitMatches& matches) {
    const Call& call = model_.calls[id];
    for (std::size_t slot = call.form.first_passed(); slot < call.form.slots.size(); ++slot) {
      const auto binds_it = [&](const TraitMatch& match) {
        return match.certain && match.trait->kind == TraitKind::Binds && match.slot_of(match.trait->subject) == slot;
      };
      if (!call.form.slots[slot].type || std::ranges::any_of(matches, binds_it)) continue;
      const Symbol type = vocabulary_.members(call.form.slots[slot].type).front();
      if (const Symbol element = model_.hierarchy.element_type(type)) {
        add_elements(id, slot, element);
        continue;
      }
      Selection selection{.candidates = slot == logic::kReceiverSlot ? &undeferred_ : &visible_through(type),
                          .ties = {{slot, logic::kReceiverSlot}}};
      if (tie_receiver(selection, call, slot)) add(id, selection);
    }
  }

  /// Listeners that come as varargs.
  void add_elements(CallId id, std::size_t slot, Symbol element) {
    if (slot == logic::kReceiverSlot || program::is_primitive(element.view())) return;
    const Domain arrays = operand(model_.calls[id], slot);
    BitSet stored;
    for (const Point store : model_.fields[logic::kElement].writes) {
      const auto* op = std::get_if<program::StoreElement>(&model_.operation(store));
      if (op == nullptr || arrays.sites == nullptr) continue;
      const Table<Register, RegisterInfo>& registers = model_.procedures[store.method].registers;
      const BitSet* into = registers[op->array].domain.sites;
      if (into != nullptr && registers[op->from].domain.sites != nullptr && into->intersects(*arrays.sites))
        stored.insert_all(*registers[op->from].domain.sites);
    }
    if (!stored.empty()) add(id, {.candidates = &visible_through(element), .sites = sets_.intern(std::move(stored))});
  }

  /// The callbacks that a library can make on an object that it knows as this type. It finds annotated methods, which
  /// no type of its own declares, by reflection.
  const std::vector<EntryId>& visible_through(Symbol type) {
    const auto [known, is_new] = visible_.try_emplace(type);
    if (!is_new) return known->second;
    std::ranges::copy_if(undeferred_, std::back_inserter(known->second), [&](EntryId id) {
      const Entry& entry = system_.entry(id);
      if (!entry.declared_by && type == "java.lang.Object") return true;
      return traits_.may_have_method(type, vocabulary_.spelling(entry.form.name));
    });
    return known->second;
  }

  /// An argument may stay with the call's receiver, or with its result.
  void note_keepers(const HandOver& hand_over) {
    if (hand_over.slot.value_or(0) < logic::kFirstArgumentSlot || hand_over.traced == nullptr) return;
    if (traits_.binding_of(hand_over) != nullptr || traits_.is_only_kept(hand_over)) return;
    const Call& call = model_.calls[model_.link<CallId>(hand_over.point)];
    const program::MethodRef& method = model_.invoke(call).method;
    for (const Symbol keeper : {model_.classes.framework_superclass(method.owner), method.signature->result}) {
      if (keeper == "java.lang.Object" || keeper == "void" || program::is_primitive(keeper.view())) continue;
      const auto [known, is_new] = keeper_indices_.try_emplace(keeper, keepers_.size());
      if (is_new) keepers_.push_back({keeper});
      auto& kept = keepers_[known->second].kept;
      const auto alike = std::ranges::find(kept, hand_over.type, &Kept::known_as);
      (alike != kept.end() ? *alike : kept.emplace_back(Kept{hand_over.type})).sites.insert_all(*hand_over.traced);
    }
  }

  void add_kept(CallId id) {
    const Symbol type = model_.classes.framework_superclass(model_.invoke(model_.calls[id]).method.owner);
    if (type == "java.lang.Object" || model_.invoke(model_.calls[id]).method.name == logic::kConstructor) return;
    const auto [known, is_new] = kept_groups_.try_emplace(type);
    if (is_new) {
      std::map<EntryId, BitSet> receivers;
      for (const Keeper& keeper : keepers_) {
        if (!model_.hierarchy.is_subtype(type, keeper.type) && !model_.hierarchy.is_subtype(keeper.type, type))
          continue;
        for (const Kept& kept : keeper.kept) {
          for (const EntryId entry : visible_through(kept.known_as)) {
            const BitSet* sites = system_.entry(entry).receivers.sites;
            if (sites != nullptr && sites->intersects(kept.sites)) receivers[entry].insert_all(*sites & kept.sites);
          }
        }
      }
      known->second = &add_group();
      for (auto& [entry, sites] : receivers) add(*known->second, {entry, {.sites = sets_.intern(std::move(sites))}});
    }
    join(id, *known->second);
  }

  void add(CallId call, const Selection& selection) {
    const auto [known, is_new] = groups_.try_emplace(selection);
    if (is_new) {
      known->second = &add_group();
      for (const EntryId entry : *selection.candidates) {
        if (const std::optional<Domain> receivers = receivers_among(selection, system_.entry(entry)))
          add(*known->second, {entry, *receivers, selection.ties, selection.required});
      }
    }
    join(call, *known->second);
  }

  /// Empty if the selection leaves the entry out.
  std::optional<Domain> receivers_among(const Selection& selection, const Entry& entry) {
    if (entry.kind == Entry::Kind::Construction || (selection.sites == nullptr && !selection.foreign))
      return entry.receivers;
    if (entry.method && entry.form.name == selection.overridden &&
        model_.procedures[entry.method].source->signature == selection.signature) {
      return std::nullopt;
    }
    Domain receivers;
    if (entry.receivers.sites != nullptr && selection.sites != nullptr &&
        entry.receivers.sites->intersects(*selection.sites)) {
      receivers.sites = sets_.intersection(entry.receivers.sites, selection.sites);
    }
    if (entry.receivers.foreign && selection.foreign &&
        vocabulary_.related(entry.receivers.foreign, selection.foreign)) {
      const bool is_narrower = vocabulary_.is_subtype(selection.foreign, entry.receivers.foreign);
      receivers.foreign = is_narrower ? selection.foreign : entry.receivers.foreign;
    }
    return receivers.empty() ? std::nullopt : std::optional(receivers);
  }

  /// An implied callback of activities and fragments alike nests only on the fragments.
  void narrow_indirect_nests() {
    std::map<EntryId, std::pair<BitSet, std::set<TypeId>>> nested;
    for (const Nest& nest : nesting_.nests_) {
      if (nest.is_indirect) continue;
      auto& [sites, foreign_types] = nested[nest.entry];
      if (nest.receivers.sites != nullptr) sites.insert_all(*nest.receivers.sites);
      if (nest.receivers.foreign) foreign_types.insert(nest.receivers.foreign);
    }
    for (auto& [entry, objects] : nested) {
      Domain& receivers = nesting_.nests_[indirect(entry)].receivers;
      receivers.sites = sets_.intern(std::move(objects.first));
      if (objects.second.size() <= 1) receivers.foreign = objects.second.empty() ? TypeId() : *objects.second.begin();
    }
  }

  Group& add_group() {
    return nesting_.groups_.emplace_back(Group{static_cast<std::uint32_t>(nesting_.groups_.size())});
  }

  void add(Group& group, Nest nest) {
    std::vector<const Group*>& groups = nesting_.of_entries_[nest.entry];
    if (groups.empty() || groups.back() != &group) groups.push_back(&group);
    group.nests.push_back(nesting_.nests_.add(std::move(nest)));
  }

  void join(CallId call, Group& group) {
    if (group.nests.empty() || (!group.calls.empty() && group.calls.back() == call)) return;
    group.calls.push_back(call);
    nesting_.of_calls_[call].push_back(&group);
  }

  struct Kept {
    Symbol known_as;
    BitSet sites;
  };
  struct Keeper {
    Symbol type;
    std::vector<Kept> kept;
  };

  Nesting& nesting_;
  const System& system_;
  const Model& model_;
  TraitIndex& traits_;
  Vocabulary& vocabulary_;
  logic::SiteSets& sets_;
  std::vector<EntryId> undeferred_;
  std::unordered_map<const logic::MessagePattern*, std::vector<EntryId>> named_by_;
  std::unordered_map<Symbol, std::vector<EntryId>> visible_;
  std::vector<Keeper> keepers_;
  std::unordered_map<Symbol, std::size_t> keeper_indices_;
  std::map<Selection, Group*> groups_;
  std::unordered_map<Symbol, Group*> kept_groups_;
};

Nesting::Nesting(const System& system, TraitIndex& traits, Vocabulary& vocabulary, logic::SiteSets& sets)
    : system_(system), undeclared_(system.model().calls.size()), extents_(system.entry_ids().size()) {
  of_calls_.resize(system.model().calls.size());
  of_entries_.resize(system.entry_ids().size());
  for (const EntryId entry : system.entry_ids())
    nests_.add({.entry = entry, .receivers = system.entry(entry).receivers, .is_indirect = true});
  if (logic::describes_nesting(system.rules())) Builder(*this, traits, vocabulary, sets).run();
}

std::vector<const Nesting::Group*> Nesting::groups() const {
  std::vector<const Group*> all;
  for (const Group& group : groups_) all.push_back(&group);
  return all;
}

std::vector<bool> Nesting::methods_under(std::vector<MethodId> pending, bool with_callbacks) const {
  const Model& model = system_.model();
  std::vector<bool> methods(model.procedures.size());
  std::unordered_set<const Group*> seen;
  while (!pending.empty()) {
    const MethodId method = pending.back();
    pending.pop_back();
    if (!method || methods[method.index]) continue;
    methods[method.index] = true;
    for (const CallId call : model.calls_in(method)) {
      for (const Call::Target& target : model.calls[call].targets) pending.push_back(target.callee);
      for (const Group* group : of_calls_[call]) {
        if (!with_callbacks || !seen.insert(group).second) continue;
        for (const NestId nest : group->nests) pending.push_back(system_.entry(nests_[nest].entry).method);
      }
    }
  }
  return methods;
}

const std::vector<bool>& Nesting::methods_under(EntryId entry, bool with_callbacks) const {
  Extent& extent = extents_[entry.index][with_callbacks ? 1 : 0];
  std::call_once(extent.traced,
                 [&] { extent.methods = methods_under(std::vector{system_.entry(entry).method}, with_callbacks); });
  return extent.methods;
}

}  // namespace hindsight::model
