#include "model/lowering/view_binding.h"

#include <algorithm>

namespace hindsight::model {
namespace {

bool is_bind(const program::Operation& operation) {
  const auto* call = std::get_if<program::Invoke>(&operation);
  return call != nullptr && call->method.owner == "butterknife.ButterKnife" && call->method.name == "bind" &&
         !call->arguments.empty();
}

}  // namespace

ViewBindingLowering::ViewBindingLowering(const AppClasses& classes) : classes_(classes) {
  for (const program::Class* binder : classes.all()) {
    if (!binder->name.view().ends_with("_ViewBinding")) continue;
    for (const program::Method& method : binder->methods) {
      const std::vector<Symbol>& parameters = method.signature->parameters;
      if (method.name == "<init>" && parameters.size() == 2)
        binders_.push_back({parameters[0], {binder->name, method.name, method.signature}});
    }
  }
  std::ranges::stable_sort(binders_, std::greater<>(), [&](const Binder& binder) {
    return classes.hierarchy().ancestry(binder.target).types.size();
  });
}

std::optional<Code> ViewBindingLowering::lower(const Code& code, const program::Class& owner, bool has_receiver) const {
  if (binders_.empty() || std::ranges::none_of(code.body.code, is_bind, &program::Instruction::operation))
    return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (!is_bind(code[pc])) return out.emit(code[pc]);
    const auto& call = std::get<program::Invoke>(code[pc]);
    std::vector<Binder> possible = binders_;
    if (has_receiver && call.arguments.front() == code.body.parameters.front()) {
      std::erase_if(possible,
                    [&](const Binder& binder) { return !classes_.hierarchy().may_overlap(binder.target, owner.name); });
    }
    emit_binding(call, possible, out);
  });
}

void ViewBindingLowering::emit_binding(const program::Invoke& call, const std::vector<Binder>& binders,
                                       Rewriter& out) const {
  constexpr Pc kCaseSize = 8;
  const auto end = static_cast<Pc>(kCaseSize * binders.size() + 1);
  Pc next_case = 0;
  for (const Binder& binder : binders) {
    const Register fits = out.fresh();
    const Register target = out.fresh();
    const Register source = out.fresh();
    const Register binding = out.fresh();
    out.emit(program::InstanceOf{fits, call.arguments.front(), binder.target});
    out.emit_with_local_jumps(program::Branch{Comparison::Equal, fits, {}, next_case += kCaseSize});
    out.emit(program::Cast{target, call.arguments.front(), binder.target});
    const Symbol source_type = binder.constructor.signature->parameters[1];
    const bool is_given = call.arguments.size() == 2 && call.method.signature->parameters[1] == source_type;
    out.emit(is_given ? program::Operation(program::Move{source, call.arguments[1]})
                      : program::Opaque{source, source_type});
    out.emit(program::New{binding, binder.constructor.owner});
    out.emit(program::Invoke{{}, program::Dispatch::Direct, binder.constructor, {binding, target, source}});
    out.emit(call.to ? program::Operation(program::Move{call.to, binding}) : program::Nop{});
    out.emit_with_local_jumps(program::Goto{end});
  }
  out.emit(call);
}

}  // namespace hindsight::model
