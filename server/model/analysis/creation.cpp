#include "model/analysis/creation.h"

#include <algorithm>
#include <array>

#include "model/analysis/linking.h"
#include "model/lowering/initialisation.h"
#include "model/naming.h"

namespace hindsight::model {
namespace {

using program::Access;
using TypeSet = std::unordered_set<Symbol>;

constexpr std::array kComponentTypes{"android.app.Activity", "android.app.Service", "android.app.Application",
                                     "android.content.BroadcastReceiver", "android.content.ContentProvider"};
constexpr std::array kFragmentTypes{"android.app.Fragment", "android.support.v4.app.Fragment",
                                    "androidx.fragment.app.Fragment"};
constexpr std::array kCopiedTypes{"java.io.Serializable", "java.lang.Cloneable"};

/// How the app's code mentions classes.
struct Mentions {
  TypeSet constructed;
  /// A class literal goes somewhere that can make an instance of it.
  TypeSet reflected;
  /// The code expects values of the type.
  TypeSet expected;
};

bool only_asks_about_class(const program::Operation& use) {
  const auto* call = std::get_if<program::Invoke>(&use);
  if (call == nullptr) return std::holds_alternative<program::NullCheck>(use);
  const std::string_view name = call->method.name.view();
  return name == "getLogger" || (call->method.owner == "java.lang.Class" &&
                                 (name.ends_with("Name") || name == "desiredAssertionStatus" || name == "toString" ||
                                  name == "getClassLoader" || name == "isInstance" || name == "isAssignableFrom"));
}

bool is_passed_on(const Procedure& procedure, Register literal) {
  return std::ranges::any_of(procedure.body().code, [&](const program::Instruction& instruction) {
    bool used = false;
    for_each_use(instruction.operation, [&](Register holder) { used = used || holder == literal; });
    return used && !only_asks_about_class(instruction.operation);
  });
}

Mentions collect_mentions(const Model& model) {
  Mentions mentions;
  for (const Procedure& procedure : model.procedures) {
    for (const program::Instruction& instruction : procedure.body().code) {
      if (const auto* made = std::get_if<program::New>(&instruction.operation)) {
        mentions.constructed.insert(made->type);
      } else if (const auto* constant = std::get_if<program::Constant>(&instruction.operation)) {
        const auto* literal = std::get_if<program::ClassLiteral>(&constant->value);
        if (literal != nullptr && is_passed_on(procedure, constant->to)) mentions.reflected.insert(literal->type);
      } else if (const Register to = written_by(instruction.operation)) {
        mentions.expected.insert(procedure.registers[to].type);
      }
    }
  }
  return mentions;
}

template <class Names>
bool extends_any(const Model& model, const program::Class& owner, const Names& names) {
  return std::ranges::any_of(model.hierarchy.ancestry(owner.name).types,
                             [&](Symbol super) { return std::ranges::find(names, super.view()) != names.end(); });
}

class Creations {
 public:
  explicit Creations(Model& model) : model_(model), mentions_(collect_mentions(model)) {
    const auto declare = [&](const std::vector<std::string>& names) {
      for (const std::string& name : names) in_resources_.insert(model.app->program.symbol(name));
    };
    if (model.app->manifest) declare(model.app->manifest->components);
    declare(model.app->layouts.classes);
  }

  void run() {
    TypeSet inhabited;
    TypeSet built;
    for (const program::Class* owner : model_.classes.all()) {
      if (add_constructions(*owner)) built.insert(owner->name);
      if (built.contains(owner->name) || mentions_.constructed.contains(owner->name))
        add_supertypes(owner->name, inhabited);
    }
    for (const program::Class* owner : model_.classes.all()) {
      if (owner->access.has(Access::Enum)) continue;
      const bool unexplained = !inhabited.contains(owner->name) && mentions_.expected.contains(owner->name);
      const bool reflected = mentions_.reflected.contains(owner->name) && !built.contains(owner->name) &&
                             model_.classes.framework_superclass(owner->name) == "java.lang.Object";
      if (unexplained || reflected ||
          (extends_any(model_, *owner, kCopiedTypes) && !extends_any(model_, *owner, kNeverCopied))) {
        add_supertypes(owner->name, model_.foreign_types);
      }
    }
    for (const program::Class& library : model_.app->program.classes()) {
      if (model_.classes.contains(library.name)) continue;
      for (const Symbol super : library.interfaces) add_supertypes(super, model_.foreign_types);
      add_supertypes(library.superclass, model_.foreign_types);
    }
  }

 private:
  /// Serializable by inheritance, but not serialised in practice.
  static constexpr std::array kNeverCopied{"kotlin.jvm.internal.Lambda", "kotlin.jvm.internal.CallableReference",
                                           "kotlin.coroutines.jvm.internal.BaseContinuationImpl",
                                           "java.lang.Throwable"};

  void add_supertypes(Symbol type, TypeSet& types) const {
    if (!model_.classes.contains(type)) return;
    for (const Symbol super : model_.hierarchy.ancestry(type).types) types.insert(super);
  }

  /// Whether the framework may call this constructor by reflection.
  bool is_called(const program::Class& owner, const program::Method& constructor) const {
    const std::vector<Symbol>& parameters = constructor.signature->parameters;
    const bool plain = parameters.empty();
    const bool inflating = parameters.size() == 2 && parameters[1] == "android.util.AttributeSet";
    const bool is_public = owner.access.has(Access::Public) && constructor.access.has(Access::Public);
    if (inflating || (plain && in_resources_.contains(owner.name))) return true;
    if (plain && is_public && extends_any(model_, owner, kFragmentTypes)) return true;
    if (plain && is_public && !model_.app->manifest && extends_any(model_, owner, kComponentTypes)) return true;
    if (mentions_.reflected.contains(owner.name) && constructor.access.has(Access::Public) &&
        model_.classes.framework_superclass(owner.name) != "java.lang.Object") {
      return true;
    }
    return !mentions_.constructed.contains(owner.name) && !constructor.access.has(Access::Synthetic) &&
           std::ranges::any_of(model_.hierarchy.ancestry(owner.name).types, [&](Symbol super) {
             return !model_.classes.contains(super) && super != "java.lang.Object";
           });
  }

  /// Only `ButterKnife.bind` makes these. The app's own calls of it are written out, and Android makes none.
  bool is_unused_binding(const program::Class& owner) const {
    constexpr std::string_view kSuffix = "_ViewBinding";
    const std::string_view name = owner.name.view();
    if (!name.ends_with(kSuffix)) return false;
    const Symbol target = model_.app->program.symbol(name.substr(0, name.size() - kSuffix.size()));
    return model_.classes.contains(target) && model_.classes.framework_superclass(target).view().starts_with("android");
  }

  bool add_constructions(const program::Class& owner) {
    if ((owner.access.bits & (Access::Abstract | Access::Interface | Access::Enum)) != 0) return false;
    if (is_anonymous(owner) || is_unused_binding(owner)) return false;
    bool any = false;
    for (const program::Method& method : owner.methods) {
      if (method.name != logic::kConstructor || !method.decode || !is_called(owner, method)) continue;
      add_procedure(model_, Procedure::Role::Construction, owner, method,
                    construction_code(owner, method, model_.classes));
      any = true;
    }
    return any;
  }

  Model& model_;
  Mentions mentions_;
  TypeSet in_resources_;
};

}  // namespace

bool is_inflation(const Model& model, MethodId method) {
  const Procedure& procedure = model.procedures[method];
  return procedure.role == Procedure::Role::Construction &&
         (!procedure.body().parameters.empty() || extends_any(model, *procedure.owner, kFragmentTypes));
}

void add_framework_creations(Model& model) { Creations(model).run(); }

}  // namespace hindsight::model
