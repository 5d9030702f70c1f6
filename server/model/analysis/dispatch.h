#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/model.h"

namespace hindsight::model {

/// Finds what a call runs.
class Dispatcher {
 public:
  struct Targets {
    std::vector<MethodId> methods;
    bool framework = false;
    friend bool operator==(const Targets&, const Targets&) = default;
  };

  explicit Dispatcher(const Model& model);

  /// The targets are the same for every receiver.
  bool is_fixed(const program::Invoke& call) const;
  Targets fixed_targets(const program::Invoke& call) const;
  const Targets& on_class(Symbol type, const program::MethodRef& method);
  Targets on_foreign(const program::MethodRef& method);

 private:
  struct Key {
    Symbol type;
    Symbol owner;
    Symbol name;
    const program::Signature* signature;
    friend bool operator==(const Key&, const Key&) = default;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };

  Targets targets_of(Symbol type, const program::MethodRef& method, program::Declared<program::Method> found) const;

  const Model& model_;
  std::unordered_set<Symbol> app_method_names_;
  std::vector<Symbol> foreign_classes_;
  std::unordered_map<Key, Targets, KeyHash> known_;
};

}  // namespace hindsight::model
