#include "logic/draft.h"

#include <algorithm>
#include <utility>

#include "logic/terms.h"
#include "support/sorting.h"

namespace hindsight::logic {
namespace {

std::optional<Operator> inverse(Operator op) {
  switch (op) {
    case Operator::Add: return Operator::Subtract;
    case Operator::Subtract: return Operator::Add;
    case Operator::Xor: return Operator::Xor;
    default: return std::nullopt;
  }
}

}  // namespace

Draft::Draft(Cube cube, Universe& universe) : cube_(std::move(cube)), universe_(&universe) {
  replacements_.reserve(cube_.variables.size() + 4);
  for (std::size_t i = 0; i < cube_.variables.size(); ++i) replacements_.push_back(Term::variable(i));
}

Term Draft::resolve(Term term) const {
  while (term.is_variable() && replacements_[term.value] != term) term = replacements_[term.value];
  return term;
}

Domain Draft::domain(Term term) const {
  term = resolve(term);
  return term.is_variable() ? cube_.variables[term.value] : domain_of(term, types());
}

bool Draft::may_equal(Term left, Term right) const {
  left = resolve(left);
  right = resolve(right);
  if (left == right) return true;
  if ((left.is_constant() && right.is_constant()) || !overlap(domain(left), domain(right), types())) return false;
  return std::ranges::none_of(cube_.conditions, [&](const Condition& condition) {
    return condition.comparison != Comparison::LessOrEqual &&
           std::minmax({resolve(condition.left), resolve(condition.right)}) == std::minmax({left, right});
  });
}

Term Draft::fresh(const Domain& domain) {
  const Term variable = Term::variable(cube_.variables.size());
  cube_.variables.emplace_back();
  replacements_.push_back(variable);
  possible_ = possible_ && !domain.empty();
  narrow(variable, domain);
  return variable;
}

void Draft::narrow(Term variable, const Domain& domain) {
  if (domain == cube_.variables[variable.value]) return;
  ++revision_;
  cube_.variables[variable.value] = domain;
  if (domain.empty()) contradict();
  if (!domain.has_objects() && domain.low == domain.high) replacements_[variable.value] = Term::integer(domain.low);
}

void Draft::restrict(Term term, const Domain& domain) {
  term = resolve(term);
  if (term.is_variable()) {
    narrow(term, meet(cube_.variables[term.value], domain, *universe_));
  } else if (!overlap(domain_of(term, types()), domain, types())) {
    contradict();
  }
}

void Draft::exclude_type(Term term, TypeId type) {
  term = resolve(term);
  const Domain rest = without_type(domain(term), type, *universe_);
  if (rest.empty()) contradict();
  if (term.is_variable()) narrow(term, rest);
}

void Draft::unify(Term left, Term right) {
  left = resolve(left);
  right = resolve(right);
  if (left == right) return;
  if (!may_equal(left, right)) return contradict();
  if (!left.is_variable() || (right.is_variable() && left < right)) std::swap(left, right);
  ++revision_;
  replacements_[left.value] = right;
  restrict(right, std::exchange(cube_.variables[left.value], kIntegers));
}

void Draft::require(Comparison comparison, Term left, Term right) {
  if (comparison == Comparison::Equal) return unify(left, right);
  if (comparison == Comparison::Greater || comparison == Comparison::GreaterOrEqual) {
    return require(mirrored(comparison), right, left);
  }
  if (comparison == Comparison::NotEqual && !may_equal(left, right)) return;
  const Condition condition{comparison, resolve(left), resolve(right)};
  if (absorb(condition)) return;
  ++revision_;
  cube_.conditions.push_back(condition);
}

std::optional<Content> Draft::take(std::uint32_t place) {
  const auto found = std::ranges::find(cube_.bindings, place, &Binding::place);
  if (found == cube_.bindings.end()) return std::nullopt;
  const Content content = found->content;
  cube_.bindings.erase(found);
  return content;
}

void Draft::bind(std::uint32_t place, Content content) {
  if (const auto known = take(place)) {
    unify(known->term, content.term);
    content.blamed = content.blamed || known->blamed;
  }
  cube_.bindings.push_back({place, content});
}

bool Draft::simplify() {
  for (unsigned before = revision_ - 1; possible_ && before != revision_;) {
    before = revision_;
    for_each_term(cube_, [&](Term& term) { term = resolve(term); });
    merge_cells();
    std::erase_if(cube_.equations, [&](const Equation& equation) { return absorb(equation); });
    std::erase_if(cube_.conditions, [&](const Condition& condition) { return absorb(condition); });
    for (auto atom = cube_.atoms.begin(); atom != cube_.atoms.end();) {
      atom = absorb(*atom) ? cube_.atoms.erase(atom) : atom + 1;
    }
  }
  for (Condition& condition : cube_.conditions) {
    if (condition.comparison == Comparison::NotEqual && condition.right < condition.left) {
      std::swap(condition.left, condition.right);
    }
  }
  std::ranges::sort(cube_.bindings);
  sort_and_deduplicate(cube_.conditions);
  sort_and_deduplicate(cube_.equations);
  return possible_;
}

void Draft::merge_cells() {
  sort_and_deduplicate(cube_.cells);
  for (std::size_t i = cube_.cells.size(); i-- > 0;) {
    const Cell cell = cube_.cells[i];
    if (cell.base.is_integer()) contradict();
    if (i == 0 || !cell.is_exclusive()) continue;
    Cell& other = cube_.cells[i - 1];
    if (other.field != cell.field || other.base != cell.base) continue;
    unify(other.content.term, cell.content.term);
    other.content.blamed = other.content.blamed || cell.content.blamed;
    other.assigned = other.assigned || cell.assigned;
    cube_.cells.erase(cube_.cells.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

bool Draft::absorb(const Condition& condition) {
  Term left = resolve(condition.left);
  Term right = resolve(condition.right);
  if (left == right) {
    if (condition.comparison != Comparison::LessOrEqual) contradict();
    return true;
  }
  if (condition.comparison != Comparison::NotEqual) {
    // Two variables would narrow each other one step at a time, so only a constant narrows. Z3 decides the rest.
    if (right.is_integer()) restrict(left, integers_where(condition.comparison, right.value));
    if (left.is_integer()) restrict(right, integers_where(mirrored(condition.comparison), left.value));
    if (!holds(condition.comparison, domain(left).low, domain(right).high)) contradict();
    return !possible_ || holds(condition.comparison, domain(left).high, domain(right).low);
  }
  if (!left.is_variable()) std::swap(left, right);
  if (!left.is_variable() || !overlap(domain(left), domain(right), types())) return true;
  Domain rest = domain(left);
  if (!right.is_integer() || (right.value != rest.low && right.value != rest.high)) return false;
  if (rest.low == rest.high) {
    rest.low = Domain{}.low;
    rest.high = Domain{}.high;
  } else if (right.value == rest.low) {
    ++rest.low;
  } else {
    --rest.high;
  }
  narrow(left, rest);
  return true;
}

bool Draft::absorb(const Equation& equation) {
  const Term result = resolve(equation.result);
  Term left = resolve(equation.left);
  Term right = resolve(equation.right);
  if (left.is_integer() && right.is_integer()) {
    const auto value = evaluate(equation.op, left.value, right.value);
    value ? unify(result, Term::integer(*value)) : contradict();
    return true;
  }
  if (left.is_integer() && (equation.op == Operator::Add || equation.op == Operator::Xor)) std::swap(left, right);
  const std::optional<Operator> undo = inverse(equation.op);
  if (!undo || !result.is_integer() || !right.is_integer()) return false;
  unify(left, Term::integer(*evaluate(*undo, result.value, right.value)));
  return true;
}

bool Draft::absorb(Atom& atom) {
  const auto has_no_receiver = [&](const Pattern& pattern) {
    return pattern && resolve(pattern.slots[kReceiverSlot]).is_integer();
  };
  if (has_no_receiver(atom.seen)) contradict();
  if (has_no_receiver(atom.unseen)) atom.unseen = {};
  bool excused = !atom.seen && !atom.unseen;
  std::erase_if(atom.unless, [&](const Condition& condition) {
    if (condition.left.kind == Term::Kind::Slot || condition.right.kind == Term::Kind::Slot) return false;
    const bool same = resolve(condition.left) == resolve(condition.right);
    if (!same && may_equal(condition.left, condition.right)) return false;
    excused = excused || same == (condition.comparison == Comparison::Equal);
    return true;
  });
  return excused;
}

void offer(Drafts& drafts, Draft draft) {
  if (draft.possible()) drafts.push_back(std::move(draft));
}

}  // namespace hindsight::logic
