#include "model/analysis/mentions.h"

#include <array>

#include "support/overloaded.h"

namespace hindsight::model {
namespace {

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

bool is_third_party(const Model& model, Symbol type) { return !model.classes.contains(type) && !is_standard(type); }

bool may_make_objects(const Model& model, const program::MethodRef& method) {
  const Symbol result = method.signature->result;
  if (result == "void" || result == "java.lang.String" || program::is_primitive(result.view())) return false;
  return is_third_party(model, innermost_type(model, method.owner)) || method.name == "newProxyInstance" ||
         (method.name == "newInstance" && method.owner.view().starts_with("java.lang."));
}

void add_mentions(const Model& model, const Procedure& procedure, const program::Operation& operation,
                  Mentions& mentions) {
  if (const auto* made = std::get_if<program::New>(&operation)) {
    mentions.constructed.insert(made->type);
  } else if (const auto* constant = std::get_if<program::Constant>(&operation)) {
    const auto* literal = std::get_if<program::ClassLiteral>(&constant->value);
    if (literal != nullptr && is_passed_on(procedure, constant->to))
      mentions.reflected.insert(innermost_type(model, literal->type));
  } else if (const Register to = written_by(operation)) {
    mentions.expected.insert(procedure.registers[to].type);
  }
  match(
      operation,
      [&](const program::Cast& op) {
        if (!model.classes.contains(procedure.registers[op.from].type))
          mentions.cast.insert(innermost_type(model, op.type));
      },
      [&](const program::Invoke& op) {
        mentions.has_makers = mentions.has_makers || may_make_objects(model, op.method);
      },
      [](const auto&) {});
}

}  // namespace

Mentions collect_mentions(const Model& model) {
  Mentions mentions;
  for (const Procedure& procedure : model.procedures) {
    for (const program::Instruction& instruction : procedure.body().code)
      add_mentions(model, procedure, instruction.operation, mentions);
  }
  // A library can pass what it has made to any of its callbacks, or inject it.
  mentions.has_makers = mentions.has_makers || std::ranges::any_of(model.classes.all(), [&](const program::Class* own) {
                          const auto is_library = [&](Symbol super) { return is_third_party(model, super); };
                          return is_library(own->superclass) || std::ranges::any_of(own->interfaces, is_library) ||
                                 std::ranges::any_of(own->fields, &program::Field::annotated);
                        });
  return mentions;
}

bool is_standard(Symbol type) {
  static constexpr std::array kPrefixes{
      "java.",     "javax.",           "kotlin.",  "android.", "androidx.", "com.google.android.material.",
      "org.json.", "org.apache.http.", "org.w3c.", "org.xml"};
  return std::ranges::any_of(kPrefixes, [&](const char* prefix) { return type.view().starts_with(prefix); });
}

Symbol innermost_type(const Model& model, Symbol type) {
  while (const Symbol element = model.hierarchy.element_type(type)) type = element;
  return type;
}

}  // namespace hindsight::model
