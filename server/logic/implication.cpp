#include "logic/implication.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "logic/domain.h"
#include "logic/sorts.h"
#include "logic/traversal.h"
#include "support/overloaded.h"

namespace hindsight::logic {
namespace {

using Disjuncts = std::vector<Implication::Disjunct>;
using VariableSet = std::set<RuleVariableId>;
/// A disjunction of `never`s and comparisons, under a `forall`.
using Clause = std::vector<const Formula*>;

template <class Element>
void append(std::vector<Element>& to, const std::vector<Element>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

Disjuncts conjoin(Disjuncts left, const Disjuncts& right) {
  Disjuncts product;
  for (Implication::Disjunct& first : left) {
    for (const Implication::Disjunct& second : right) {
      product.push_back(&second == &right.back() ? std::exchange(first, {}) : first);
      append(product.back().atoms, second.atoms);
      append(product.back().conditions, second.conditions);
    }
  }
  return product;
}

class RuleCompiler {
 public:
  RuleCompiler(const Rule& rule, Lexicon& lexicon, Shapes& shapes) : rule_(rule), lexicon_(lexicon), shapes_(shapes) {}

  /// A `never` in which the `open` variables range over all values of their types, and where each first occurs.
  struct Opened {
    Atom atom;
    std::map<RuleVariableId, std::size_t> slots;
  };

  Opened open(const MessagePattern& message, const VariableSet& open) {
    Opened result;
    Shape shape{.kind = message.kind,
                .name = lexicon_.method_named(message.method),
                .needs_result = message.result.has_value(),
                .needs_receiver = !std::holds_alternative<Wildcard>(message.receiver),
                .more_arguments = message.more_arguments};
    for (const Argument& argument : slots_of(message)) {
      const std::size_t slot = shape.tests.size();
      shape.tests.push_back({sort_of_argument(argument)});
      const auto* variable = std::get_if<RuleVariableId>(&argument);
      const bool is_open = variable != nullptr && open.contains(*variable);
      result.atom.unseen.slots.push_back(is_open ? Term::any() : term(argument));
      if (!is_open) continue;
      if (shape.tests.back().sort == Sort::Reference) shape.tests.back().type = type_of(*variable);
      if (const auto [first, is_new] = result.slots.try_emplace(*variable, slot); !is_new) {
        result.atom.unless.push_back({Comparison::NotEqual, Term::slot(first->second), Term::slot(slot)});
      }
    }
    shape.tests[kReceiverSlot].sort = Sort::Any;
    if (!message.receiver_type.empty()) shape.tests[kReceiverSlot].type = lexicon_.type_named(message.receiver_type);
    result.atom.unseen.shape = shapes_.intern(std::move(shape));
    return result;
  }

  Domain domain(RuleVariableId variable) {
    switch (sort_of(rule_.variables[variable].type)) {
      case Sort::Any: return every_value(lexicon_);
      case Sort::Reference: return or_null(objects_of(type_of(variable), lexicon_));
      case Sort::Boolean: return {.low = 0, .high = 1};
      case Sort::Number: return kIntegers;
    }
    return {};
  }

  Disjuncts disjuncts(const Formula& formula) {
    const auto only = [](Atom atom) { return Disjuncts{{.atoms = {std::move(atom)}}}; };
    return match(
        formula.node, [&](const Once& once) { return only({.seen = pattern(once.message)}); },
        [&](const Never& never) { return only({.unseen = pattern(never.message)}); },
        [&](const NotSince& since) { return only({.seen = pattern(since.seen), .unseen = pattern(since.unseen)}); },
        [&](const Equality& equality) { return Disjuncts{{.conditions = {condition(equality, {})}}}; },
        [&](const AllOf& all) {
          Disjuncts product(1);
          for (const Formula& part : all.parts) product = conjoin(std::move(product), disjuncts(part));
          return product;
        },
        [&](const AnyOf& any) {
          Disjuncts sum;
          for (const Formula& part : any.parts) append(sum, disjuncts(part));
          return sum;
        },
        [&](const Quantified& quantified) {
          if (!quantified.universal) return disjuncts(quantified.body.front());
          VariableSet universal;
          Disjuncts product(1);
          for (const Clause& clause : clauses(formula, universal))
            product = conjoin(std::move(product), close(clause, universal));
          return product;
        });
  }

 private:
  TypeId type_of(RuleVariableId variable) { return lexicon_.type_named(rule_.variables[variable].type); }
  Pattern pattern(const MessagePattern& message) { return open(message, {}).atom.unseen; }

  Sort sort_of_argument(const Argument& argument) const {
    return match(
        argument, [](Wildcard) { return Sort::Any; },
        [&](RuleVariableId variable) { return sort_of(rule_.variables[variable].type); },
        [](bool) { return Sort::Boolean; }, [](std::int64_t) { return Sort::Number; },
        [](const auto&) { return Sort::Reference; });
  }

  Term term(const Argument& argument) {
    return match(
        argument, [](Wildcard) { return Term::any(); },
        [](RuleVariableId variable) { return Term::variable(variable.index); }, [](Null) { return Term::null(); },
        [](bool truth) { return Term::integer(truth ? 1 : 0); },
        [](std::int64_t number) { return Term::integer(number); },
        [&](const std::string& content) { return lexicon_.text(content); });
  }

  Condition condition(const Equality& equality, const std::map<RuleVariableId, std::size_t>& slots) {
    const auto side = [&](const Argument& argument) {
      const auto* variable = std::get_if<RuleVariableId>(&argument);
      return variable != nullptr && slots.contains(*variable) ? Term::slot(slots.at(*variable)) : term(argument);
    };
    return {equality.equal ? Comparison::Equal : Comparison::NotEqual, side(equality.left), side(equality.right)};
  }

  /// The conjunctive normal form of a `forall`, whose variables are added to `universal`.
  static std::vector<Clause> clauses(const Formula& formula, VariableSet& universal) {
    std::vector<Clause> found;
    if (const auto* all = std::get_if<AllOf>(&formula.node)) {
      for (const Formula& part : all->parts) append(found, clauses(part, universal));
    } else if (const auto* any = std::get_if<AnyOf>(&formula.node)) {
      found.emplace_back();
      for (const Formula& part : any->parts) {
        const std::vector<Clause> so_far = std::exchange(found, {});
        for (const Clause& more : clauses(part, universal)) {
          for (const Clause& clause : so_far) append(found.emplace_back(clause), more);
        }
      }
    } else if (const auto* inner = std::get_if<Quantified>(&formula.node); inner != nullptr && inner->universal) {
      universal.insert(inner->variables.begin(), inner->variables.end());
      found = clauses(inner->body.front(), universal);
    } else {
      found.push_back({&formula});
    }
    return found;
  }

  /// Quantifies one clause: its `never` takes the comparisons on the universal variables as exceptions.
  Disjuncts close(const Clause& clause, const VariableSet& universal) {
    const auto universal_in = [&](const std::vector<Argument>& arguments) {
      VariableSet found;
      for (const Argument& argument : arguments) {
        const auto* variable = std::get_if<RuleVariableId>(&argument);
        if (variable != nullptr && universal.contains(*variable)) found.insert(*variable);
      }
      return found;
    };
    Disjuncts sum;
    std::optional<Opened> never;
    std::vector<const Equality*> exceptions;
    for (const Formula* literal : clause) {
      const auto* absent = std::get_if<Never>(&literal->node);
      const auto* equality = std::get_if<Equality>(&literal->node);
      if (absent != nullptr && !universal_in(slots_of(absent->message)).empty()) {
        if (never) return Disjuncts(1);
        never = open(absent->message, universal);
      } else if (equality != nullptr && !universal_in({equality->left, equality->right}).empty()) {
        exceptions.push_back(equality);
      } else {
        append(sum, disjuncts(*literal));
      }
    }
    for (const Equality* equality : exceptions) {
      const auto in_message = [&](RuleVariableId variable) { return never && never->slots.contains(variable); };
      if (!std::ranges::all_of(universal_in({equality->left, equality->right}), in_message)) return Disjuncts(1);
      never->atom.unless.push_back(condition(*equality, never->slots));
    }
    if (never) sum.push_back({.atoms = {never->atom}});
    return sum;
  }

  const Rule& rule_;
  Lexicon& lexicon_;
  Shapes& shapes_;
};

VariableSet first_variables(std::size_t count) {
  VariableSet variables;
  for (std::size_t i = 0; i < count; ++i) variables.emplace(i);
  return variables;
}

}  // namespace

std::vector<const Shape*> Shapes::all() const {
  std::vector<const Shape*> shapes;
  for (const auto& [name, namesakes] : by_name_) {
    for (const Shape& shape : namesakes) shapes.push_back(&shape);
  }
  return shapes;
}

const Shape* Shapes::intern(Shape shape) {
  const auto key = [](const Shape& s) {
    return std::tie(s.kind, s.needs_result, s.needs_receiver, s.more_arguments, s.tests);
  };
  std::deque<Shape>& namesakes = by_name_[shape.name];
  const auto found = std::ranges::find_if(namesakes, [&](const Shape& known) { return key(known) == key(shape); });
  if (found != namesakes.end()) return &*found;
  shape.number = count_++;
  return &namesakes.emplace_back(std::move(shape));
}

Implication compile(const Rule& rule, Lexicon& lexicon, Shapes& shapes) {
  RuleCompiler compiler(rule, lexicon, shapes);
  auto [target, slots] = compiler.open(rule.target, first_variables(rule.head_size));
  Implication compiled{.target = std::move(target), .disjuncts = compiler.disjuncts(rule.formula)};
  for (const RuleVariableId variable : rule.variables.ids()) {
    compiled.variables.push_back({compiler.domain(variable)});
    if (slots.contains(variable)) compiled.variables.back().slot = slots.at(variable);
  }
  return compiled;
}

Pattern widest_instance(const MessagePattern& pattern, const Rule& rule, Lexicon& lexicon, Shapes& shapes) {
  return RuleCompiler(rule, lexicon, shapes).open(pattern, first_variables(rule.variables.size())).atom.unseen;
}

std::vector<Argument> slots_of(const MessagePattern& pattern) {
  std::vector<Argument> slots{pattern.result.value_or(Wildcard{}), pattern.receiver};
  append(slots, pattern.arguments);
  return slots;
}

std::vector<const MessagePattern*> patterns_of(const Rule& rule) {
  std::vector<const MessagePattern*> found{&rule.target};
  for_each_pattern(rule.formula, [&](const MessagePattern& pattern) { found.push_back(&pattern); });
  return found;
}

}  // namespace hindsight::logic
