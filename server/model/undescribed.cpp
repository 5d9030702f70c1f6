#include "model/undescribed.h"

#include <algorithm>
#include <array>
#include <map>

#include "model/analysis/hand_overs.h"
#include "model/naming.h"
#include "model/system.h"
#include "model/traits/trait_index.h"
#include "program/packages.h"

namespace hindsight::model {
namespace {

/// The package `hindsight` has the types that the model makes up for coroutines.
bool is_of_platform(Symbol type) {
  static constexpr std::array kPackages{"android", "dalvik",  "j$",          "java",
                                        "javax",   "kotlin",  "hindsight",   "org.json",
                                        "org.w3c", "org.xml", "org.xmlpull", "org.apache.http"};
  return std::ranges::any_of(kPackages, [&](const char* prefix) { return program::lies_within(type.view(), prefix); });
}

/// The authors' domain and one name more, or the top package of a library that has no domain.
std::string library_name(Symbol type) {
  const std::string_view package = program::package_of(type.view());
  const std::string_view authors = program::organisation_of(package);
  if (package.empty()) return type.str();
  return std::string(package.substr(0, package.find('.', authors.size() + 1)));
}

/// Conventions and advice do not say when or where a callback runs.
bool says_how_it_runs(const TraitMatch& match) {
  const TraitKind kind = match.trait->kind;
  return match.certain && kind != TraitKind::Is && kind != TraitKind::Advises && kind != TraitKind::Counts;
}

class UndescribedFinder {
 public:
  explicit UndescribedFinder(const System& system)
      : system_(system),
        model_(system.model()),
        vocabulary_(system.vocabulary()),
        traits_(model_, system.rules(), vocabulary_) {}

  std::vector<UndescribedLibrary> run() && {
    for (const Entry& entry : model_.entries) {
      if (entry.kind != Entry::Kind::Callback) continue;
      if (const Symbol type = library_type(entry)) {
        if (!is_described(entry)) add(type, model_.procedures[entry.method].source->name, entry);
      } else {
        add_takers(entry);
      }
    }
    std::vector<UndescribedLibrary> libraries;
    for (auto& [name, library] : found_) libraries.push_back(std::move(library));
    return libraries;
  }

 private:
  /// None if the callback is the platform's, or is found by its annotation.
  Symbol library_type(const Entry& entry) const {
    if (entry.declared_by) return is_of_platform(entry.declared_by) ? Symbol() : entry.declared_by;
    const Procedure& procedure = model_.procedures[entry.method];
    if (procedure.source->annotated) return {};
    const auto& supertypes = model_.hierarchy.ancestry(procedure.owner->name).types;
    const auto missing = std::ranges::find_if(
        supertypes, [&](Symbol super) { return model_.app->program.find(super) == nullptr && !is_of_platform(super); });
    return missing != supertypes.end() ? *missing : Symbol();
  }

  std::vector<const HandOver*> calls_that_take(const Entry& entry) const {
    if (entry.receivers.sites == nullptr) return {};
    std::vector<const HandOver*> found = hand_overs_among(model_, *entry.receivers.sites);
    std::erase_if(found, [&](const HandOver* one) {
      return one->slot.value_or(0) < logic::kFirstArgumentSlot || one->traced == nullptr ||
             !one->traced->intersects(*entry.receivers.sites);
    });
    return found;
  }

  const Call& call_of(const HandOver& hand_over) const { return model_.calls[model_.link<CallId>(hand_over.point)]; }

  bool is_described(const Call& call) {
    return std::ranges::any_of(traits_.of(call), says_how_it_runs) ||
           std::ranges::any_of(system_.patterns_on(call.form.name), [&](const logic::Shape* shape) {
             return shape->tests[logic::kReceiverSlot].type && system_.is_call_of(call, *shape);
           });
  }

  bool is_described(const Entry& entry) {
    const auto has_trait_as = [&](Symbol type) {
      return std::ranges::any_of(traits_.of(entry, type), says_how_it_runs);
    };
    const auto is_target = [&](RuleId rule) {
      const logic::Shape& shape = *system_.implication(rule).target.unseen.shape;
      const TypeId wanted = shape.tests[logic::kReceiverSlot].type;
      return logic::may_have_shape(logic::MessageKind::Callback, entry.form, shape, vocabulary_) &&
             (!wanted || vocabulary_.is_subtype(vocabulary_.type(model_.procedures[entry.method].owner->name), wanted));
    };
    const auto is_bound = [&](const HandOver* one) { return traits_.binding_of(*one) != nullptr; };
    return std::ranges::any_of(traits_.classes_of(entry), has_trait_as) ||
           std::ranges::any_of(system_.rules_on(entry.form.name), is_target) ||
           std::ranges::any_of(calls_that_take(entry), is_bound);
  }

  /// The callback's type does not tell the library, as with a `Runnable`, so the calls that are given it do.
  void add_takers(const Entry& entry) {
    if (!entry.declared_by && !model_.procedures[entry.method].source->annotated) return;
    const program::Class* declarer = entry.declared_by ? model_.app->program.find(entry.declared_by) : nullptr;
    if (declarer != nullptr && !declarer->access.has(program::Access::Interface)) return;
    for (const HandOver* hand_over : calls_that_take(entry)) {
      const bool is_as_listener =
          entry.declared_by ? hand_over->type == entry.declared_by : hand_over->type == "java.lang.Object";
      const program::MethodRef& method = model_.invoke(call_of(*hand_over)).method;
      const Symbol taker = model_.classes.framework_superclass(method.owner);
      if (is_as_listener && !is_of_platform(taker) && !is_described(call_of(*hand_over)))
        add(taker, method.name, entry);
    }
  }

  void add(Symbol type, Symbol method, const Entry& entry) {
    const std::string name = library_name(type);
    UndescribedLibrary& library = found_[name];
    library.name = name;
    library.callbacks.insert(type.str() + "." + method.str());
    library.entries.insert(model_.locate({written_code_of(model_, entry.method), 0}).method);
  }

  const System& system_;
  const Model& model_;
  Vocabulary vocabulary_;
  TraitIndex traits_;
  std::map<std::string, UndescribedLibrary> found_;
};

}  // namespace

std::vector<UndescribedLibrary> find_undescribed_libraries(const System& system) {
  return UndescribedFinder(system).run();
}

}  // namespace hindsight::model
