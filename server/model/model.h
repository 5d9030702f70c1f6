#pragma once

// The application-only transition system. Between callbacks, control is with the framework, which may start any entry.

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "logic/message_step.h"
#include "logic/site_sets.h"
#include "model/assertion.h"
#include "model/conventions.h"
#include "model/lowering/app_classes.h"
#include "model/lowering/control_flow.h"
#include "model/lowering/registers.h"
#include "model/vocabulary.h"

namespace hindsight::model {

using CallId = Id<struct CallTag>;
using EntryId = Id<struct EntryTag>;
using SiteId = Id<struct SiteTag>;
using logic::Domain;
using logic::FieldId;
using logic::TypeId;

/// The pseudo-field that holds an array's length.
inline constexpr FieldId kLength{1};
/// Pseudo-fields for what is known of another thread: it holds this lock, is in this entry of the object, or made it.
inline constexpr FieldId kLockedElsewhere{2};
inline constexpr FieldId kEnteredElsewhere{3};
inline constexpr FieldId kMadeElsewhere{4};
/// The pseudo-field of the instructions that have written to an object.
inline constexpr FieldId kWrittenBy{5};

struct RegisterInfo {
  Symbol type;
  std::optional<std::int64_t> constant;
  /// Every value that it can hold.
  Domain domain;
  /// Those of its sites that get there other than by coming back from the framework as a plain `Object`.
  const BitSet* traced = nullptr;
  /// Those that get there without passing through the framework at all.
  const BitSet* own = nullptr;
};

/// A method of the app, or one that spells out what the runtime does for it.
struct Procedure {
  enum class Role { Declared, Construction, Initialisation };

  Role role = Role::Declared;
  const program::Class* owner = nullptr;
  /// For the other roles: the constructor, or the static initialiser.
  const program::Method* source = nullptr;
  Code code;
  Predecessors predecessors;
  Definitions definitions;
  Table<Register, RegisterInfo> registers;
  /// For each instruction: the index of its field, site, call or tested type.
  std::vector<std::uint32_t> links;
  /// For each handler, the type that it catches.
  std::vector<TypeId> caught;

  bool reachable = false;
  std::vector<CallId> callers;
  /// Its own calls have consecutive ids, from the first up to but not including the second.
  std::pair<CallId, CallId> own_calls;
  EntryId entry;

  const program::Body& body() const { return code.body; }
  bool has_receiver() const { return role == Role::Declared && !source->access.has(program::Access::Static); }
  /// As an entry, the register in which it gets the value in a slot of its message.
  Register parameter_in(std::size_t slot) const {
    return body().parameters[slot - (has_receiver() ? logic::kReceiverSlot : logic::kFirstArgumentSlot)];
  }
  template <class Op>
  const Op* definition(Register holder) const {
    return definitions.as<Op>(holder, code.body);
  }
  Symbol local_name(Register holder) const;
};

struct Field {
  Symbol owner;
  Symbol name;
  Symbol type;
  bool is_static = false;
  bool is_final = false;
  /// The framework can write it, so a read tells nothing, and a write hands the value over.
  bool open = false;
  /// A compiler made it, such as to keep a captured variable.
  bool synthetic = false;
  /// It is written only before any other thread can read it.
  bool is_constant = false;
  /// It can be read before anything has written it.
  bool may_be_unset = true;
  /// For a static field: its first value, and the flag that is set before anything can reach it, if its class's
  /// initialiser can write it.
  logic::Term initial = logic::Term::null();
  FieldId initialised;
  Domain domain;
  /// The reachable instructions that write it.
  std::vector<Point> writes;
};

struct Site {
  Symbol type;
  Point point;
  /// This site alone.
  const BitSet* only = nullptr;
};

struct Call {
  struct Target {
    MethodId callee;
    Domain receivers;
  };

  Point point;
  /// In order of their callees.
  std::vector<Target> targets;
  /// It can also be a callin: a static one, or one on these receivers.
  bool is_callin = false;
  Domain callin_receivers;
  /// As a callin, it lets the framework keep its receiver and arguments.
  bool hands_over = true;
  logic::MessageForm form;

  const Target& target(MethodId callee) const {
    return *std::ranges::lower_bound(targets, callee, {}, &Target::callee);
  }
  bool is_polymorphic() const { return targets.size() + (is_callin ? 1 : 0) > 1; }
};

/// Something that the framework can start between callbacks.
struct Entry {
  enum class Kind { Callback, Construction, Initialisation };

  Kind kind = Kind::Callback;
  /// None for a callback that the app does not override.
  MethodId method;
  Domain receivers;
  logic::MessageForm form;
  /// The framework type that declares the callback, if it is known.
  Symbol declared_by;
  /// An exception that leaves it need not end the execution.
  bool may_be_caught = false;
  /// For an initialisation: the framework itself may be the first to use the class.
  bool spontaneous = false;
};

/// The app gives the objects to the framework, which knows them as `type`.
struct HandOver {
  const BitSet* objects = nullptr;
  /// Only these count as registered by it: all, unless `type` is `Object`. Then see `RegisterInfo::traced`.
  const BitSet* traced = nullptr;
  /// See `RegisterInfo::own`. Only these can be new to the framework.
  const BitSet* own = nullptr;
  Symbol type;
  /// A store into an array counts if the framework may ever get the array.
  Point point;
  /// For a callin, the slot of its message.
  std::optional<std::size_t> slot;
};

/// The exceptions that instructions themselves throw.
struct ExceptionTypes {
  TypeId any;
  TypeId runtime;
  TypeId null_pointer;
  TypeId class_cast;
  TypeId arithmetic;
  TypeId array_index;
  TypeId array_store;
  TypeId assertion;
};

/// See `model/leaks/probes.h`.
struct LeakProbe {
  /// Its class.
  Symbol type;
  /// Where the app makes one of the references.
  Location location;
  std::string chain;
  /// Such as "a destroyed activity".
  std::string leaked;
};

template <class Key, class Element>
const std::vector<Element>& listed_under(const std::unordered_map<Key, std::vector<Element>>& lists, Key key) {
  static const std::vector<Element> kNone;
  const auto found = lists.find(key);
  return found == lists.end() ? kNone : found->second;
}

class NullFlow;
class ValueFlow;

class Model {
 public:
  Model(std::shared_ptr<const program::App> input, const program::Boundary& boundary, logic::Conventions said)
      : app(std::move(input)),
        hierarchy(app->program),
        classes(hierarchy, boundary),
        conventions(hierarchy, std::move(said)) {}

  std::shared_ptr<const program::App> app;
  program::Hierarchy hierarchy;
  AppClasses classes;
  Conventions conventions;
  std::optional<Vocabulary> vocabulary;
  logic::SiteSets sets;
  ExceptionTypes exceptions;
  logic::NameId clone;

  Table<MethodId, Procedure> procedures;
  Table<FieldId, Field> fields;
  Table<SiteId, Site> sites;
  Table<CallId, Call> calls;
  Table<EntryId, Entry> entries;
  /// The construction that `is startup`, if the app has exactly one.
  EntryId application;
  std::unordered_map<const program::Method*, MethodId> declared;
  std::unordered_map<Symbol, MethodId> initialisations;
  /// App types of which the framework may have instances whose construction the app's code does not show.
  std::unordered_set<Symbol> foreign_types;
  /// The name of every method that some app code calls.
  std::unordered_set<Symbol> called_names;

  /// The sites whose objects the framework may hold, and those that can get there with no hand-over to show for it.
  BitSet held;
  BitSet held_indirectly;
  /// The sites whose objects more than one entry may get at.
  BitSet shared;
  /// The writes that no other thread can race with: to a final field, to an object that its constructor has not given
  /// away yet, or by a class's initialiser to its own static field.
  std::set<Point> initialising;
  std::vector<HandOver> hand_overs;
  /// For each site, the sets of `HandOver::objects` that have it; for each such set, its hand-overs.
  Table<SiteId, std::vector<const BitSet*>> handed_sets;
  std::unordered_map<const BitSet*, std::vector<const HandOver*>> hand_overs_of;
  std::unordered_map<logic::NameId, std::vector<CallId>> callins;
  /// The calls after whose exception their method may still return.
  std::vector<CallId> recovering_calls;
  std::vector<LeakProbe> leak_probes;

  std::shared_ptr<const ValueFlow> value_flow;
  std::shared_ptr<const NullFlow> null_flow;

  const program::Operation& operation(Point point) const { return procedures[point.method].code[point.pc]; }
  /// The field, site, call or tested type of an instruction.
  template <class Link>
  Link link(Point point) const {
    return Link(procedures[point.method].links[point.pc]);
  }
  const program::Invoke& invoke(const Call& call) const { return std::get<program::Invoke>(operation(call.point)); }
  auto calls_in(MethodId method) const {
    const auto [first, end] = procedures[method].own_calls;
    return std::views::iota(first.index, end.index) | std::views::transform([](std::size_t i) { return CallId(i); });
  }
  const std::vector<CallId>& callins_named(logic::NameId name) const { return listed_under(callins, name); }
  bool may_be_foreign(Symbol type) const { return !classes.contains(type) || foreign_types.contains(type); }
  /// The framework may have one of these arrays.
  bool may_be_held(const Domain& arrays) const {
    return arrays.foreign || (arrays.sites != nullptr && arrays.sites->intersects(held));
  }
  bool may_be_shared(const Domain& objects) const {
    return objects.foreign || (objects.sites != nullptr && objects.sites->intersects(shared));
  }
  /// The value that stands for a class as the monitor of `synchronized`; none if the register is not such a literal.
  std::optional<logic::Term> class_monitor(MethodId method, Register holder) const;
  Location locate(Point point) const;
};

}  // namespace hindsight::model
