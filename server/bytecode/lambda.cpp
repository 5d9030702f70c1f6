#include "bytecode/lambda.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "bytecode/body_builder.h"
#include "support/error.h"

namespace hindsight::bytecode {
namespace {

[[noreturn]] void malformed_lambda() { throw InputError("a lambda has arguments that LambdaMetafactory rejects"); }

/// What the bootstrap arguments of `metafactory` or `altMetafactory` ask for.
struct LambdaRecipe {
  /// Of the interface's method, then of its bridges.
  std::vector<const program::Signature*> signatures;
  MethodHandle::Kind kind;
  program::MethodRef implementation;
  /// The interface's method with its type arguments filled in.
  const program::Signature* instantiated = nullptr;
  std::vector<Symbol> interfaces;
};

class RecipeReader {
 public:
  explicit RecipeReader(const CallSite& site) : site_(site) {}

  LambdaRecipe read(const program::Program& program) {
    LambdaRecipe recipe{.signatures = {method_type()}, .interfaces = {site_.signature->result}};
    const auto handle = as<MethodHandle>(next());
    recipe.kind = handle.kind;
    recipe.implementation = as<program::MethodRef>(handle.member);
    recipe.instantiated = method_type();
    if (site_.bootstrap.name != "altMetafactory") return recipe;

    const std::int64_t flags = number();
    for (std::int64_t left = (flags & kHasMarkers) != 0 ? number() : 0; left > 0; --left) {
      add_once(recipe.interfaces, as<program::ClassLiteral>(as<program::Literal>(next())).type);
    }
    for (std::int64_t left = (flags & kHasBridges) != 0 ? number() : 0; left > 0; --left) {
      add_once(recipe.signatures, method_type());
    }
    if ((flags & kSerializable) != 0) add_once(recipe.interfaces, program.symbol("java.io.Serializable"));
    return recipe;
  }

 private:
  static constexpr std::int64_t kSerializable = 1;
  static constexpr std::int64_t kHasMarkers = 2;
  static constexpr std::int64_t kHasBridges = 4;

  template <class Wanted, class Variant>
  static Wanted as(const Variant& variant) {
    if (!std::holds_alternative<Wanted>(variant)) malformed_lambda();
    return std::get<Wanted>(variant);
  }
  template <class Item>
  static void add_once(std::vector<Item>& items, Item item) {
    if (std::ranges::find(items, item) == items.end()) items.push_back(item);
  }

  const BootstrapArgument& next() {
    if (position_ == site_.arguments.size()) malformed_lambda();
    return site_.arguments[position_++];
  }
  const program::Signature* method_type() { return as<const program::Signature*>(next()); }
  std::int64_t number() { return as<std::int64_t>(as<program::Literal>(next())); }

  const CallSite& site_;
  std::size_t position_ = 0;
};

struct Boxing {
  std::string_view primitive;
  std::string_view wrapper;
};
constexpr std::array<Boxing, 8> kBoxings{{{"boolean", "java.lang.Boolean"},
                                          {"char", "java.lang.Character"},
                                          {"byte", "java.lang.Byte"},
                                          {"short", "java.lang.Short"},
                                          {"int", "java.lang.Integer"},
                                          {"long", "java.lang.Long"},
                                          {"float", "java.lang.Float"},
                                          {"double", "java.lang.Double"}}};

const Boxing* find_boxing(Symbol type, std::string_view Boxing::* side) {
  const auto* const found = std::ranges::find(kBoxings, type.view(), side);
  return found == kBoxings.end() ? nullptr : found;
}

/// Writes one method of a lambda's class: convert the arguments, call the implementation, convert its result.
class Forwarder {
 public:
  Forwarder(const LambdaRecipe& recipe, const program::Signature* signature, std::uint32_t line,
            const program::Program& program)
      : recipe_(recipe), signature_(signature), program_(program), code_(signature->parameters.size() + 1, line) {}

  program::Method write(const program::Class& lambda, Symbol name) {
    const Value result = call(arguments(lambda));
    if (signature_->result == "void") {
      code_.add(program::Return{});
    } else {
      if (result.type == "void") malformed_lambda();
      code_.add(program::Return{convert(result, signature_->result).holder});
    }
    return code_.method(name, signature_, program::Access::Public);
  }

 private:
  struct Value {
    program::Register holder;
    Symbol type;
  };

  std::vector<program::Register> arguments(const program::Class& lambda) {
    std::vector<Symbol> wanted = recipe_.implementation.signature->parameters;
    if (recipe_.kind != MethodHandle::Kind::InvokeStatic && recipe_.kind != MethodHandle::Kind::NewInvokeSpecial) {
      wanted.insert(wanted.begin(), recipe_.implementation.owner);
    }
    const std::size_t count = signature_->parameters.size();
    if (lambda.fields.size() + count != wanted.size() || recipe_.instantiated->parameters.size() != count) {
      malformed_lambda();
    }

    std::vector<program::Register> passed;
    passed.reserve(wanted.size());
    for (const program::Field& captured : lambda.fields) {
      passed.push_back(
          code_.compute(program::LoadField{{}, code_.parameter(0), {lambda.name, captured.name, captured.type}}));
    }
    for (std::size_t i = 0; i < count; ++i) {
      const Value given{code_.parameter(i + 1), signature_->parameters[i]};
      passed.push_back(convert(convert(given, recipe_.instantiated->parameters[i]), wanted[passed.size()]).holder);
    }
    return passed;
  }

  Value call(std::vector<program::Register> passed) {
    const program::MethodRef& method = recipe_.implementation;
    switch (recipe_.kind) {
      case MethodHandle::Kind::NewInvokeSpecial: {
        const program::Register made = code_.compute(program::New{{}, method.owner});
        passed.insert(passed.begin(), made);
        invoke(program::Dispatch::Direct, method, std::move(passed));
        return {made, method.owner};
      }
      case MethodHandle::Kind::InvokeStatic: return invoke(program::Dispatch::Static, method, std::move(passed));
      case MethodHandle::Kind::InvokeSpecial: return invoke(program::Dispatch::Direct, method, std::move(passed));
      default: return invoke(program::Dispatch::Virtual, method, std::move(passed));
    }
  }

  Value invoke(program::Dispatch dispatch, const program::MethodRef& method, std::vector<program::Register> passed) {
    const program::Register to = method.signature->result == "void" ? program::Register() : code_.fresh();
    code_.add(program::Invoke{to, dispatch, method, std::move(passed)});
    return {to, method.signature->result};
  }

  Value convert(Value value, Symbol type) {
    if (value.type == type) return value;
    const Boxing* from = find_boxing(value.type, &Boxing::primitive);
    const Boxing* to = find_boxing(type, &Boxing::primitive);
    if (from != nullptr) return to != nullptr ? widen(value, type) : box(value, *from);
    return to != nullptr ? widen(unbox(value, *to), type) : cast(value, type);
  }

  Value cast(Value value, Symbol type) {
    if (value.type == type || type == "java.lang.Object") return value;
    return {code_.compute(program::Cast{{}, value.holder, type}), type};
  }

  Value widen(Value value, Symbol type) {
    const bool keeps_bits = value.type == type || (type != "float" && type != "double");
    return {keeps_bits ? value.holder : code_.compute(program::Opaque{{}, type}), type};
  }

  Value box(Value value, const Boxing& boxing) {
    const Symbol wrapper = program_.symbol(boxing.wrapper);
    const program::MethodRef value_of{wrapper, program_.symbol("valueOf"), program_.signature({value.type}, wrapper)};
    return invoke(program::Dispatch::Static, value_of, {value.holder});
  }

  /// A wrapper gives its own primitive, and any other object the one that is wanted.
  Value unbox(Value value, const Boxing& wanted) {
    const Boxing* own = find_boxing(value.type, &Boxing::wrapper);
    if (own == nullptr) {
      const bool is_number = wanted.primitive != "boolean" && wanted.primitive != "char";
      value = cast(value, program_.symbol(is_number ? "java.lang.Number" : wanted.wrapper));
    }
    const Symbol primitive = program_.symbol(own != nullptr ? own->primitive : wanted.primitive);
    const program::MethodRef getter{value.type, program_.symbol(primitive.str() + "Value"),
                                    program_.signature({}, primitive)};
    return invoke(program::Dispatch::Virtual, getter, {value.holder});
  }

  const LambdaRecipe& recipe_;
  const program::Signature* signature_;
  const program::Program& program_;
  BodyBuilder code_;
};

program::Method capturing_constructor(const program::Class& lambda, const CallSite& site, std::uint32_t line,
                                      const program::Program& program) {
  const Symbol name = program.symbol("<init>");
  const Symbol nothing = program.symbol("void");
  BodyBuilder code(lambda.fields.size() + 1, line);
  code.add(program::Invoke{
      {}, program::Dispatch::Direct, {lambda.superclass, name, program.signature({}, nothing)}, {code.parameter(0)}});
  for (std::size_t i = 0; i < lambda.fields.size(); ++i) {
    const program::Field& field = lambda.fields[i];
    code.add(program::StoreField{code.parameter(0), {lambda.name, field.name, field.type}, code.parameter(i + 1)});
  }
  code.add(program::Return{});
  return code.method(name, program.signature(site.signature->parameters, nothing), program::Access::Synthetic);
}

}  // namespace

bool is_lambda(const CallSite& site) {
  return site.bootstrap.owner == "java.lang.invoke.LambdaMetafactory" &&
         (site.bootstrap.name == "metafactory" || site.bootstrap.name == "altMetafactory");
}

Symbol lambda_class_name(Symbol holder, std::size_t ordinal, const program::Program& program) {
  return program.symbol(fmt::format("{}{}{}", holder.view(), kLambdaInfix, ordinal));
}

program::Class empty_call_site_class(Symbol name, const program::Class& holder, const program::Program& program) {
  return {.name = name,
          .superclass = program.symbol("java.lang.Object"),
          .access = {program::Access::Final | program::Access::Synthetic},
          .origin = program::Origin::Lambda,
          .source_file = holder.source_file};
}

program::Class make_lambda_class(const CallSite& site, Symbol name, const program::Class& holder, std::uint32_t line,
                                 const program::Program& program) {
  const LambdaRecipe recipe = RecipeReader(site).read(program);
  program::Class lambda = empty_call_site_class(name, holder, program);
  lambda.interfaces = recipe.interfaces;
  for (const Symbol captured : site.signature->parameters) {
    lambda.fields.push_back({program.symbol(fmt::format("arg${}", lambda.fields.size() + 1)),
                             captured,
                             {program::Access::Private | program::Access::Final | program::Access::Synthetic}});
  }
  lambda.methods.push_back(capturing_constructor(lambda, site, line, program));
  for (const program::Signature* signature : recipe.signatures) {
    lambda.methods.push_back(Forwarder(recipe, signature, line, program).write(lambda, site.name));
  }
  return lambda;
}

}  // namespace hindsight::bytecode
