#pragma once

// Every generated app has the same classes, fields and methods, over the same small framework. Only code varies.

#include <array>
#include <cstddef>
#include <cstdint>

namespace hindsight::oracle {

template <class Enum>
constexpr std::size_t index_of(Enum value) {
  return static_cast<std::size_t>(value);
}

/// The app's classes come first.
enum class Type : std::uint8_t {
  Screen,
  Node,
  Leaf,
  Worker,
  Annex,
  Store,
  Nodes,
  Grid,
  Object,
  Activity,
  View,
  Clicker,
  Listener,
  Bus,
  Thread,
  List,
  Int,
  Boolean,
  Void
};
inline constexpr std::array kAppClasses{Type::Screen, Type::Node, Type::Leaf, Type::Worker, Type::Annex, Type::Store};
inline constexpr std::array kTypeNames{"app.Screen",
                                       "app.Node",
                                       "app.Leaf",
                                       "app.Worker",
                                       "app.Annex",
                                       "app.Store",
                                       "app.Node[]",
                                       "app.Node[][]",
                                       "java.lang.Object",
                                       "android.app.Activity",
                                       "android.view.View",
                                       "android.view.View$OnClickListener",
                                       "library.Listener",
                                       "library.Bus",
                                       "java.lang.Thread",
                                       "java.util.ArrayList",
                                       "int",
                                       "boolean",
                                       "void"};

constexpr const char* name_of(Type type) { return kTypeNames.at(index_of(type)); }
constexpr bool is_reference(Type type) { return type < Type::Int; }
constexpr bool is_app_class(Type type) { return type <= Type::Store; }
constexpr bool is_array(Type type) { return type == Type::Nodes || type == Type::Grid; }

constexpr Type superclass(Type type) {
  if (type == Type::Screen) return Type::Activity;
  if (type == Type::Worker) return Type::Thread;
  return type == Type::Leaf ? Type::Node : Type::Object;
}

using TypeSet = std::uint32_t;
constexpr TypeSet only(Type type) { return 1U << index_of(type); }

/// The type and its supertypes.
constexpr TypeSet ancestry(Type type) {
  if (type == Type::Object || !is_reference(type)) return only(type);
  const TypeSet interfaces = type == Type::Node ? only(Type::Clicker) | only(Type::Listener) : 0;
  return only(type) | interfaces | ancestry(superclass(type));
}
constexpr bool is_a(Type type, Type super) { return (ancestry(type) & only(super)) != 0; }

enum class Field : std::uint8_t {
  Left,
  Right,
  Button,
  Flag,
  Items,
  Next,
  Owner,
  Count,
  First,
  Second,
  Cache,
  Current,
  Mode,
  Shared,
  Job,
  Host,
  Table,
  FirstRow,
  SecondRow,
  List,
  Fixed,
  Spare
};
struct FieldInfo {
  const char* name;
  Type owner;
  Type type;
  bool is_static = false;
  bool is_final = false;
};
inline constexpr std::array kFields{
    FieldInfo{"left", Type::Screen, Type::Node},
    FieldInfo{"right", Type::Screen, Type::Node},
    FieldInfo{"button", Type::Screen, Type::View},
    FieldInfo{"flag", Type::Screen, Type::Int},
    FieldInfo{"items", Type::Screen, Type::Nodes},
    FieldInfo{"next", Type::Node, Type::Node},
    FieldInfo{"owner", Type::Node, Type::Screen},
    FieldInfo{"count", Type::Node, Type::Int},
    FieldInfo{"[0]", Type::Nodes, Type::Node},
    FieldInfo{"[1]", Type::Nodes, Type::Node},
    FieldInfo{"cache", Type::Store, Type::Node, true},
    FieldInfo{"current", Type::Store, Type::Screen, true},
    FieldInfo{"mode", Type::Store, Type::Int, true},
    FieldInfo{"shared", Type::Node, Type::Node, true},
    FieldInfo{"job", Type::Screen, Type::Worker},
    FieldInfo{"host", Type::Worker, Type::Screen},
    FieldInfo{"table", Type::Screen, Type::Grid},
    FieldInfo{"[0]", Type::Grid, Type::Nodes},
    FieldInfo{"[1]", Type::Grid, Type::Nodes},
    FieldInfo{"list", Type::Screen, Type::List},
    FieldInfo{"FIXED", Type::Store, Type::Node, true, true},
    FieldInfo{"SPARE", Type::Annex, Type::Node, true, true},
};
constexpr const FieldInfo& info(Field field) { return kFields.at(index_of(field)); }

enum class Method : std::uint8_t {
  OnStart,
  OnStop,
  OnResume,
  OnRetain,
  OnClick,
  OnEvent,
  Create,
  Run,
  Finish,
  FindView,
  SetClicker,
  SetVisibility,
  IsShown,
  GetTag,
  Subscribe,
  Unsubscribe,
  Publish,
  Poll,
  IsIdle,
  Obtain,
  Parse,
  Clone,
  Start,
  Join,
  Add,
  Get,
  Work,
  Update,
  Help,
  Copy,
  Blank,
  Constructor,
  Initialiser
};
/// Those that any app may have.
inline constexpr std::array kCallbacks{Method::OnStart,  Method::OnStop,  Method::OnResume,
                                       Method::OnRetain, Method::OnClick, Method::OnEvent};

/// A method has at most one parameter.
struct MethodInfo {
  const char* name;
  Type owner;
  Type parameter = Type::Void;
  Type result = Type::Void;
  bool is_static = false;
};
inline constexpr std::array kMethods{
    MethodInfo{"onStart", Type::Activity},
    MethodInfo{"onStop", Type::Activity},
    MethodInfo{"onResume", Type::Activity},
    MethodInfo{"onRetainNonConfigurationInstance", Type::Activity, Type::Void, Type::Object},
    MethodInfo{"onClick", Type::Clicker, Type::View},
    MethodInfo{"onEvent", Type::Listener, Type::Object},
    MethodInfo{"create", Type::Listener, Type::Void, Type::Object},
    MethodInfo{"run", Type::Thread},
    MethodInfo{"finish", Type::Activity},
    MethodInfo{"findViewById", Type::Activity, Type::Int, Type::View},
    MethodInfo{"setOnClickListener", Type::View, Type::Clicker},
    MethodInfo{"setVisibility", Type::View, Type::Int},
    MethodInfo{"isShown", Type::View, Type::Void, Type::Boolean},
    MethodInfo{"getTag", Type::View, Type::Void, Type::Object},
    MethodInfo{"subscribe", Type::Bus, Type::Listener, Type::Void, true},
    MethodInfo{"unsubscribe", Type::Bus, Type::Listener, Type::Void, true},
    MethodInfo{"publish", Type::Bus, Type::Object, Type::Void, true},
    MethodInfo{"poll", Type::Bus, Type::Void, Type::Object, true},
    MethodInfo{"isIdle", Type::Bus, Type::Void, Type::Boolean, true},
    MethodInfo{"obtain", Type::Bus, Type::Listener, Type::Object, true},
    MethodInfo{"parse", Type::Bus, Type::Void, Type::Object, true},
    MethodInfo{"clone", Type::Object, Type::Void, Type::Object},
    MethodInfo{"start", Type::Thread},
    MethodInfo{"join", Type::Thread},
    MethodInfo{"add", Type::List, Type::Object},
    MethodInfo{"get", Type::List, Type::Int, Type::Object},
    MethodInfo{"work", Type::Node, Type::Node, Type::Node},
    MethodInfo{"update", Type::Screen, Type::Node, Type::Node},
    MethodInfo{"help", Type::Store, Type::Node, Type::Node, true},
    MethodInfo{"copy", Type::Node, Type::Void, Type::Node},
    MethodInfo{"blank", Type::Node, Type::Void, Type::Node, true},
    MethodInfo{"<init>", Type::Object},
    MethodInfo{"<clinit>", Type::Object, Type::Void, Type::Void, true},
};
constexpr const MethodInfo& info(Method method) { return kMethods.at(index_of(method)); }
constexpr bool is_callback(Method method) { return method <= Method::Run; }
constexpr bool is_callin(Method method) { return method > Method::Run && method < Method::Work; }
constexpr bool is_helper(Method method) { return method >= Method::Work && method <= Method::Help; }

/// The locals of every method. They start as null or 0, apart from `Self` and the parameter.
enum class Local : std::uint8_t { Self, NodeA, NodeB, Screen, View, Object, Nodes, Grid, Worker, List, IntA, IntB };
inline constexpr std::array kLocalNames{"this",  "a",    "b",      "screen", "view", "object",
                                        "nodes", "grid", "worker", "list",   "i",    "j"};

/// The first local of a type, which is also where a parameter of the type arrives.
constexpr Local local_for(Type type) {
  switch (type) {
    case Type::Node: return Local::NodeA;
    case Type::Screen: return Local::Screen;
    case Type::View: return Local::View;
    case Type::Nodes: return Local::Nodes;
    case Type::Grid: return Local::Grid;
    case Type::Worker: return Local::Worker;
    case Type::List: return Local::List;
    default: return is_reference(type) ? Local::Object : Local::IntA;
  }
}

/// The first four can be thrown, and the last two stand for what they include. `Error` includes the errors of `assert`
/// and of a failed initialiser.
enum class Exception : std::uint8_t { NullPointer, IllegalState, ClassCast, Error, Runtime, Throwable };
inline constexpr std::array kExceptionNames{"java.lang.NullPointerException", "java.lang.IllegalStateException",
                                            "java.lang.ClassCastException",   "java.lang.Error",
                                            "java.lang.RuntimeException",     "java.lang.Throwable"};
constexpr const char* name_of(Exception exception) { return kExceptionNames.at(index_of(exception)); }

}  // namespace hindsight::oracle
