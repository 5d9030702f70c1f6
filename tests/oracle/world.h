#pragma once

// The concrete state between two turns.

#include <array>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "oracle/sample.h"

namespace hindsight::oracle {

/// An integer, or an index into the world's objects with 0 for null. Static types say which.
using Bits = std::int32_t;

struct Value {
  Bits bits = 0;
  /// If it is null, dereferencing it is the app's fault.
  bool blamed = true;
  /// A field that a library filled in. What it put there is chosen at the first read.
  bool undecided = false;
};

/// One bit for each thread. The lowest is the main thread's.
using ThreadSet = std::uint8_t;
inline constexpr ThreadSet kMainThread = 1, kAllThreads = 0xff;

struct Object {
  /// `Type::Object` for a foreign object.
  Type made_as = Type::Object;
  TypeSet types = 0;
  bool held = false;
  bool made_by_library = false;
  /// The app has passed it as a listener. A parser does not call back what it made.
  bool registered = false;
  /// It is the result of a call that has not returned, and the app has yet to make it.
  bool promised = false;
  /// Which object of a script it plays, counted from 1.
  Bits role = 0;
  /// One bit for each callin that has had it as its argument.
  std::uint32_t passed_to = 0;
  /// For each type as which it crossed the boundary, the threads that it was bound to then.
  std::array<ThreadSet, kTypeNames.size()> bound{};
  std::array<Value, kFields.size()> fields{};

  bool is(Type type) const { return (types & only(type)) != 0; }
};
static_assert(index_of(Method::Work) <= 32);

struct Message {
  Event event;
  Method method;
  Slots<Bits> slots{};
  /// The argument is a null that is the app's fault.
  bool passes_blamed_null = false;
  friend bool operator==(const Message&, const Message&) = default;
};

struct Thrown {
  Exception type = Exception::Error;
  std::optional<Failure> failure;
};

// What a thread has left to do is a stack of tasks, so that a world can hold a thread that was preempted.

/// The statements of a block, from `next` on.
struct Running {
  const Block* block;
  std::size_t next = 0;
};
struct Looping {
  const Statement* loop;
};
/// The body of a `Try` is running.
struct Guarding {
  const Statement* attempt;
};
struct Rethrowing {
  Thrown thrown;
};
/// Enters a monitor, and then runs `body`. Object 0 stands for the class `Store`.
struct Locking {
  Bits monitor;
  const Block* body;
  bool acquired = false;
};
/// Runs a constructor or a static initialiser.
struct Entering {
  Type owner;
  Method method;
  Bits receiver = 0;
};
/// Ends a method. `call` takes its result.
struct Returning {
  const Call* call = nullptr;
};
struct Initialising {
  Type type;
  bool started = false;
};
struct Constructing {
  Type type;
  std::optional<Local> to;
  Bits object = 0;
};
struct InCallback {
  Message entry;
};
/// A callin that has been entered, and can run callbacks.
struct InCall {
  const Call* call;
  Message message;
  /// If no rule looks at the result, it is chosen on return.
  bool has_result = false;
  bool blames_null = false;
  bool ran_callback = false;
  /// One bit for each `MustRun` trait that it has yet to satisfy.
  std::uint32_t owed = 0;
};
using Task = std::variant<Running, Looping, Guarding, Rethrowing, Locking, Entering, Returning, Initialising,
                          Constructing, InCallback, InCall>;

struct Frame {
  std::array<Value, kLocalNames.size()> locals{};

  Value& operator[](Local local) { return locals[index_of(local)]; }
  Value operator[](const Operand& operand) { return operand.local ? (*this)[*operand.local] : Value{operand.constant}; }
  Value base(std::optional<Local> local) { return (*this)[Operand{local}]; }
};

struct Thread {
  /// Empty between callbacks.
  std::vector<Task> tasks;
  std::vector<Frame> frames;
  /// What the method that is ending returns.
  Value result;
};

enum class ClassState : std::uint8_t { Untouched, Started, Ready, Broken };

struct World {
  /// The first is no object: it stands for null, and holds the static fields.
  std::vector<Object> objects{1};
  std::array<ClassState, kAppClasses.size()> classes{};
  /// The first is the main thread.
  std::vector<Thread> threads;
  /// Only what a rule can observe: the last occurrence of each message that some formula names.
  std::vector<Message> history;
  /// How many messages of a script have happened.
  std::size_t progress = 0;
};

/// Worlds are told apart by this alone. A collision loses a state, and never invents one.
std::uint64_t digest_of(const World& world);

}  // namespace hindsight::oracle
