#include "model/analysis/implied_callbacks.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace hindsight::model {
namespace {

using logic::kFirstArgumentSlot;
using logic::kReceiverSlot;

/// For each number of parameters, how many methods of this name one framework supertype of `type` declares at most.
std::map<std::size_t, int> framework_overloads(const Model& model, Symbol type, Symbol name) {
  std::map<std::size_t, int> most;
  for (const Symbol super : model.hierarchy.ancestry(type).types) {
    const program::Class* owner = model.classes.contains(super) ? nullptr : model.app->program.find(super);
    if (owner == nullptr) continue;
    std::map<std::size_t, int> here;
    for (const program::Method& method : owner->methods) {
      if (method.name != name || method.access.has(program::Access::Bridge)) continue;
      const std::size_t arity = method.signature->parameters.size();
      most[arity] = std::max(most[arity], ++here[arity]);
    }
  }
  return most;
}

/// The sites whose class overrides every overload that has this form.
BitSet fully_overriding(const Model& model, const logic::MessageForm& form, Symbol name) {
  std::map<std::uint32_t, int> overrides;
  for (const Entry& entry : model.entries) {
    if (entry.form.name != form.name || entry.form.slots.size() != form.slots.size()) continue;
    if (entry.kind != Entry::Kind::Callback || entry.receivers.sites == nullptr) continue;
    for (const std::uint32_t site : *entry.receivers.sites) ++overrides[site];
  }
  BitSet sites;
  for (const auto& [site, count] : overrides) {
    const Symbol type = model.sites[SiteId(site)].type;
    if (model.conventions.is_chained(type, name) ||
        count >= framework_overloads(model, type, name)[form.slots.size() - kFirstArgumentSlot])
      sites.insert(site);
  }
  return sites;
}

/// Takes the parameter types from the framework's own class, if the input has it and the method has no overload.
void add_declared_types(const Model& model, logic::MessageForm& form, Vocabulary& vocabulary) {
  std::set<const program::Signature*> signatures;
  for (const Symbol member : vocabulary.members(form.slots[kReceiverSlot].type)) {
    for (const Symbol super : model.hierarchy.ancestry(member).types) {
      const program::Class* owner = model.app->program.find(super);
      for (std::size_t i = 0; owner != nullptr && i < owner->methods.size(); ++i) {
        const program::Method& method = owner->methods[i];
        if (method.name != vocabulary.spelling(form.name) ||
            method.signature->parameters.size() + kFirstArgumentSlot != form.slots.size())
          continue;
        signatures.insert(owner->origin == program::Origin::Index ? nullptr : method.signature);
      }
    }
  }
  if (signatures.size() != 1 || signatures.contains(nullptr)) return;
  const std::vector<Symbol>& parameters = (*signatures.begin())->parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i)
    form.slots[kFirstArgumentSlot + i] = vocabulary.declared(parameters[i]);
}

std::vector<std::size_t> slot_counts(const Model& model, const logic::Shape& shape, TypeId type,
                                     const Vocabulary& vocabulary) {
  std::vector<std::size_t> counts;
  if (shape.more_arguments) {
    for (const Symbol member : vocabulary.members(type)) {
      for (const auto& [arity, overloads] : framework_overloads(model, member, vocabulary.spelling(shape.name))) {
        if (kFirstArgumentSlot + arity >= shape.tests.size()) counts.push_back(kFirstArgumentSlot + arity);
      }
    }
  }
  if (counts.empty()) counts.push_back(shape.tests.size());
  return counts;
}

}  // namespace

std::vector<Entry> implied_callbacks(const Model& model, const std::vector<const logic::Shape*>& shapes,
                                     Vocabulary& vocabulary, logic::SiteSets& sets) {
  using Key = std::tuple<logic::NameId, TypeId, std::size_t>;
  std::map<Key, logic::MessageForm> forms;
  std::map<Key, std::map<std::size_t, std::set<logic::Sort>>> sorts;
  for (const logic::Shape* shape : shapes) {
    const TypeId named = shape->tests[kReceiverSlot].type;
    const TypeId type = named ? named : vocabulary.object_type();
    for (const std::size_t count : slot_counts(model, *shape, type, vocabulary)) {
      const auto [entry, is_new] = forms.try_emplace({shape->name, type, count});
      logic::MessageForm& form = entry->second;
      if (is_new) form = {.name = shape->name, .has_receiver = true, .slots = std::vector<logic::Shape::Test>(count)};
      form.has_result = form.has_result || shape->needs_result;
      for (std::size_t slot = 0; slot < shape->tests.size(); ++slot) {
        if (shape->tests[slot].sort != logic::Sort::Any) sorts[entry->first][slot].insert(shape->tests[slot].sort);
      }
      form.slots[kReceiverSlot] = {logic::Sort::Reference, type};
    }
  }
  std::vector<Entry> entries;
  for (auto& [key, form] : forms) {
    // The index has no parameter types, so the rules tell, where they agree.
    for (const auto& [slot, named] : sorts[key]) {
      if (named.size() == 1) form.slots[slot].sort = *named.begin();
    }
    const TypeId type = form.slots[kReceiverSlot].type;
    add_declared_types(model, form, vocabulary);
    const BitSet inheriting = (vocabulary.sites_possibly_of(type) & model.held) -
                              fully_overriding(model, form, vocabulary.spelling(form.name));
    entries.push_back({.receivers = {.sites = sets.intern(inheriting), .foreign = type},
                       .form = form,
                       .declared_by = vocabulary.members(type).front()});
  }
  return entries;
}

}  // namespace hindsight::model
