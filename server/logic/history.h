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
#include "support/hash.h"
#include "support/id.h"

namespace hindsight::logic {

/// A class, then every supertype. Thousands of objects have the same list, which is stored once.
using Ancestry = boost::flyweight<TypeNames, boost::flyweights::no_tracking>;

/// Making one takes a lock, and copying one does not.
inline const Ancestry& no_ancestry() {
  static const Ancestry kNone;
  return kNone;
}

using ObjectId = Id<struct ObjectTag>;
struct Object {
  /// Such as `ticker1`. Empty for a value that occurs once and is of no interest, which prints as `_`.
  std::string name;
  Ancestry types = no_ancestry();
  /// Rules that do not apply to callbacks on this object, because it is registered in a way that they do not name.
  std::vector<std::string> exempt_from;
  friend bool operator==(const Object&, const Object&) = default;
};

using Value = std::variant<Null, bool, std::int64_t, std::string, ObjectId>;

struct Message {
  MessageKind kind = MessageKind::Callback;
  std::string method;
  /// Empty for a static method.
  std::optional<Value> receiver;
  /// For a static method: the class that the call names.
  Ancestry static_owner = no_ancestry();
  std::vector<Value> arguments;
  /// Empty for `cb` and for a `void` method.
  std::optional<Value> result;
  /// 0 is the main thread.
  int thread = 0;
  /// How many callbacks and calls of its thread it stands inside. A call stands where it is entered, so what it runs
  /// comes after it, one deeper.
  int depth = 0;
  friend bool operator==(const Message&, const Message&) = default;
};

struct History {
  Table<ObjectId, Object> objects;
  std::vector<Message> messages;

  friend bool operator==(const History&, const History&) = default;
  friend std::size_t hash_value(const History& history) {
    std::uint64_t hash = history.objects.size();
    for (const Message& message : history.messages) hash = mix(hash, message.method);
    return hash;
  }
};

/// A search that is done again mostly tries the same histories, so equal ones are stored once.
using SharedHistory = boost::flyweight<History>;

}  // namespace hindsight::logic
