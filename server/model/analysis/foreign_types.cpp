#include "model/analysis/foreign_types.h"

#include <array>

#include "model/naming.h"

namespace hindsight::model {
namespace {

constexpr std::array kCopiedTypes{"java.io.Serializable", "java.lang.Cloneable"};
/// Serializable by inheritance, but not serialised in practice.
constexpr std::array kNeverCopied{"kotlin.jvm.internal.Lambda", "kotlin.jvm.internal.CallableReference",
                                  "kotlin.coroutines.jvm.internal.BaseContinuationImpl", "java.lang.Throwable"};

void add_with_supertypes(const Model& model, Symbol type, TypeSet& types) {
  if (!model.classes.contains(type)) return;
  for (const Symbol super : model.hierarchy.ancestry(type).types) types.insert(super);
}

/// A library such as Gson could make one from its type alone: it is no part of the user interface, and needs no outer
/// object.
bool is_plain(const Model& model, const program::Class& owner) {
  const Symbol base = model.classes.framework_superclass(owner.name);
  const auto is_outer = [](const program::Field& field) { return field.name.view().starts_with("this$"); };
  return !owner.access.has(program::Access::Enum) && !is_anonymous(owner) &&
         std::ranges::none_of(owner.fields, is_outer) &&
         (!is_standard(base) || base == "java.lang.Object" || base == "java.lang.Record" ||
          base.view().starts_with("java.util.") || base == "androidx.databinding.BaseObservable");
}

/// The types as which app code can receive an object that a library has made.
std::vector<Symbol> received_types(const Model& model, const Mentions& mentions) {
  std::vector<Symbol> types;
  for (const program::Class* owner : model.classes.all()) {
    const bool is_interface = owner->access.has(program::Access::Interface);
    const bool is_reflected = mentions.reflected.contains(owner->name);
    if (is_reflected || (!is_interface && mentions.cast.contains(owner->name))) types.push_back(owner->name);
    for (const program::Field& field : owner->fields) {
      if (field.annotated) types.push_back(field.type);
    }
    for (const program::Method& method : owner->methods) {
      if (method.annotated) std::ranges::copy(method.signature->parameters, std::back_inserter(types));
      if (is_interface && (is_reflected || method.annotated)) types.push_back(method.signature->result);
    }
  }
  return types;
}

/// Those types, their subclasses and the types of their fields, as far as they are plain.
void add_made_by_libraries(const Model& model, const Mentions& mentions, TypeSet& foreign) {
  std::unordered_map<Symbol, std::vector<Symbol>> subtypes;
  for (const program::Class* owner : model.classes.all()) {
    subtypes[owner->superclass].push_back(owner->name);
    for (const Symbol super : owner->interfaces) subtypes[super].push_back(owner->name);
  }
  TypeSet seen;
  for (std::vector<Symbol> pending = received_types(model, mentions); !pending.empty();) {
    const program::Class* owner = model.classes.find(innermost_type(model, pending.back()));
    pending.pop_back();
    if (owner == nullptr || !seen.insert(owner->name).second || !is_plain(model, *owner)) continue;
    add_with_supertypes(model, owner->name, foreign);
    std::ranges::copy(subtypes[owner->name], std::back_inserter(pending));
    for (const Symbol super : model.hierarchy.ancestry(owner->name).types) {
      const program::Class* part = model.classes.find(super);
      if (part == nullptr) continue;
      for (const program::Field& field : part->fields) {
        if (!field.access.has(program::Access::Static)) pending.push_back(field.type);
      }
    }
  }
}

}  // namespace

TypeSet find_foreign_types(const Model& model, const Mentions& mentions, const TypeSet& built) {
  TypeSet inhabited;
  for (const program::Class* owner : model.classes.all()) {
    if (built.contains(owner->name) || mentions.constructed.contains(owner->name))
      add_with_supertypes(model, owner->name, inhabited);
  }
  TypeSet foreign;
  for (const program::Class* owner : model.classes.all()) {
    if (owner->access.has(program::Access::Enum)) continue;
    const bool unexplained = !inhabited.contains(owner->name) && mentions.expected.contains(owner->name);
    const bool reflected = mentions.reflected.contains(owner->name) &&
                           model.classes.framework_superclass(owner->name) == "java.lang.Object";
    const bool copied = extends_any(model, *owner, kCopiedTypes) && !extends_any(model, *owner, kNeverCopied);
    if (unexplained || reflected || copied) add_with_supertypes(model, owner->name, foreign);
  }
  if (mentions.has_makers) add_made_by_libraries(model, mentions, foreign);
  for (const program::Class& library : model.app->program.classes()) {
    if (model.classes.contains(library.name)) continue;
    for (const Symbol super : library.interfaces) add_with_supertypes(model, super, foreign);
    add_with_supertypes(model, library.superclass, foreign);
  }
  return foreign;
}

}  // namespace hindsight::model
