#include "model/coroutines/operands.h"

#include <algorithm>
#include <utility>

namespace hindsight::model::coroutines {
namespace {

constexpr std::string_view kDefaultSuffix = "$default";
/// After the source's operands, a `$default` method takes a mask and a marker.
constexpr std::size_t kDefaultOperands = 2;

std::optional<Dispatcher> dispatcher_from(const program::MethodRef& getter) {
  if (!getter.owner.view().starts_with("kotlinx.coroutines.")) return std::nullopt;
  if (getter.name == "getMain") return Dispatcher::Main;
  if (getter.name == "getImmediate") return Dispatcher::Immediate;
  if (getter.name == "getIO" || getter.name == "getDefault") return Dispatcher::Background;
  return std::nullopt;
}

}  // namespace

Caller::Caller(const Code& split, const program::Class& owner, const program::Method& method,
               const program::Hierarchy& known)
    : code(split), hierarchy(known), definitions(split.body) {
  std::vector<Symbol> parameters = method.signature->parameters;
  if (!method.access.has(program::Access::Static)) parameters.insert(parameters.begin(), owner.name);
  parameters.resize(code.body.parameters.size());
  types = infer_register_types(code.body, parameters, hierarchy.program());

  // An operand that waits on the stack while a later one branches is copied on each branch.
  originals_.resize(code.body.register_count);
  std::vector<Register> others = code.body.parameters;
  for (const program::Instruction& instruction : code.body.code) {
    const auto* move = std::get_if<program::Move>(&instruction.operation);
    const auto* cast = std::get_if<program::Cast>(&instruction.operation);
    const Register from = move != nullptr ? move->from : cast != nullptr ? cast->from : Register();
    const Register to = written_by(instruction.operation);
    if (!to || to == from) continue;
    const Register earlier = std::exchange(originals_[to.index], from);
    if (!from || (earlier && earlier != from)) others.push_back(to);
  }
  for (const Register other : others) originals_[other.index] = {};
}

Register Caller::source(Register holder) const {
  Register last_unique = holder;
  // The bound is for code whose copies go in a circle.
  for (Pc hops = 0; hops < code.size() && originals_[holder.index]; ++hops) {
    holder = originals_[holder.index];
    if (definitions.is_unique(holder)) last_unique = holder;
  }
  return last_unique;
}

std::string_view Operands::name() const {
  std::string_view name = call_.method.name.view();
  if (name.ends_with(kDefaultSuffix)) name.remove_suffix(kDefaultSuffix.size());
  // A function that takes a value class, such as `Duration`, has a hash after a dash.
  return name.substr(0, name.find('-'));
}

std::size_t Operands::size() const {
  const bool has_defaults =
      call_.method.name.view().ends_with(kDefaultSuffix) && call_.arguments.size() > kDefaultOperands;
  return call_.arguments.size() - (has_defaults ? kDefaultOperands : 0);
}

Symbol Operands::type(std::size_t position) const {
  const std::vector<Symbol>& parameters = call_.method.signature->parameters;
  const std::size_t first = call_.arguments.size() - parameters.size();
  return position < first ? call_.method.owner : parameters[position - first];
}

bool Operands::is_omitted(std::size_t position) const {
  if (size() == call_.arguments.size()) return false;
  const auto mask = caller_.definitions.constant(caller_.source(call_.arguments[size()]), caller_.code.body);
  // The mask does not count a receiver. Of the functions that are lowered, only those that make a job have none.
  const std::size_t bit = name().ends_with("Job") ? position : position - 1;
  return mask && (*mask >> bit & 1) != 0;
}

Register Operands::pass(Register holder, Symbol type) {
  if (const auto known = std::ranges::find(passed_, holder); known != passed_.end())
    return parameters_[known - passed_.begin()];
  passed_.push_back(holder);
  passed_types_.push_back(type && program::is_primitive(type.view()) ? type : code_.program().symbol(kObject));
  return parameters_.emplace_back(code_.add_parameter());
}

program::Invoke Operands::forwarded() {
  program::Invoke call = call_;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) call.arguments[i] = (*this)[i];
  call.by_library = true;
  return call;
}

std::string_view Operands::constant_name(std::size_t position) const {
  const auto* load = caller_.definition<program::LoadField>(call_.arguments[position]);
  return load != nullptr && !load->object && load->field.owner == load->field.type ? load->field.name.view() : "";
}

bool Operands::are_unique(const std::vector<Register>& holders) const {
  return std::ranges::all_of(holders, [&](Register holder) { return caller_.definitions.is_unique(holder); });
}

ContextElements Operands::context(std::size_t position) {
  if (is_omitted(position)) return {};
  // It may hold an exception handler or a dispatcher of the app's.
  code_.hand_over((*this)[position], code_.program().symbol(kContext));
  return elements_of(call_.arguments[position]);
}

ContextElements Operands::sum(const program::Invoke& plus) {
  ContextElements elements = elements_of(plus.arguments[0]);
  const ContextElements added = elements_of(plus.arguments[1]);
  if (added.dispatcher != Dispatcher::Inherited || added.outer) {
    elements.dispatcher = added.dispatcher;
    elements.outer = added.outer;
  }
  if (added.replaces_job) {
    elements.replaces_job = true;
    elements.job = added.job;
  }
  return elements;
}

ContextElements Operands::elements_of(Register holder) {
  if (const auto* call = caller_.definition<program::Invoke>(holder)) {
    if (const auto dispatcher = dispatcher_from(call->method)) return {.dispatcher = *dispatcher};
    const bool is_sum = call->method.name == "plus" && call->method.signature->result == kContext &&
                        call->arguments.size() == 2 && call->method.owner.view().starts_with("kotlin");
    if (is_sum && are_unique(call->arguments) && std::ranges::max(call->arguments) < call->to) return sum(*call);
  }
  const Symbol type = caller_.types[caller_.source(holder).index];
  const auto is = [&](std::string_view super) {
    return type && caller_.hierarchy.is_subtype(type, code_.program().symbol(super));
  };
  if (is("kotlinx.coroutines.NonCancellable")) return {.replaces_job = true};
  if (is("kotlinx.coroutines.CoroutineDispatcher") || is("kotlinx.coroutines.MainCoroutineDispatcher"))
    return {.dispatcher = Dispatcher::Unknown};
  if (is("kotlinx.coroutines.Job") || is("kotlinx.coroutines.CompletableJob"))
    return {.replaces_job = true, .job = pass(holder)};
  if (is("kotlinx.coroutines.CoroutineExceptionHandler") || is("kotlinx.coroutines.CoroutineName") ||
      is("kotlin.coroutines.EmptyCoroutineContext")) {
    return {};
  }
  return {.outer = pass(holder), .replaces_job = true, .job = pass(holder)};
}

Owner Operands::owner_in(Register holder) {
  const auto is = [&](Register some, std::string_view super) {
    const Symbol type = caller_.types[caller_.source(some).index];
    return type && caller_.hierarchy.is_subtype(type, code_.program().symbol(super));
  };
  constexpr std::string_view kFragment = "androidx.fragment.app.Fragment";
  const auto* call = caller_.definition<program::Invoke>(holder);
  if (call != nullptr && call->method.name == "getViewLifecycleOwner" && call->arguments.size() == 1 &&
      are_unique(call->arguments) && is(call->arguments.front(), kFragment)) {
    return {pass(call->arguments.front()), "View"};
  }
  return {pass(holder), is(holder, kFragment) || is(holder, "android.app.Activity") ? "Screen" : ""};
}

Owner Operands::owner_of_lifecycle(Register lifecycle) {
  const auto* call = caller_.definition<program::Invoke>(lifecycle);
  const bool is_getter = call != nullptr && call->method.name == "getLifecycle" && call->arguments.size() == 1 &&
                         call->dispatch == program::Dispatch::Virtual;
  return is_getter && are_unique(call->arguments) ? owner_in(call->arguments.front()) : Owner();
}

Owner Operands::owner(std::size_t position) {
  return type(position) == "androidx.lifecycle.Lifecycle" ? owner_of_lifecycle(call_.arguments[position])
                                                          : owner_in(call_.arguments[position]);
}

Owner Operands::owner_of_state(std::size_t position) {
  const auto* call = caller_.definition<program::Invoke>(call_.arguments[position]);
  const bool is_query = call != nullptr && call->method.name == "getCurrentState" && call->arguments.size() == 1;
  return is_query ? owner_of_lifecycle(call->arguments.front()) : Owner();
}

Owner Operands::owner_of_scope(std::size_t position) {
  const auto* call = caller_.definition<program::Invoke>(call_.arguments[position]);
  if (call == nullptr || !call->method.owner.view().starts_with("androidx.lifecycle.") || call->arguments.size() != 1)
    return {};
  if (call->method.name == "getCoroutineScope") return owner_of_lifecycle(call->arguments.front());
  return call->method.name == "getLifecycleScope" && are_unique(call->arguments) ? owner_in(call->arguments.front())
                                                                                 : Owner();
}

}  // namespace hindsight::model::coroutines
