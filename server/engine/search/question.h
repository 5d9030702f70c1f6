#pragma once

#include <set>

#include "model/system.h"

namespace hindsight::engine {

using logic::Content;
using logic::Cube;
using logic::Domain;
using logic::Draft;
using logic::Drafts;
using logic::FieldId;
using logic::RuleId;
using logic::Term;
using logic::TypeId;
using model::CallId;
using model::EntryId;
using model::MethodId;
using model::Point;
using model::SiteId;
using program::Pc;
using program::Register;

/// What the search sets out from.
struct Goal {
  model::Assertion assertion;
  /// Ask only whether the assertion's line can be reached.
  bool reach_only = false;
  /// What a caller has to catch to be sure of stopping the failure.
  TypeId exception;
};

/// What a cube keeps between callbacks.
enum class Detail : std::uint8_t {
  Null,     ///< Only the field with the null. If it can never have one, that is the shortest proof.
  Near,     ///< Messages, and the fields next to their values, to shared values or to the null, but not the way there.
  Sketch,   ///< All facts on fields and messages.
  Origins,  ///< Also that each receiver was made and handed over, as a forward run needs.
};

/// Which commonplace messages may come from anywhere. See `suppose_messages`.
enum class Supposing : std::uint8_t { Messages, Callbacks, Nothing };

/// How much the search looks at. All of it starts off, and is switched on when a false witness shows the need.
/// Whatever is off only adds behaviours, so a refutation holds at every precision.
struct Precision {
  std::set<RuleId> rules;
  /// Rules that apply at every call that they match, not only where the search follows the call's values.
  std::set<RuleId> eager_rules;
  /// Instructions whose conditions are followed: a branch taken, a reference that was not null, a call's dispatch.
  std::set<Point> guards;
  Detail detail = Detail::Near;
  Supposing supposing = Supposing::Messages;
  /// See `Options::commonplace`.
  std::size_t commonplace = SIZE_MAX;
  /// The callins that are not supposed even so.
  std::set<logic::NameId> traced;

  bool may_suppose(const logic::Shape& shape) const {
    if (shape.kind != logic::MessageKind::Callin) return supposing != Supposing::Nothing;
    return supposing == Supposing::Messages && !traced.contains(shape.name);
  }
};

/// Where control is.
struct Position {
  enum class Kind : std::uint8_t {
    Goal,
    Framework,
    Before,  ///< Just before the instruction at `point`.
    Exit,    ///< At the end of the method of `point`.
    InCall,  ///< At the call at `point`, whose `callee` has just ended.
  };
  Kind kind = Kind::Framework;
  /// For `Exit` and `InCall`: the method ends by an exception.
  bool throwing = false;
  Point point;
  MethodId callee;

  static Position before(Point point) { return {.kind = Kind::Before, .point = point}; }
  static Position exit(MethodId method, bool throwing) {
    return {.kind = Kind::Exit, .throwing = throwing, .point = {method}};
  }
  friend auto operator<=>(const Position&, const Position&) = default;
};

// Places besides registers.
inline constexpr std::uint32_t kReturned = 1U << 30U;
inline constexpr std::uint32_t kThrown = kReturned + 1;
/// Inside a callee, the anchors keep hold of the values that the caller has in its registers.
inline constexpr std::uint32_t kFirstAnchor = kReturned + 2;

}  // namespace hindsight::engine
