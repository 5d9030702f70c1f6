#pragma once

#include <map>
#include <tuple>

#include "model/conventions.h"
#include "model/lowering/app_classes.h"

namespace hindsight::model::coroutines {

/// Finds the methods that only the main looper's callbacks lead to. There is no call graph yet, so it goes by names.
class MainCode {
 public:
  MainCode(const AppClasses& classes, const Conventions& conventions) : classes_(classes), conventions_(conventions) {}

  void add_calls(const program::Class& owner, const program::Method& method, const program::Body& body);
  bool contains(const program::Class& owner, const program::Method& method) const;

 private:
  using Member = program::Declared<program::Method>;
  /// The owner is that of a constructor.
  using Key = std::tuple<std::string_view, std::string_view, const program::Signature*>;

  static Key key_of(const program::MethodRef& method);
  bool may_start_elsewhere(Member method) const;

  const AppClasses& classes_;
  const Conventions& conventions_;
  std::map<Key, std::vector<Member>> callers_;
};

}  // namespace hindsight::model::coroutines
