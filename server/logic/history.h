#pragma once

// A concrete message history, complete enough to be judged without the app that made it.

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <boost/flyweight.hpp>
#include <boost/flyweight/no_tracking.hpp>

#include "logic/rule.h"
#include "support/id.h"

namespace hindsight::logic {

/// A class, then every supertype. The server keeps thousands of histories, so equal lists are stored once.
using Ancestry = boost::flyweight<TypeNames, boost::flyweights::no_tracking>;

using ObjectId = Id<struct ObjectTag>;
struct Object {
  /// Such as `ticker1`. Empty for a value that occurs once and is of no interest, which prints as `_`.
  std::string name;
  Ancestry types;
  /// Rules that do not apply to callbacks on this object, because it is registered in a way that they do not name.
  std::vector<std::string> exempt_from;
};

using Value = std::variant<Null, bool, std::int64_t, std::string, ObjectId>;

struct Message {
  MessageKind kind = MessageKind::Callback;
  std::string method;
  /// Empty for a static method.
  std::optional<Value> receiver;
  /// For a static method: the class that the call names.
  Ancestry static_owner;
  std::vector<Value> arguments;
  /// Empty for `cb` and for a `void` method.
  std::optional<Value> result;
};

struct History {
  Table<ObjectId, Object> objects;
  std::vector<Message> messages;
};

}  // namespace hindsight::logic
