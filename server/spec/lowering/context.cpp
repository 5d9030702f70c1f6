#include "spec/lowering/context.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/trait.h"
#include "spec/limits.h"
#include "spec/scope.h"

namespace hindsight::spec::lowering {

Diagnostic& Context::fail(Range range, std::string message) {
  definition_.valid = false;
  const auto same = std::ranges::find_if(
      unit_.diagnostics, [&](const Diagnostic& each) { return each.range == range && each.message == message; });
  return same != unit_.diagnostics.end() ? *same : unit_.report(range, std::move(message));
}

std::vector<logic::RuleVariableId> Context::bind(const std::vector<syntax::Binder>& binders) {
  const std::size_t outer = visible_.size();
  std::vector<logic::RuleVariableId> ids;
  for (const auto& [name, type] : binders) {
    if (rule().variables.size() >= kMaxVariables) {
      fail(name.range, fmt::format("a rule may have at most {} variables", kMaxVariables));
      break;
    }
    if (const Variable* earlier = find_variable(name.text); earlier != nullptr && earlier >= visible_.data() + outer) {
      fail(name.range, fmt::format("`{}` is declared twice", name.text));
      continue;
    } else if (earlier != nullptr) {
      unit_.report(name.range, fmt::format("this `{0}` is a new variable, which hides the outer `{0}`", name.text),
                   Severity::Warning);
    }
    ids.push_back(add_variable({name.text, types(type)}));
    visible_.push_back({&name, ids.back()});
    reject_packages(rule().variables[ids.back()].type, name.range);
    unit_.mention({Role::Variable, name.range, Place{unit_.file, name.range}, rule().variables[ids.back()].type});
  }
  return ids;
}

void Context::unbind(std::size_t outer) {
  for (const auto& [name, id] : visible().subspan(outer)) {
    if (!used_.contains(id)) unit_.report(name->range, fmt::format("`{}` is not used", name->text), Severity::Warning);
  }
  visible_.resize(outer);
}

void Context::keep_only_head() {
  for (const logic::RuleVariable& each : rule().variables | std::views::drop(rule().head_size)) names_.erase(each.name);
  rule().variables.resize(rule().head_size);
  used_.clear();
}

const Context::Variable* Context::find_variable(const std::string& name) const {
  const auto found =
      std::find_if(visible_.rbegin(), visible_.rend(), [&](const Variable& each) { return each.name->text == name; });
  return found == visible_.rend() ? nullptr : &*found;
}

logic::RuleVariableId Context::add_variable(logic::RuleVariable variable) {
  const std::string stem = variable.name;
  for (int number = 2; !names_.insert(variable.name).second; ++number) variable.name = stem + std::to_string(number);
  return rule().variables.add(std::move(variable));
}

logic::Argument Context::term(const syntax::Term& written) {
  if (written.variable.empty()) return written.constant;
  if (const Variable* known = find_variable(written.variable)) {
    used_.insert(known->id);
    unit_.mention(
        {Role::Variable, written.range, Place{unit_.file, known->name->range}, rule().variables[known->id].type});
    return known->id;
  }
  if (const auto let = unit_.scope.lets.find(written.variable); let != unit_.scope.lets.end()) {
    if (std::optional<logic::Argument> value = let->second.constant()) {
      unit_.mention({Role::Let, written.range, let->second.place});
      if (is_ambiguous(unit_, {written.variable, written.range}, let->second) || let->second.declaration->broken)
        definition_.valid = false;
      return std::move(*value);
    }
  }
  std::vector<std::string> candidates{"null", "true", "false"};
  for (const Variable& each : visible_) candidates.push_back(each.name->text);
  for (const auto& [name, binding] : unit_.scope.lets) {
    if (binding.constant()) candidates.push_back(name);
  }
  fail(written.range,
       fmt::format("unknown variable `{}`: declare it in the head, or with `exists` or `forall`", written.variable))
      .suggest(written.variable, candidates);
  return logic::Wildcard{};
}

logic::Argument Context::definite(const syntax::Term& written) {
  if (written.variable.empty() && std::holds_alternative<logic::Wildcard>(written.constant))
    fail(written.range, "`_` can stand only in a message; bind a variable with `exists` to use here");
  return term(written);
}

logic::RuleVariableId Context::variable(const syntax::Name& name) {
  const logic::Argument lowered = term({name.range, name.text});
  if (const auto* id = std::get_if<logic::RuleVariableId>(&lowered)) return *id;
  if (!std::holds_alternative<logic::Wildcard>(lowered))
    fail(name.range, fmt::format("`{}` is a constant, but a variable must stand here", name.text));
  return {};
}

logic::TypeNames Context::types(const std::vector<syntax::Name>& members) {
  logic::TypeNames resolved = resolve_types(unit_, members);
  if (resolved.empty() && !members.empty()) definition_.valid = false;
  return resolved;
}

void Context::reject_packages(const logic::TypeNames& names, Range range) {
  const auto package = std::ranges::find_if(names, logic::has_wildcard);
  if (package == names.end()) return;
  fail(range, fmt::format("a package such as `{}` can only be the receiver in a rule such as `may run` or `defers`; "
                          "name a type here",
                          *package));
}

const Definition* Context::use_let(const syntax::Name& name, std::size_t arguments) {
  const auto found = unit_.scope.lets.find(name.text);
  if (found == unit_.scope.lets.end()) {
    std::vector<std::string> candidates = names_in(unit_.scope.lets);
    candidates.insert(candidates.end(), {"exists", "forall"});
    fail(name.range, fmt::format("there is no `let` named `{}` here or in a file that this one uses", name.text))
        .suggest(name.text, candidates);
    return nullptr;
  }
  const Binding& binding = found->second;
  const Definition& let = *binding.let;
  unit_.mention({Role::Let, name.range, binding.place});
  if (is_ambiguous(unit_, name, binding) || &let == &definition_ || !let.valid) {
    definition_.valid = false;
    return nullptr;
  }
  definition_.lets.push_back(&let);
  const std::size_t parameters = let.rule.head_size;
  if (std::holds_alternative<syntax::NamedConstant>(let.syntax->body)) {
    fail(name.range,
         fmt::format("`{}` is a constant; write it without parentheses, where a value can stand", name.text));
  } else if (parameters != arguments) {
    fail(name.range,
         fmt::format("`{}` takes {} argument{}, not {}", name.text, parameters, parameters == 1 ? "" : "s", arguments));
  } else {
    return &let;
  }
  return nullptr;
}

}  // namespace hindsight::spec::lowering
