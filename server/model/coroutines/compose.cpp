#include "model/coroutines/compose.h"

#include <algorithm>

#include <fmt/format.h>

#include "model/naming.h"

namespace hindsight::model::coroutines {
namespace {

constexpr std::string_view kComposer = "androidx.compose.runtime.Composer";
constexpr std::string_view kFunctionTypes = "kotlin.jvm.functions.Function";

Lifetime while_composed(Register screen) { return {"isComposed", screen}; }

Register composition_scope(Site& site, Operands& operands, Assembler& code) {
  const JobPlan plan{
      .role = JobPlan::Role::Scope, .dispatcher = Dispatcher::Main, .lifetime = while_composed(operands.screen())};
  return Job(site, plan).make(code);
}

/// The block comes before the composer and the flags of what has changed.
Register launched_effect(Site& site, Operands& operands, Assembler& code) {
  for (std::size_t key = 0; key + 3 < operands.size(); ++key) code.hand_over(operands[key], operands.type(key));
  launch_in(site, operands, code, composition_scope(site, operands, code), operands[operands.size() - 3],
            block_in(site));
  return {};
}

constexpr std::array kComposeLowerings{
    Lowering{"androidx.compose.runtime.EffectsKt", " LaunchedEffect ", 3, launched_effect},
    Lowering{"androidx.compose.runtime.EffectsKt", " createCompositionCoroutineScope ", 0, composition_scope},
    Lowering{"androidx.compose.runtime.CompositionScopedCoroutineScopeCanceller", " getCoroutineScope ", 1,
             composition_scope},
};

const program::Invoke* call_named(const program::Operation& operation, std::string_view name) {
  const auto* call = std::get_if<program::Invoke>(&operation);
  return call != nullptr && call->method.name == name && call->method.owner.view().starts_with(kComposer) ? call
                                                                                                          : nullptr;
}

bool makes_composable_lambda(const program::Invoke& call) {
  return call.method.owner == "androidx.compose.runtime.internal.ComposableLambdaKt";
}

/// Others, such as `derivedStateOf` or what remembers a value, make something that the app can use anywhere.
bool keeps_functions_in_composition(const program::Invoke& call) {
  const program::Signature& signature = *call.method.signature;
  const bool is_composable = signature.result == kVoid &&
                             std::ranges::any_of(signature.parameters, [](Symbol type) { return type == kComposer; });
  return call.method.owner.view().starts_with(kComposePackages) && call.method.name != "LaunchedEffect" &&
         (is_composable || makes_composable_lambda(call) || signature.result == "androidx.compose.ui.Modifier" ||
          call.method.name == "updateScope");
}

}  // namespace

std::span<const Lowering> compose_lowerings() { return kComposeLowerings; }

Composition::Composition(const Caller& caller, const program::Class& owner, const program::Method& method)
    : caller_(caller), program_(caller.hierarchy.program()), owner_(owner), method_(method) {
  find_memoisation();
}

std::optional<std::size_t> Composition::arity_of_function(Symbol type) const {
  if (!type || program::is_primitive(type.view())) return std::nullopt;
  for (const Symbol super : caller_.hierarchy.ancestry(type).types) {
    const std::string_view name = super.view();
    if (name.starts_with(kFunctionTypes) && name.size() == kFunctionTypes.size() + 1 && name.back() <= '9')
      return name.back() - '0';
  }
  return std::nullopt;
}

bool Composition::is_memoised(Register value) const {
  if (const auto* made = caller_.definition<program::New>(value)) {
    const program::Class* type = program_.find(made->type);
    const bool is_lambda = type != nullptr && (is_anonymous(*type) || type->access.has(program::Access::Synthetic) ||
                                               type->superclass.view().starts_with("kotlin."));
    return is_lambda && arity_of_function(made->type);
  }
  const auto* call = caller_.definition<program::Invoke>(value);
  return call != nullptr && call->method.name == "createCompositionCoroutineScope";
}

// `remember` is inlined as: v = rememberedValue(); if (v === getEmpty()) updateRememberedValue(v = ...).
void Composition::find_memoisation() {
  std::vector<Pc> reads;
  for (Pc pc = 0; pc < caller_.code.size(); ++pc) {
    if (call_named(caller_.code[pc], "rememberedValue") != nullptr) reads.clear();
    if (call_named(caller_.code[pc], reads.empty() ? "rememberedValue" : "getEmpty") != nullptr) reads.push_back(pc);
    const program::Invoke* update = call_named(caller_.code[pc], "updateRememberedValue");
    if (update == nullptr) continue;
    if (reads.size() == 2 && is_memoised(update->arguments.back())) memoising_.insert({reads[0], reads[1], pc});
    reads.clear();
  }
}

bool Composition::lower_memoisation(Pc pc, Rewriter& out) const {
  if (!memoising_.contains(pc)) return false;
  if (const Register to = written_by(caller_.code[pc])) out.emit(program::Constant{to, 0});
  return true;
}

bool Composition::is_screen(Symbol type) const {
  return std::ranges::any_of(
      std::array{"android.app.Activity", "androidx.fragment.app.Fragment"},
      [&](const char* screen) { return caller_.hierarchy.is_subtype(type, program_.symbol(screen)); });
}

Register Composition::load_screen(Rewriter& out) const {
  const std::vector<Register>& parameters = caller_.code.body.parameters;
  if (parameters.empty() || !caller_.definitions.is_unique(parameters.front())) return {};
  const bool is_static = method_.access.has(program::Access::Static);
  if (is_screen(owner_.name)) {
    // The body of a lambda takes the `this` that it captures first.
    const bool has_this = !is_static || (method_.signature->parameters.front() == owner_.name &&
                                         method_.name.view().find('$') != std::string_view::npos);
    return has_this ? parameters.front() : Register();
  }
  const auto outer = std::ranges::find(owner_.fields, program_.symbol("this$0"), &program::Field::name);
  if (is_static || method_.name == "<init>" || outer == owner_.fields.end() || !is_screen(outer->type)) return {};
  const Register screen = out.fresh();
  out.emit(program::LoadField{screen, parameters.front(), {owner_.name, outer->name, outer->type}});
  return screen;
}

void Composition::guard_functions(Site& site, program::Invoke& call, Rewriter& out) const {
  if (!keeps_functions_in_composition(call)) return;
  const std::vector<Symbol>& types = call.method.signature->parameters;
  for (std::size_t position = 0; position < types.size(); ++position) {
    Register& function = call.arguments[call.arguments.size() - types.size() + position];
    if (function.index >= caller_.types.size() ||
        caller_.definitions.constant(caller_.source(function), caller_.code.body))
      continue;
    const auto* made = makes_composable_lambda(call) ? caller_.definition<program::New>(function) : nullptr;
    const std::optional<std::size_t> arity = arity_of_function(made != nullptr ? made->type : types[position]);
    const Register screen = arity ? load_screen(out) : Register();
    if (!screen) continue;

    const std::string type = fmt::format("{}{}", kFunctionTypes, *arity);
    ClassAssembler guard = site.add_class();
    guard.implement(type);
    guard.implement(kComposedFunction);
    mark_as_suspending(guard, site.facts());
    const program::FieldRef function_field = guard.add_field("function");
    const program::FieldRef screen_field = guard.add_field("screen");
    const std::vector<std::string_view> parameters(*arity, kObject);
    guard.add_method("invoke", parameters, kObject, [&](Assembler& code) {
      const Register held = code.load(screen_field);
      code.unless(while_composed(held).ask(code, held), [&] { code.give(code.anything(kLibraryObject)); });
      program::Invoke inner{{},
                            program::Dispatch::Virtual,
                            method_named(program_, type, "invoke", parameters, kObject),
                            {code.load(function_field)},
                            true};
      for (std::size_t i = 0; i < *arity; ++i) inner.arguments.push_back(code.argument(i));
      code.give(code.compute(std::move(inner)));
    });
    const Register guarded = out.fresh();
    out.emit(program::New{guarded, guard.name()});
    out.emit(program::StoreField{guarded, function_field, function});
    out.emit(program::StoreField{guarded, screen_field, screen});
    function = guarded;
  }
}

void Composition::guard_disposal(Rewriter& out) const {
  if (method_.name != "dispose" || std::ranges::count(owner_.interfaces, program_.symbol(kDisposal)) == 0) return;
  const Register screen = load_screen(out);
  if (!screen) return;
  const Lifetime lifetime = while_composed(screen);
  const Register answer = out.fresh();
  out.emit(program::Invoke{answer,
                           program::Dispatch::Static,
                           method_named(program_, kRuntime, lifetime.query, {lifetime.owner_type}, kBoolean),
                           {screen}});
  out.emit_with_local_jumps(program::Branch{Comparison::NotEqual, answer, {}, out.emitted() + 2});
  out.emit(program::Return{});
}

}  // namespace hindsight::model::coroutines
