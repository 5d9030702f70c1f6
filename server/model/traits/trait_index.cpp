#include "model/traits/trait_index.h"

#include "logic/sorts.h"
#include "logic/trait.h"
#include "logic/traversal.h"

namespace hindsight::model {
namespace {

bool declares_name(const program::Class& owner, Symbol method) {
  return std::ranges::find(owner.methods, method, &program::Method::name) != owner.methods.end();
}

/// The class of the call's receiver, where all that it can have are of one class. Otherwise the one that it names.
Symbol receiver_class(const Model& model, const Call& call) {
  const program::Invoke& op = model.invoke(call);
  const Domain& receivers = call.callin_receivers;
  if (op.dispatch != program::Dispatch::Virtual || receivers.foreign || receivers.sites == nullptr)
    return op.method.owner;
  const Symbol first = model.sites[SiteId(*receivers.sites->begin())].type;
  const auto is_alike = [&](std::uint32_t site) { return model.sites[SiteId(site)].type == first; };
  const bool is_narrower = model.hierarchy.is_subtype(first, op.method.owner);
  return is_narrower && std::ranges::all_of(*receivers.sites, is_alike) ? first : op.method.owner;
}

}  // namespace

std::optional<std::size_t> TraitMatch::slot_of(logic::RuleVariableId variable) const {
  const std::vector<logic::Argument> slots = logic::slots_of(*pattern);
  const auto found = std::ranges::find(slots, logic::Argument(variable));
  if (found == slots.end()) return std::nullopt;
  const bool is_new_object = found == slots.begin() && pattern->method == logic::kConstructor;
  return is_new_object ? logic::kReceiverSlot : static_cast<std::size_t>(found - slots.begin());
}

bool has_trait(const TraitMatches& matches, TraitKind kind) {
  return std::ranges::any_of(matches,
                             [&](const TraitMatch& match) { return match.certain && match.trait->kind == kind; });
}

TraitIndex::TraitIndex(const Model& model, const logic::Specification& rules, Vocabulary& vocabulary)
    : model_(model), vocabulary_(vocabulary), of_calls_(model.calls.size()) {
  for (const logic::Trait& trait : rules.traits) {
    if (trait.kind == TraitKind::Is || trait.kind == TraitKind::Advises || trait.kind == TraitKind::Usually) continue;
    for (const auto* patterns : {&trait.messages, &trait.callbacks}) {
      for (const logic::MessagePattern& pattern : *patterns)
        (logic::has_wildcard(pattern.method) ? with_wildcards_ : by_name_[pattern.method])
            .push_back({&trait, &pattern});
    }
  }
}

const TraitMatches& TraitIndex::of(const Call& call) {
  const TraitMatches*& known = of_calls_[model_.link<CallId>(call.point).index];
  if (known != nullptr) return *known;
  const program::Invoke& op = model_.invoke(call);
  const Symbol type = receiver_class(model_, call);
  const bool is_open = op.dispatch == program::Dispatch::Virtual && type == op.method.owner;
  known = &find({logic::MessageKind::Callin, type, op.method.name, call.form, op.method.signature, is_open});
  return *known;
}

const TraitMatches& TraitIndex::of(const Entry& entry, Symbol receiver_class) {
  return find({logic::MessageKind::Callback, receiver_class, vocabulary_.spelling(entry.form.name), entry.form,
               entry.method ? model_.procedures[entry.method].source->signature : nullptr, !entry.method});
}

std::vector<Symbol> TraitIndex::classes_of(const Entry& entry) const {
  if (!entry.method) return vocabulary_.members(entry.receivers.foreign);
  std::vector<Symbol> classes;
  if (entry.receivers.foreign || entry.receivers.sites == nullptr)
    classes.push_back(model_.procedures[entry.method].owner->name);
  if (entry.receivers.sites == nullptr) return classes;
  for (const std::uint32_t site : *entry.receivers.sites) {
    const Symbol type = model_.sites[SiteId(site)].type;
    if (std::ranges::find(classes, type) == classes.end()) classes.push_back(type);
  }
  return classes;
}

const TraitMatch* TraitIndex::binding_of(const HandOver& hand_over) {
  if (!hand_over.slot) return nullptr;
  const TraitMatches& matches = of(model_.calls[model_.link<CallId>(hand_over.point)]);
  const auto found = std::ranges::find_if(matches, [&](const TraitMatch& match) {
    return match.certain && match.trait->kind == TraitKind::Binds &&
           match.slot_of(match.trait->subject) == hand_over.slot;
  });
  return found == matches.end() ? nullptr : &*found;
}

bool TraitIndex::is_only_kept(const HandOver& hand_over) {
  return hand_over.slot && hand_over.type == "java.lang.Object" &&
         has_trait(of(model_.calls[model_.link<CallId>(hand_over.point)]), TraitKind::Defers);
}

bool TraitIndex::may_have_method(Symbol type, Symbol method) const {
  return std::ranges::any_of(model_.hierarchy.ancestry(type).types, [&](Symbol super) {
    const program::Class* owner = model_.app->program.find(super);
    return owner == nullptr || declares_name(*owner, method);
  });
}

const TraitMatches& TraitIndex::find(const Method& method) {
  const auto [entry, is_new] = known_.try_emplace({method.kind, method.type.view().data(), method.form.name,
                                                   method.signature, method.form.slots.size(), method.is_open});
  if (!is_new) return entry->second;
  const auto [namesakes, is_new_name] = namesakes_.try_emplace(method.name);
  if (is_new_name) {
    namesakes->second = listed_under(by_name_, method.name.view());
    std::ranges::copy_if(with_wildcards_, std::back_inserter(namesakes->second), [&](const TraitMatch& candidate) {
      return logic::matches_method(candidate.pattern->method, method.name.view());
    });
  }
  for (const TraitMatch& candidate : namesakes->second) {
    if (const Fit found = fit(candidate, method); found != Fit::No)
      entry->second.push_back({candidate.trait, candidate.pattern, found == Fit::Certainly});
  }
  return entry->second;
}

TraitIndex::Fit TraitIndex::fit(const TraitMatch& candidate, const Method& method) {
  const logic::MessagePattern& pattern = *candidate.pattern;
  const logic::Rule& rule = candidate.trait->rule;
  const std::size_t count = method.form.slots.size() - logic::kFirstArgumentSlot;
  if (pattern.kind != method.kind || count < pattern.arguments.size() ||
      (count > pattern.arguments.size() && !pattern.more_arguments)) {
    return Fit::No;
  }
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
    const auto* variable = std::get_if<logic::RuleVariableId>(&pattern.arguments[i]);
    const logic::Shape::Test& declared = method.form.slots[logic::kFirstArgumentSlot + i];
    if (variable == nullptr || rule.variables[*variable].type.empty() || declared.sort == logic::Sort::Any) continue;
    const logic::TypeNames& type = rule.variables[*variable].type;
    if (declared.sort != logic::sort_of(type) ||
        (declared.type && !vocabulary_.related(declared.type, vocabulary_.type_named(type)))) {
      return Fit::No;
    }
  }
  const logic::TypeNames& wanted = logic::receiver_types(pattern, rule);
  Fit best = wanted.empty() ? Fit::Certainly : Fit::No;
  for (const std::string& type : wanted)
    best = std::max(best, fit_receiver(type, logic::has_wildcard(pattern.method), method));
  return best;
}

TraitIndex::Fit TraitIndex::fit_receiver(const std::string& wanted, bool any_name, const Method& method) {
  if (logic::has_wildcard(wanted)) return is_declared_in_package(wanted, method) ? Fit::Certainly : Fit::No;
  const auto [named, is_new] = types_.try_emplace(wanted);
  if (is_new) named->second = vocabulary_.binary_name(wanted);
  const Symbol type = named->second;
  const bool is_certain = model_.hierarchy.is_subtype(method.type, type);
  if (!is_certain && !(method.is_open && model_.hierarchy.is_subtype(type, method.type))) return Fit::No;
  const bool is_taken_on_trust = method.signature == nullptr && !may_have_method(method.type, method.name);
  if (any_name && !is_taken_on_trust && !may_have_method(type, method.name)) return Fit::No;
  return is_certain ? Fit::Certainly : Fit::Possibly;
}

/// A callback overrides the methods of all its supertypes, but a call runs only the nearest.
bool TraitIndex::is_declared_in_package(const std::string& package, const Method& method) const {
  if (method.signature == nullptr && !may_have_method(method.type, method.name))
    return logic::matches_type(package, method.type.view());
  for (const Symbol super : model_.hierarchy.ancestry(method.type).types) {
    if (model_.classes.contains(super)) continue;
    const program::Class* owner = model_.app->program.find(super);
    if (owner != nullptr && method.name != logic::kConstructor && !declares_name(*owner, method.name)) continue;
    if (logic::matches_type(package, super.view())) return true;
    if (method.kind == logic::MessageKind::Callin) return false;
  }
  return false;
}

}  // namespace hindsight::model
