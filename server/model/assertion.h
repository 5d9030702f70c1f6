#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "logic/rule.h"
#include "program/app.h"
#include "program/boundary.h"
#include "support/deadline.h"
#include "support/id.h"

namespace hindsight::model {

class Model;
class System;

using MethodId = Id<struct MethodTag>;

/// An instruction of the model's own, normalised code.
struct Point {
  MethodId method;
  program::Pc pc = 0;
  friend auto operator<=>(const Point&, const Point&) = default;
};

/// A place in the app as its developer knows it.
struct Location {
  /// The source path under its root, such as `demo/Finish.java`.
  std::string file;
  /// 0 if the input has no lines.
  int line = 0;
  /// Such as `demo.Finish$1.onClick`.
  std::string method;
  /// For listings: the class, the method's index in it, and the instruction of its decoded body.
  std::string owner;
  std::size_t method_index = 0;
  program::Pc instruction = 0;
};

inline constexpr const char* kNullField = "null-field";
inline constexpr const char* kUnsetField = "unset-field";
inline constexpr const char* kAssert = "assert";
/// The check of a dereference that no other check covers. It is made only where it is asked for.
inline constexpr const char* kDereference = "dereference";
/// Made only where it is asked for, too. See `model/leaks/probes.h`.
inline constexpr const char* kLeak = "leak";
/// Not a check but a question, whose alarm is a history that gets to the line. See `model/line_questions.h`.
inline constexpr const char* kReach = "reach";

/// One way into a method.
struct Arrival {
  MethodId callee;
  /// None if the framework starts it.
  std::optional<Point> call;
  friend auto operator<=>(const Arrival&, const Arrival&) = default;
};

struct Assertion {
  enum class Failure { NullDereference, AssertFails, CallThrows };

  std::string check;
  Location location;
  /// What is in question, as the source names it: `clock`, `getActivity()`, `execute()`.
  std::string subject;
  /// Tells it from every other assertion of the app, and stays the same when lines move.
  std::string fingerprint;

  Failure failure = Failure::NullDereference;
  Point point;
  /// The rule that made it, if one did.
  logic::RuleId rule;
  /// It fails even if the app catches the exception.
  bool even_if_caught = false;
  /// What a stack trace shows. A method that is a callee here counts only if it was entered in one of these ways, so a
  /// refutation then says nothing of other stacks.
  std::vector<Arrival> stack;
  /// For a leak, what the chain of references in `subject` may hold.
  std::string leaked;

  /// As with `assert false`, to get to the point is to fail.
  bool asks_reach() const { return failure == Failure::AssertFails && check == kReach; }
  bool is_leak() const { return !leaked.empty(); }
  bool admits(const Arrival& arrival) const;
};

struct CheckSelection {
  struct Line {
    /// Matches a location's file if either is a suffix of the other, in whole path components.
    std::string file;
    /// 0 stands for every line.
    int line = 0;

    bool is_in(const program::Class& owner) const;
  };
  /// Empty: all but `dereference` and `leak`, and of `unset-field` only the fields that depend on the order of
  /// callbacks.
  std::vector<std::string> checks;
  /// Only this line, every dereference on it included.
  std::optional<Line> at;
  /// Also the failures that the app catches.
  bool even_if_caught = false;
};

/// The app's own part of the transition system, which of all rules only the conventions affect: code, points-to
/// sets, call graph and callbacks.
/// Throws `InputError` if app code cannot be decoded. Null if the deadline passes.
std::shared_ptr<const Model> build_model(std::shared_ptr<const program::App> app, const program::Boundary& boundary,
                                         logic::Conventions conventions, const Deadline& deadline = {});

/// The model under a set of rules. Much cheaper to build than the model. Both are immutable and shared between threads.
std::shared_ptr<const System> build_system(std::shared_ptr<const Model> model,
                                           std::shared_ptr<const logic::Specification> rules);

/// Ordered by file, line and fingerprint.
std::vector<Assertion> find_assertions(const System& system, const CheckSelection& selection);

}  // namespace hindsight::model
