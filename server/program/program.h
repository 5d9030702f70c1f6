#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "program/ir.h"
#include "support/symbol.h"

namespace hindsight::program {

/// Access flags, with the values that class files and DEX share.
struct Access {
  enum Flag : std::uint32_t {
    Public = 0x1,
    Private = 0x2,
    Protected = 0x4,
    Static = 0x8,
    Final = 0x10,
    Synchronized = 0x20,
    Bridge = 0x40,
    Native = 0x100,
    Interface = 0x200,
    Abstract = 0x400,
    Synthetic = 0x1000,
    Enum = 0x4000,
  };
  std::uint32_t bits = 0;

  bool has(Flag flag) const { return (bits & flag) != 0; }
};

struct Field {
  Symbol name;
  Symbol type;
  Access access;
  /// The encoded value of a static field, if it is not 0 or null.
  std::optional<Literal> initial_value;
  /// It has an annotation that is visible at run time, as injected and serialised fields do.
  bool annotated = false;
};

struct Method {
  Symbol name;
  const Signature* signature = nullptr;
  Access access;
  /// Lowers the code afresh at each call, on any thread. Empty if the method has none. Throws `InputError`.
  std::function<Body()> decode;
  /// It has an annotation that is visible at run time, as methods that a library calls by reflection do.
  bool annotated = false;
};

enum class Origin {
  Input,      ///< Read from the app's files.
  Lambda,     ///< Made by the reader for an `invokedynamic`; its name starts with that of the class that holds it.
  Framework,  ///< Read from a `--framework` jar.
  Index,      ///< From the embedded index, which knows how many parameters a method has but not their types.
};

struct Class {
  Symbol name;
  /// None for `java.lang.Object`.
  Symbol superclass;
  std::vector<Symbol> interfaces;
  Access access;
  Origin origin = Origin::Input;
  /// The file name alone, such as `Ticker.java`, if the input has it.
  Symbol source_file;
  std::vector<Field> fields;
  std::vector<Method> methods;
};

/// The classes of an app and of the framework around it. Once it is loaded, any thread may use the const members.
class Program {
 public:
  /// Finds a framework class by name, when it is first asked for. It must not call `find`.
  using Library = std::function<std::optional<Class>(Symbol name, const Program& program)>;

  Program() = default;
  /// Has none of the app's classes yet, but the symbols, signatures and libraries of `base`, which must outlive it.
  explicit Program(const Program* base) : base_(base) {}

  Symbol symbol(std::string_view text) const { return base_ != nullptr ? base_->symbol(text) : names_.intern(text); }
  const Signature* signature(std::vector<Symbol> parameters, Symbol result) const;

  /// Adds a class of the app's files. As on a class path, the first class of a name wins.
  void add_class(Class added);
  /// Libraries are asked in the order in which they were added, after the app's files.
  void add_library(Library library) { libraries_.push_back(std::move(library)); }

  /// The classes of the app's files, bundled libraries included, in the order of the input.
  const std::deque<Class>& classes() const { return classes_; }
  /// Null if nothing defines the class.
  const Class* find(Symbol name) const;

 private:
  struct SignatureKey {
    std::size_t operator()(const Signature& signature) const;
    bool operator()(const Signature& left, const Signature& right) const;
  };

  const Program* base_ = nullptr;
  std::deque<Class> classes_;
  std::unordered_map<Symbol, const Class*> by_name_;
  std::vector<Library> libraries_;

  mutable Interner names_;
  mutable std::mutex signatures_mutex_;
  mutable std::unordered_set<Signature, SignatureKey, SignatureKey> signatures_;
  mutable std::mutex library_mutex_;
  mutable std::unordered_map<Symbol, std::optional<Class>> library_classes_;
};

/// The source path under its root, such as `demo/Ticker.java`; guessed from the class's name if the input omits it.
std::string source_path(const Class& owner);

bool is_primitive(std::string_view type);

/// `View$OnClickListener` as rules and Java write it: `View.OnClickListener`.
std::string dotted(std::string_view type);

}  // namespace hindsight::program
