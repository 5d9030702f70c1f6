#include "model/analysis/creation.h"

#include <algorithm>

#include "model/analysis/foreign_types.h"
#include "model/analysis/linking.h"
#include "model/lowering/initialisation.h"
#include "model/naming.h"

namespace hindsight::model {
namespace {

using program::Access;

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
    TypeSet built;
    for (const program::Class* owner : model_.classes.all()) {
      if (add_constructions(*owner)) built.insert(owner->name);
    }
    model_.foreign_types = find_foreign_types(model_, mentions_, built);
  }

 private:
  /// Whether the framework may call this constructor by reflection.
  bool is_called(const program::Class& owner, const program::Method& constructor) const {
    const bool plain = constructor.signature->parameters.empty();
    const auto is = [&](logic::Convention said) { return model_.conventions.holds(said, owner.name, constructor); };
    const bool is_public = owner.access.has(Access::Public) && constructor.access.has(Access::Public);
    if (plain && in_resources_.contains(owner.name)) return true;
    if ((is_public || !plain) && is(logic::Convention::Inflated)) return true;
    if (is_public && !model_.app->manifest && is(logic::Convention::Launched)) return true;
    const bool has_framework_type = std::ranges::any_of(model_.hierarchy.ancestry(owner.name).types, [&](Symbol super) {
      return !model_.classes.contains(super) && super != "java.lang.Object";
    });
    if (mentions_.reflected.contains(owner.name) && constructor.access.has(Access::Public)) {
      // Given a class with no library superclass, a library can still make one to call back.
      const bool can_be_called = has_framework_type || std::ranges::any_of(owner.methods, &program::Method::annotated);
      if (model_.classes.framework_superclass(owner.name) != "java.lang.Object" || (plain && can_be_called))
        return true;
    }
    return has_framework_type && !mentions_.constructed.contains(owner.name) &&
           !constructor.access.has(Access::Synthetic);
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
      const bool is_single = model_.conventions.holds(logic::Convention::Startup, owner.name, method);
      add_procedure(model_, Procedure::Role::Construction, owner, method,
                    construction_code(owner, method, model_.classes, is_single));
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
         (!procedure.body().parameters.empty() ||
          model.conventions.holds(logic::Convention::Inflated, procedure.owner->name, *procedure.source));
}

void add_framework_creations(Model& model) { Creations(model).run(); }

}  // namespace hindsight::model
