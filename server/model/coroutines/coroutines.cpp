#include "model/coroutines/coroutines.h"

#include "model/coroutines/calls.h"
#include "model/coroutines/compose.h"
#include "model/coroutines/main_code.h"
#include "model/coroutines/state_machines.h"
#include "model/lowering/derived_app.h"

namespace hindsight::model {
namespace coroutines {
namespace {

using program::Access;

bool takes_continuation(const program::Method& method) {
  return std::ranges::any_of(method.signature->parameters, [](Symbol type) { return type == kContinuation; });
}

bool is_composable(const program::Method& method) {
  return std::ranges::any_of(method.signature->parameters,
                             [](Symbol type) { return type.view().starts_with(kComposePackages); });
}

bool needs_lowering(const program::Class& owner) {
  return is_frame_class(owner) || std::ranges::any_of(owner.methods, takes_continuation) ||
         std::ranges::any_of(owner.methods, is_composable);
}

bool calls_coroutine_library(const program::Instruction& instruction) {
  const auto* call = std::get_if<program::Invoke>(&instruction.operation);
  if (call == nullptr) return false;
  const std::string_view type = call->method.owner.view();
  return type.starts_with("kotlinx.coroutines.") || type.starts_with("kotlin.coroutines.") ||
         type.starts_with("androidx.lifecycle.") || type.starts_with(kComposePackages);
}

/// Without what the compiler adds, as in `access$load`, `launch$default` and `delay-VtjQ1oo`.
std::string source_name_of(const program::MethodRef& method) {
  constexpr std::string_view kAccessor = "access$";
  std::string_view name = method.name.view();
  if (name.starts_with(kAccessor)) name.remove_prefix(kAccessor.size());
  return std::string(name.substr(0, name.find_first_of("$-")));
}

/// Rewrites one method, and generates the classes for its calls.
class MethodLowering {
 public:
  MethodLowering(const AppClasses& classes, const AppFacts& facts, const program::Class& owner, const Caller& caller,
                 const program::Method& method, std::deque<program::Class>& generated)
      : classes_(classes),
        facts_(facts),
        owner_(owner),
        caller_(caller),
        machine_(caller, owner, method),
        composition_(caller, owner, method),
        generated_(generated) {}

  void lower(Pc pc, Rewriter& out) {
    if (pc == 0) composition_.guard_disposal(out);
    if (machine_.lower(pc, out) || composition_.lower_memoisation(pc, out)) return;
    program::Operation operation = caller_.code[pc];
    const std::uint32_t line = caller_.code.body.code[pc].line;
    if (auto* call = std::get_if<program::Invoke>(&operation)) return lower_call(std::move(*call), pc, line, out);
    // Low-level code may keep its continuation, and resume it by itself.
    auto* store = std::get_if<program::StoreField>(&operation);
    if (store != nullptr && machine_.is_frame(store->from) && !(store->object && machine_.is_frame(store->object))) {
      Site site(classes_.program(), facts_, owner_, line, {}, generated_);
      store->from = machine_.capture(site, store->from, pc, out);
    }
    out.emit(std::move(operation));
  }

 private:
  bool is_continuation(Register holder) const {
    const Register source = caller_.source(holder);
    return caller_.types[source.index] == kContinuation && std::ranges::count(caller_.code.body.parameters, source) > 0;
  }

  void lower_call(program::Invoke call, Pc pc, std::uint32_t line, Rewriter& out) {
    Site site(classes_.program(), facts_, owner_, line, source_name_of(call.method), generated_);
    const bool has_receiver = call.dispatch != program::Dispatch::Static;
    bool suspends = false;
    for (Register& argument : call.arguments | std::views::drop(has_receiver ? 1 : 0)) {
      suspends = suspends || machine_.is_frame(argument) || is_continuation(argument);
      if (machine_.is_frame(argument)) argument = machine_.capture(site, argument, pc, out);
    }
    composition_.guard_functions(site, call, out);
    Assembler code(classes_.program(), line);
    Operands operands(caller_, call, code);
    const Lowering* lowering = lowering_for(operands, suspends, classes_);
    if (lowering == nullptr) return out.emit(std::move(call));

    if (call.method.owner.view().starts_with(kComposePackages)) operands.set_screen(composition_.load_screen(out));
    const Symbol result = call.method.signature->result;
    const Register value = lowering->write(site, operands, code);
    if (result != kVoid) code.give(value);
    ClassAssembler holder = site.add_class();
    const program::MethodRef method{holder.name(), call.method.name,
                                    classes_.program().signature(operands.passed_types(), result)};
    holder.add_method(method.name, method.signature, Access::Static, std::move(code).finish(result.view()));
    if (has_receiver) out.emit(program::NullCheck{call.arguments.front(), program::NullCheck::Reason::Explicit});
    out.emit(program::Invoke{call.to, program::Dispatch::Static, method, operands.passed()});
  }

  const AppClasses& classes_;
  const AppFacts& facts_;
  const program::Class& owner_;
  const Caller& caller_;
  StateMachine machine_;
  Composition composition_;
  std::deque<program::Class>& generated_;
};

class AppLowering {
 public:
  AppLowering(const AppClasses& classes, const Conventions& conventions, const program::Class& first)
      : classes_(classes), program_(classes.program()), main_code_(classes, conventions) {
    facts_.suspending_interface = program_.symbol(first.name.str() + "$$Coroutine$Interface");
  }

  LoweredApp run(std::shared_ptr<const program::App> base) && {
    for (const program::Class* owner : classes_.all()) {
      if (!is_generated(*owner)) read(*owner);
    }
    const auto derived = std::make_shared<DerivedApp>(std::move(base));
    program::Program& program = derived->app.program;
    for (const program::Class& original : program_.classes()) {
      if (is_generated(original)) continue;
      program.add_class(classes_.contains(original.name) ? adapted(original) : original);
    }
    add_types(program);
    LoweredApp lowered{.app = {derived, &derived->app}};
    for (const program::Class* owner : classes_.all()) {
      std::deque<program::Class> generated;
      for (std::size_t index = 0; index < owner->methods.size(); ++index) {
        const auto body = bodies_.find(&owner->methods[index]);
        if (body == bodies_.end()) continue;
        lowered.code[&program.find(owner->name)->methods[index]] =
            lower(*owner, *body->first, std::move(body->second), generated);
      }
      for (program::Class& added : generated) program.add_class(std::move(added));
    }
    return lowered;
  }

 private:
  void read(const program::Class& owner) {
    for (const program::Method& method : owner.methods) {
      if (!method.decode) continue;
      program::Body body = method.decode();
      main_code_.add_calls(owner, method, body);
      if (!is_frame_class(owner) && !takes_continuation(method) && method.name != "dispose" &&
          std::ranges::none_of(body.code, calls_coroutine_library))
        continue;
      for (const program::Instruction& instruction : body.code) {
        const auto* call = std::get_if<program::Invoke>(&instruction.operation);
        if (call != nullptr && call->method.name.view().starts_with("cancelChildren")) facts_.cancels_children = true;
      }
      bodies_[&method] = std::move(body);
    }
  }

  Code lower(const program::Class& owner, const program::Method& method, program::Body body,
             std::deque<program::Class>& generated) const {
    const Code code = split_registers(Code(std::move(body)));
    Caller caller(code, owner, method, classes_.hierarchy());
    caller.is_plain_main_code = main_code_.contains(owner, method);
    MethodLowering lowering(classes_, facts_, owner, caller, method, generated);
    return rewrite(code, [&](Pc pc, Rewriter& out) { lowering.lower(pc, out); });
  }

  program::Class adapted(program::Class owner) const {
    if (is_frame_class(owner)) hide_frame(owner, program_);
    const std::vector<Symbol>& supertypes = classes_.hierarchy().ancestry(owner.name).types;
    const auto may_suspend = [](Symbol type) {
      return type.view().starts_with("kotlin.jvm.functions.Function") ||
             type.view().starts_with("kotlinx.coroutines.flow.");
    };
    if (owner.access.has(Access::Interface)) return owner;
    ClassAssembler added(owner, program_, 0);
    if (std::ranges::any_of(supertypes, may_suspend) &&
        std::ranges::count(owner.interfaces, facts_.suspending_interface) == 0)
      mark_as_suspending(added, facts_);
    const bool is_scope = std::ranges::count(supertypes, program_.symbol(kScope)) > 0;
    if (is_scope && std::ranges::count(owner.methods, program_.symbol(kCancel.name), &program::Method::name) == 0)
      delegate_to_context(added);
    return owner;
  }

  void add_types(program::Program& program) const {
    const auto type = [&](Symbol name, std::uint32_t access, program::Origin origin) {
      return program::Class{.name = name, .superclass = program.symbol(kObject), .access = {access}, .origin = origin};
    };
    constexpr std::uint32_t kInterface = Access::Interface | Access::Abstract;
    program.add_class(callback_interface(program, kTask, kTaskCallbacks));
    for (const std::string_view marker : {kCompletion, kComposedFunction})
      program.add_class(type(program.symbol(marker), kInterface, program::Origin::Framework));
    program.add_class(type(program.symbol(kLibraryObject), 0, program::Origin::Framework));
    program.add_class(type(facts_.suspending_interface, kInterface, program::Origin::Lambda));
  }

  const AppClasses& classes_;
  const program::Program& program_;
  MainCode main_code_;
  AppFacts facts_;
  std::unordered_map<const program::Method*, program::Body> bodies_;
};

}  // namespace
}  // namespace coroutines

LoweredApp lower_coroutines(std::shared_ptr<const program::App> app, const program::Boundary& boundary,
                            const logic::Conventions& conventions) {
  const auto first = std::ranges::find_if(app->program.classes(), [&](const program::Class& candidate) {
    return coroutines::needs_lowering(candidate) && boundary.is_app_code(candidate);
  });
  if (first == app->program.classes().end()) return {std::move(app)};
  const program::Hierarchy hierarchy(app->program);
  const AppClasses classes(hierarchy, boundary);
  const Conventions said(hierarchy, conventions);
  return coroutines::AppLowering(classes, said, *first).run(app);
}

}  // namespace hindsight::model
