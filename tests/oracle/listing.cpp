#include "oracle/listing.h"

#include <fmt/format.h>

#include "logic/printing.h"
#include "oracle/lowering.h"
#include "support/overloaded.h"

namespace hindsight::oracle {
namespace {

std::string simple_name(std::string_view name) { return std::string(name.substr(name.find_last_of(".$") + 1)); }

std::string show(Type type) { return simple_name(name_of(type)); }
std::string show(Local local) { return kLocalNames.at(index_of(local)); }

std::string show(const Operand& operand, bool is_number) {
  if (operand.local) return show(*operand.local);
  return is_number ? std::to_string(operand.constant) : "null";
}

std::string show(const Test& test) {
  static constexpr std::array kRelations{"==", "!=", "<", ">="};
  return fmt::format("{} {} {}", show(test.left), kRelations.at(index_of(test.relation)),
                     show(test.right, test.left >= Local::IntA));
}

template <class Member>
std::string show(std::optional<Local> base, const Member& member) {
  return (base ? show(*base) : show(member.owner)) + (is_array(member.owner) ? "" : ".") + member.name;
}

std::string show(const Call& call) {
  const Type parameter = info(call.method).parameter;
  return fmt::format("{}{}({})", call.to ? show(*call.to) + (call.casts_result() ? " = (Node) " : " = ") : "",
                     show(call.base, info(call.method)),
                     parameter == Type::Void ? "" : show(call.argument, parameter == Type::Int));
}

std::string show(const Statement& statement) {
  return match(
      statement.action, [](const Assign& it) { return show(it.to) + " = " + show(it.value, it.to >= Local::IntA); },
      [](const Compute& it) {
        return fmt::format("{} {}= {}", show(it.to), "+-*&"[index_of(it.operation)], show(it.right, true));
      },
      [](const Load& it) { return show(it.to) + " = " + show(it.base, info(it.field)); },
      [](const Save& it) {
        return show(it.base, info(it.field)) + " = " + show(it.value, info(it.field).type == Type::Int);
      },
      [](const Make& it) { return show(it.to) + " = new " + show(it.type) + (it.with_rows ? " with rows" : ""); },
      [](const Downcast& it) { return fmt::format("{} = ({}) object", show(local_for(it.type)), show(it.type)); },
      [](const Call& it) { return show(it); }, [](const Assert& it) { return "assert " + show(it.test); },
      [](const Raise&) { return std::string("throw new IllegalStateException"); },
      [](const Leave& it) { return "return " + show(it.value, false); },
      [](const If& it) { return "if " + show(it.test); }, [](const While& it) { return "while " + show(it.test); },
      [](const Try&) { return std::string("try"); },
      [](const Synchronized& it) { return "synchronized " + show(it.lock); });
}

void list_block(const Block& block, int indent, std::string& out) {
  for (const Statement& statement : block) {
    const auto add = [&](const std::string& text) {
      out += fmt::format("{:3}{:{}}{}\n", statement.line, "", indent, text);
    };
    add(show(statement));
    list_block(statement.body, indent + 2, out);
    if (const auto* attempt = std::get_if<Try>(&statement.action)) {
      add("catch " + simple_name(name_of(attempt->caught)) + (attempt->rethrows ? ", then rethrow" : ""));
    } else if (!statement.otherwise.empty()) {
      add("else");
    }
    list_block(statement.otherwise, indent + 2, out);
  }
}

std::string head_of(const logic::Rule& rule) {
  std::string head;
  for (std::size_t i = 0; i < rule.head_size; ++i) {
    const auto& [name, type] = rule.variables[logic::RuleVariableId(i)];
    head += (i > 0 ? ", " : "") + name + (type.empty() ? "" : ": " + simple_name(type.front()));
  }
  return fmt::format("rule {}({})", rule.name, head);
}

std::string show(const logic::Rule& rule) {
  return fmt::format("{}: {}{}{} => {};\n", head_of(rule), logic::to_text(rule.target, rule),
                     rule.thrown_type ? " throws " + simple_name(*rule.thrown_type) : "", rule.waits ? " returns" : "",
                     logic::to_text(rule.formula, rule));
}

std::string show(const Trait& trait, const logic::Trait& lowered) {
  static constexpr std::array kVerbs{"may run", "must run",    "defers", "is deferred",
                                     "runs on", "binds x0 to", "counts"};
  static constexpr std::array kThreads{"main", "any", "caller", "x1"};
  const logic::Rule& rule = lowered.rule;
  std::string rest;
  if (!lowered.callbacks.empty()) rest = " " + logic::to_text(lowered.callbacks.front(), rule);
  if (trait.kind == Trait::Kind::RunsOn || trait.kind == Trait::Kind::Binds)
    rest = std::string(" ") + kThreads.at(index_of(trait.thread));
  if (trait.source) rest = " if " + logic::to_text(rule.formula, rule);
  return fmt::format("{}: {} {}{};\n", head_of(rule), logic::to_text(lowered.messages.front(), rule),
                     kVerbs.at(index_of(trait.kind)), rest);
}

}  // namespace

std::string listing(const Sample& sample) {
  std::string out = sample.initial_mode != 0 ? fmt::format("Store.mode starts as {}\n", sample.initial_mode) : "";
  for (const Type owner : kAppClasses) {
    for (std::size_t i = 0; i < kMethods.size(); ++i) {
      const Block& body = sample.body(owner, static_cast<Method>(i));
      if (body.empty()) continue;
      const Type parameter = kMethods.at(i).parameter;
      out += fmt::format("{}{}.{}({})\n", sample.is_synchronized(static_cast<Method>(i)) ? "synchronized " : "",
                         show(owner), kMethods.at(i).name, parameter == Type::Void ? "" : show(local_for(parameter)));
      list_block(body, 2, out);
    }
  }
  const logic::Specification rules = lower_rules(sample);
  for (const logic::Rule& rule : rules) out += show(rule);
  for (std::size_t i = 0; i < sample.traits.size(); ++i) out += show(sample.traits[i], rules.traits[i]);
  return out;
}

}  // namespace hindsight::oracle
