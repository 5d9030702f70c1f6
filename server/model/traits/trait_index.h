#pragma once

#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "logic/rule.h"
#include "model/model.h"

namespace hindsight::model {

using TraitKind = logic::Trait::Kind;

/// One pattern of a trait, which fits some method.
struct TraitMatch {
  const logic::Trait* trait = nullptr;
  const logic::MessagePattern* pattern = nullptr;
  /// If not, it fits only if the receiver turns out to be of some subtype.
  bool certain = true;

  /// Where the message has this variable of the trait.
  std::optional<std::size_t> slot_of(logic::RuleVariableId variable) const;
};

using TraitMatches = std::vector<TraitMatch>;

/// Some trait of this kind is certain to apply.
bool has_trait(const TraitMatches& matches, TraitKind kind);

/// Finds the traits that speak of a call or a callback. It serves while a `System` is built.
class TraitIndex {
 public:
  TraitIndex(const Model& model, const logic::Specification& rules, Vocabulary& vocabulary);

  const TraitMatches& of(const Call& call);
  /// Also the patterns that follow `may run` and `must run`.
  const TraitMatches& of(const Entry& entry, Symbol receiver_class);
  /// Those of the entry's receivers or, for a construction, of the object that it makes.
  std::vector<Symbol> classes_of(const Entry& entry) const;

  /// The `binds` trait whose subject the hand-over gives away, if there is one.
  const TraitMatch* binding_of(const HandOver& hand_over);
  /// It gives a plain object to a container, which calls nothing on it.
  bool is_only_kept(const HandOver& hand_over);

  /// The type or a supertype declares a method of this name, or may, since it is not known in full.
  bool may_have_method(Symbol type, Symbol method) const;

 private:
  struct Method {
    logic::MessageKind kind;
    Symbol type;
    Symbol name;
    const logic::MessageForm& form;
    /// None for a callback that only a rule names. That the type has it is taken on trust.
    const program::Signature* signature;
    /// The receiver can be of a subclass whose own method it is.
    bool is_open;
  };
  enum class Fit { No, Possibly, Certainly };

  const TraitMatches& find(const Method& method);
  Fit fit(const TraitMatch& candidate, const Method& method);
  Fit fit_receiver(const std::string& wanted, bool any_name, const Method& method);
  bool is_declared_in_package(const std::string& package, const Method& method) const;

  const Model& model_;
  Vocabulary& vocabulary_;
  std::unordered_map<std::string_view, TraitMatches> by_name_;
  TraitMatches with_wildcards_;
  std::unordered_map<std::string_view, Symbol> types_;
  std::unordered_map<Symbol, TraitMatches> namesakes_;
  std::map<std::tuple<logic::MessageKind, const char*, logic::NameId, const program::Signature*, std::size_t, bool>,
           TraitMatches>
      known_;
  std::vector<const TraitMatches*> of_calls_;
};

}  // namespace hindsight::model
