#include "model/naming.h"

#include <algorithm>
#include <cctype>

namespace hindsight::model {
bool is_anonymous(const program::Class& owner) {
  const std::string_view name = owner.name.view();
  const std::size_t last = name.find_last_of("$.") + 1;
  return owner.origin == program::Origin::Lambda || name.find("$Lambda") != std::string_view::npos ||
         name.find("SyntheticLambda") != std::string_view::npos ||
         (last < name.size() && std::isdigit(static_cast<unsigned char>(name[last])) != 0);
}

std::string source_name(const Field& field) {
  const std::string_view name = field.name.view();
  if (name.starts_with("this$")) return "outer";
  if (name.starts_with("val$")) return std::string(name.substr(4));
  return std::string(name.starts_with('$') ? name.substr(1) : name);
}

std::string source_name(const Model& model, MethodId method, Register holder, Locals locals) {
  const Procedure& procedure = model.procedures[method];
  // Compilers put a `$` in the names of their own variables, and reuse the register of `this` under its name.
  const std::string_view local = procedure.local_name(holder).view();
  const bool is_generated = local == "this" || local.find('$') != std::string_view::npos;
  if (!local.empty() && (locals == Locals::Recorded || !is_generated)) return std::string(local);
  if (const auto* move = procedure.definition<program::Move>(holder);
      is_generated && move != nullptr && move->from < holder) {
    return source_name(model, method, move->from, locals);
  }
  if (const auto* cast = procedure.definition<program::Cast>(holder); cast != nullptr && cast->from < holder) {
    return source_name(model, method, cast->from, locals);
  }
  if (procedure.definition<program::LoadField>(holder) != nullptr) {
    return source_name(model.fields[model.link<FieldId>({method, *procedure.definitions.only(holder)})]);
  }
  if (const auto* call = procedure.definition<program::Invoke>(holder)) return call->method.name.str() + "()";
  if (procedure.has_receiver() && holder == procedure.body().parameters.front()) return "this";
  return {};
}

std::string short_name(const Model& model, Symbol type) {
  if (const program::Class* owner = model.classes.find(type); owner != nullptr && is_anonymous(*owner)) {
    const bool plain = owner->superclass == "java.lang.Object" || owner->superclass == "kotlin.jvm.internal.Lambda";
    type = plain && !owner->interfaces.empty() ? owner->interfaces.front() : owner->superclass;
  }
  const std::string_view name = type.view();
  return std::string(name.substr(name.find_last_of("$.") + 1));
}

std::string short_name(const Model& model, MethodId method) {
  const Procedure& procedure = model.procedures[method];
  const std::string_view owner = procedure.owner->name.view();
  return std::string(owner.substr(owner.rfind('.') + 1)) + "." + procedure.source->name.str();
}

std::string variable_name(const Model& model, Symbol type) {
  if (type.view().ends_with("[]")) return "array";
  std::string name = short_name(model, type);
  std::erase_if(
      name, [](unsigned char letter) { return isascii(letter) != 0 && std::isalnum(letter) == 0 && letter != '_'; });
  while (!name.empty() && std::isdigit(static_cast<unsigned char>(name.back())) != 0) name.pop_back();
  if (name.empty() || name.front() == '_' || std::isdigit(static_cast<unsigned char>(name.front())) != 0)
    return "object";
  name.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(name.front())));
  return name;
}

}  // namespace hindsight::model
