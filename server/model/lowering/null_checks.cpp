#include "model/lowering/null_checks.h"

#include <algorithm>
#include <ranges>

#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

using Reason = program::NullCheck::Reason;

bool is_intrinsic(const program::Invoke& call) { return call.method.owner == "kotlin.jvm.internal.Intrinsics"; }

bool checks_its_argument(const program::Invoke& call) {
  const std::string_view name = call.method.name.view();
  if (call.arguments.empty() || call.dispatch != program::Dispatch::Static) return false;
  if (call.method.owner == "java.util.Objects") return name == "requireNonNull";
  return is_intrinsic(call) && name.starts_with("check") && name.find("NotNull") != std::string_view::npos;
}

/// Why the code at `pc` runs, if all that it does is report a null.
std::optional<Reason> null_failure_at(const Code& code, Pc pc) {
  while (std::holds_alternative<program::Constant>(code[pc])) ++pc;
  const auto* call = std::get_if<program::Invoke>(&code[pc]);
  if (call == nullptr || !is_intrinsic(*call)) return std::nullopt;
  if (call->method.name == "throwNpe" || call->method.name == "throwJavaNpe") return Reason::Explicit;
  if (call->method.name == "throwUninitializedPropertyAccessException") return Reason::Lateinit;
  return std::nullopt;
}

/// The code at `pc` starts to throw for Kotlin's `as`, `requireNotNull` or `checkNotNull`.
bool complains_of_null(const Code& code, Pc pc) {
  for (; pc < code.size(); ++pc) {
    const auto* constant = std::get_if<program::Constant>(&code[pc]);
    if (const auto* text = constant != nullptr ? std::get_if<Symbol>(&constant->value) : nullptr)
      return *text == "Required value was null." || text->view().starts_with("null cannot be cast to non-null type");
    if (constant == nullptr && !std::holds_alternative<program::New>(code[pc])) break;
  }
  return false;
}

/// Where control goes if the register that the branch tests is null.
std::optional<Pc> on_null(const Code& code, Pc pc) {
  const auto* branch = std::get_if<program::Branch>(&code[pc]);
  if (branch == nullptr || branch->right) return std::nullopt;
  if (branch->comparison == Comparison::Equal) return branch->target;
  return branch->comparison == Comparison::NotEqual ? std::optional(pc + 1) : std::nullopt;
}

bool demands_object(const Code& code, Pc pc) {
  const std::optional<Pc> failure = on_null(code, pc);
  return failure && complains_of_null(code, *failure);
}

/// All that the code at `pc` does is throw an `IllegalStateException`.
bool throws_illegal_state(const Code& code, Pc pc) {
  bool is_made = false;
  for (; pc < code.size(); ++pc) {
    if (std::holds_alternative<program::Throw>(code[pc])) return is_made;
    if (std::holds_alternative<program::Branch>(code[pc]) || std::holds_alternative<program::Goto>(code[pc]) ||
        std::holds_alternative<program::Switch>(code[pc]) || std::holds_alternative<program::Return>(code[pc]))
      break;
    const auto* made = std::get_if<program::New>(&code[pc]);
    is_made = is_made || (made != nullptr && made->type == "java.lang.IllegalStateException");
  }
  return false;
}

/// A check that a run may skip gives the line its assertion, and leaves the code its own exception.
void add_optional_check(Register tested, const program::Program& program, Rewriter& out) {
  const Register choice = out.fresh();
  out.emit(program::Opaque{choice, program.symbol("java.lang.Object")});
  out.emit_with_local_jumps(program::Branch{Comparison::Equal, choice, {}, 3});
  out.emit(program::NullCheck{tested, Reason::Demanded});
}

bool lower_null_test(const Code& code, Pc pc, Rewriter& out) {
  const std::optional<Pc> failure = on_null(code, pc);
  const std::optional<Reason> reason = failure ? null_failure_at(code, *failure) : std::nullopt;
  if (!reason) return false;
  const auto& branch = std::get<program::Branch>(code[pc]);
  out.emit(program::NullCheck{branch.left, *reason});
  if (branch.comparison == Comparison::NotEqual) out.emit(program::Goto{branch.target});
  return true;
}

}  // namespace

std::optional<Code> lower_null_checks(const Code& code, const program::Program& program) {
  const auto is_concerned = [&](Pc pc) {
    const auto* call = std::get_if<program::Invoke>(&code[pc]);
    return call != nullptr ? is_intrinsic(*call) || checks_its_argument(*call) : demands_object(code, pc);
  };
  if (std::ranges::none_of(std::views::iota(Pc{0}, code.size()), is_concerned)) return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    const auto* call = std::get_if<program::Invoke>(&code[pc]);
    if (call != nullptr && checks_its_argument(*call)) {
      out.emit(program::NullCheck{call->arguments.front(), Reason::Explicit});
      if (call->to) out.emit(program::Move{call->to, call->arguments.front()});
    } else if (!lower_null_test(code, pc, out)) {
      if (demands_object(code, pc)) add_optional_check(std::get<program::Branch>(code[pc]).left, program, out);
      out.emit(code[pc]);
    }
  });
}

std::optional<Code> lower_demanding_getter(const Code& code, const program::Class& owner, const program::Method& method,
                                           const program::Program& program) {
  if (!owner.source_file.view().ends_with(".kt") || !method.name.view().starts_with("get")) return std::nullopt;
  const auto demands = [&](Pc pc) {
    const std::optional<Pc> failure = on_null(code, pc);
    return failure && !complains_of_null(code, *failure) && throws_illegal_state(code, *failure);
  };
  if (std::ranges::none_of(std::views::iota(Pc{0}, code.size()), demands)) return std::nullopt;
  // A branch on a number or a flag looks the same.
  std::vector<Symbol> parameters = method.signature->parameters;
  if (!method.access.has(program::Access::Static)) parameters.insert(parameters.begin(), owner.name);
  if (parameters.size() != code.body.parameters.size()) return std::nullopt;
  const std::vector<Symbol> types = infer_register_types(code.body, parameters, program);
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (demands(pc)) {
      const Register tested = std::get<program::Branch>(code[pc]).left;
      if (types[tested.index] && !program::is_primitive(types[tested.index].view()))
        add_optional_check(tested, program, out);
    }
    out.emit(code[pc]);
  });
}

}  // namespace hindsight::model
