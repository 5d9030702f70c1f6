#include "engine/replay/world.h"

#include <algorithm>

namespace hindsight::engine {
namespace {

/// Longer computations on undecided values count as opaque.
constexpr int kMaxExpressionHeight = 8;
constexpr std::size_t kMaxGuesses = 2000;

}  // namespace

Value World::allocate(SiteId site) {
  objects_.push_back({.site = site});
  return {Value::Kind::Object, static_cast<std::int64_t>(objects_.size() - 1)};
}

Value World::foreign(TypeId type) {
  const Value made = allocate({});
  object(made) = {.types = {type}, .held = true};
  return made;
}

bool World::hold(const Value& handed) {
  HeapObject& found = object(handed);
  if (found.held) return false;
  found.held = true;
  found.held_since = ++hand_overs_;
  return true;
}

Value World::add(Undecided undecided) {
  undecided.supplied_after = hand_overs_;
  add_type(undecided.types, undecided.domain.foreign);
  undecided_.push_back(std::move(undecided));
  return {Value::Kind::Undecided, static_cast<std::int64_t>(undecided_.size() - 1)};
}

Value World::undecided(const Domain& domain, const std::vector<std::int64_t>& excluded, Blame blame) {
  Undecided open{.domain = domain, .blame = blame};
  for (const std::int64_t number : excluded) open.excluded.push_back(Value::integer(number));
  return add(std::move(open));
}

Value World::opaque() { return add({.domain = logic::every_value(universe_.types), .opaque = true}); }

Value World::compute(Operator op, const Value& left, const Value& right) {
  const Value a = resolve(left);
  const Value b = resolve(right);
  if (a.kind == Value::Kind::Integer && b.kind == Value::Kind::Integer) {
    return {Value::Kind::Integer, evaluate(op, a.number, b.number).value_or(0), {}, a.guessed || b.guessed};
  }
  const auto height = [&](const Value& value) {
    return value.kind == Value::Kind::Undecided ? undecided_[value.number].height : 0;
  };
  if (is_opaque(a) || is_opaque(b) || std::max(height(a), height(b)) == kMaxExpressionHeight) return opaque();
  return add({.domain = logic::kInts, .op = op, .left = a, .right = b, .height = std::max(height(a), height(b)) + 1});
}

Value World::resolve(Value value) const {
  while (value.kind == Value::Kind::Undecided && undecided_[value.number].decision) {
    const Undecided& open = undecided_[value.number];
    value = {open.decision->kind, open.decision->number,
             value.blame.kind != Blame::Kind::None ? value.blame : open.blame, value.guessed || open.decision->guessed};
  }
  if (!is_computed(value)) return value;
  const std::optional<std::int64_t> number = evaluate_with(value, {});
  return number ? Value{Value::Kind::Integer, *number, {}, true} : value;
}

bool World::is_opaque(const Value& value) const {
  return value.kind == Value::Kind::Undecided && undecided_[value.number].opaque;
}
bool World::is_computed(const Value& value) const {
  return value.kind == Value::Kind::Undecided && undecided_[value.number].op;
}

std::vector<Value> World::held_in(const Domain& domain) const {
  std::vector<Value> found;
  for (auto index = static_cast<std::int64_t>(objects_.size()); index-- > 0;) {
    const Value candidate{Value::Kind::Object, index};
    if (object(candidate).held && admits(domain, candidate)) found.push_back(candidate);
  }
  return found;
}

bool World::admits(const Domain& domain, const Value& decided) const {
  const auto overlaps = [&](TypeId type) { return universe_.types.may_overlap(type, domain.foreign); };
  switch (decided.kind) {
    case Value::Kind::Integer: return domain.low <= decided.number && decided.number <= domain.high;
    case Value::Kind::Text: return domain.foreign && overlaps(universe_.types.text_type());
    case Value::Kind::Undecided: return logic::overlap(domain, options(decided), universe_.types);
    case Value::Kind::Object: break;
  }
  const HeapObject& found = object(decided);
  return found.site ? domain.sites != nullptr && domain.sites->contains(found.site.index)
                    : domain.foreign && std::ranges::all_of(found.types, overlaps);
}

bool World::is_instance(const Value& value, TypeId type) const {
  const HeapObject& found = object(value);
  if (found.site) return universe_.types.sites_possibly_of(type).contains(found.site.index);
  return std::ranges::any_of(found.types, [&](TypeId has) { return universe_.types.is_subtype(has, type); });
}

bool World::allows(const Undecided& open, const Value& decided) const {
  return admits(open.domain, decided) &&
         (decided.kind != Value::Kind::Object ||
          (object(decided).held && object(decided).held_since <= open.supplied_after)) &&
         std::ranges::none_of(open.excluded, [&](const Value& other) { return other.same(decided); });
}

std::optional<std::int64_t> World::some_integer(const Undecided& open) const {
  if (!open.domain.has_integers()) return std::nullopt;
  const std::int64_t start = std::clamp<std::int64_t>(0, open.domain.low, open.domain.high);
  for (std::int64_t distance = 0; distance <= std::ssize(open.excluded); ++distance) {
    if (start <= logic::kIntegers.high - distance && allows(open, Value::integer(start + distance)))
      return start + distance;
    if (start >= logic::kIntegers.low + distance && allows(open, Value::integer(start - distance)))
      return start - distance;
  }
  return std::nullopt;
}

Value World::preview(const Value& value) const {
  const Value known = resolve(value);
  if (known.kind != Value::Kind::Undecided) return known;
  const Undecided& open = undecided_[known.number];
  if (open.op)
    return Value::integer(evaluate(*open.op, preview(open.left).number, preview(open.right).number).value_or(0));
  if (open.domain.foreign) return known;
  for (std::int64_t index = std::ssize(objects_); open.domain.sites != nullptr && index-- > 0;) {
    const Value candidate{Value::Kind::Object, index};
    if (object(candidate).site && object(candidate).held && allows(open, candidate)) return candidate;
  }
  return Value::integer(some_integer(open).value_or(0));
}

Value World::decide(const Value& value) {
  const Value known = resolve(value);
  if (known.kind != Value::Kind::Undecided) return known;
  Undecided& open = undecided_[known.number];
  if (open.opaque) give_up_exactness();
  if (open.op) return compute(*open.op, decide(open.left), decide(open.right));
  const Value choice = open.domain.foreign ? foreign(open.domain.foreign) : preview(known);
  if (open.domain.foreign) object(choice).types = open.types;
  open.decision = choice;
  open.decision->guessed = choice.kind == Value::Kind::Integer && open.domain.low != open.domain.high;
  return resolve(known);
}

void World::take_for(const Value& value, TypeId type) {
  const Value known = resolve(value);
  if (!type) return;
  if (known.kind == Value::Kind::Undecided) narrow(known, logic::or_null(logic::objects_of(type, universe_.types)));
  if (known.kind == Value::Kind::Object && !object(known).site) add_type(object(known).types, type);
}

void World::add_type(std::vector<TypeId>& types, TypeId type) const {
  if (!type || std::ranges::any_of(types, [&](TypeId has) { return universe_.types.is_subtype(has, type); })) return;
  std::erase_if(types, [&](TypeId has) { return universe_.types.is_subtype(type, has); });
  types.push_back(type);
}

bool World::narrow(const Value& undecided, const Domain& domain) {
  Undecided narrowed = undecided_[undecided.number];
  narrowed.domain = logic::meet(narrowed.domain, domain, universe_);
  if (!narrowed.domain.has_objects() && !some_integer(narrowed)) return false;
  add_type(narrowed.types, domain.foreign);
  undecided_[undecided.number] = std::move(narrowed);
  return true;
}

bool World::assume(Comparison comparison, const Value& left, const Value& right) {
  const Value a = resolve(left);
  const Value b = resolve(right);
  const bool a_open = a.kind == Value::Kind::Undecided;
  const bool b_open = b.kind == Value::Kind::Undecided;
  if (a.same(b)) return holds(comparison, 0, 0);
  if (!a_open && !b_open)
    return a.kind == b.kind ? holds(comparison, a.number, b.number) : comparison == Comparison::NotEqual;
  if (is_opaque(a) || is_opaque(b)) {
    give_up_exactness();
    return true;
  }
  if (is_computed(a) || is_computed(b)) return guess_operands(comparison, a, b);
  if (a_open && b_open) return assume_between(comparison, a, b);
  return a_open ? assume_against(comparison, undecided_[a.number], b)
                : assume_against(mirrored(comparison), undecided_[b.number], a);
}

bool World::assume_against(Comparison comparison, Undecided& open, const Value& decided) {
  if (comparison == Comparison::Equal) {
    if (!allows(open, decided)) return false;
    open.decision = Value{decided.kind, decided.number};
    for (const TypeId type : open.types) take_for(decided, type);
    return true;
  }
  Undecided narrowed = open;
  if (comparison == Comparison::NotEqual) {
    narrowed.excluded.push_back(decided);
  } else {
    narrowed.domain = logic::meet(open.domain, logic::integers_where(comparison, decided.number), universe_);
  }
  const auto is_allowed = [&](const Value& candidate) { return allows(narrowed, candidate); };
  if (!narrowed.domain.foreign && !some_integer(narrowed) && std::ranges::none_of(held_in(narrowed.domain), is_allowed))
    return false;
  open = std::move(narrowed);
  return true;
}

bool World::assume_between(Comparison comparison, const Value& left, const Value& right) {
  if (!options(left).has_objects() && !options(right).has_objects()) return guess_operands(comparison, left, right);
  if (comparison != Comparison::Equal) return assume_against(comparison, undecided_[left.number], decide(right));
  const Undecided& first = undecided_[left.number];
  if (!narrow(right, first.domain)) return false;
  Undecided& second = undecided_[right.number];
  for (const TypeId type : first.types) add_type(second.types, type);
  std::ranges::copy(first.excluded, std::back_inserter(second.excluded));
  second.supplied_after = std::min(first.supplied_after, second.supplied_after);
  undecided_[left.number].decision = Value{right.kind, right.number};
  return true;
}

void World::collect_operands(const Value& value, Guesses& operands, std::vector<std::int64_t>& constants) const {
  const Value known = resolve(value);
  if (is_computed(known)) {
    collect_operands(undecided_[known.number].left, operands, constants);
    collect_operands(undecided_[known.number].right, operands, constants);
  } else if (known.kind == Value::Kind::Undecided) {
    operands[known.number] = 0;
  } else {
    constants.push_back(static_cast<std::int32_t>(known.number));
  }
}

std::optional<std::int64_t> World::evaluate_with(const Value& value, const Guesses& guesses) const {
  if (value.kind != Value::Kind::Undecided) return value.number;
  const Undecided& open = undecided_[value.number];
  if (open.decision) return evaluate_with(*open.decision, guesses);
  if (!open.op) return guesses.contains(value.number) ? std::optional(guesses.at(value.number)) : std::nullopt;
  const auto left = evaluate_with(open.left, guesses);
  const auto right = left ? evaluate_with(open.right, guesses) : std::nullopt;
  return right ? evaluate(*open.op, *left, *right) : std::nullopt;
}

/// Tries numbers near those that the comparison mentions. A failure shows nothing: see `is_doubtful`.
bool World::guess_operands(Comparison comparison, const Value& left, const Value& right) {
  Guesses guesses;
  std::vector<std::int64_t> constants{0, 1};
  collect_operands(left, guesses, constants);
  collect_operands(right, guesses, constants);
  std::vector<std::int64_t> candidates;
  for (const auto& [operand, guess] : guesses) candidates.push_back(some_integer(undecided_[operand]).value_or(0));
  for (const std::int64_t a : constants) {
    for (const std::int64_t b : constants) candidates.insert(candidates.end(), {a + b, a - b, a * b, a + b + 1});
  }
  std::ranges::sort(candidates, {},
                    [](std::int64_t number) { return std::pair(number < 0 ? -(number + 1) : number, number); });
  candidates.erase(std::ranges::unique(candidates).begin(), candidates.end());

  for (std::size_t attempt = 0; attempt < kMaxGuesses; ++attempt) {
    std::size_t digits = attempt;
    bool allowed = true;
    for (auto& [operand, guess] : guesses) {
      guess = candidates[digits % candidates.size()];
      digits /= candidates.size();
      allowed = allowed && allows(undecided_[operand], Value::integer(guess));
    }
    if (digits > 0) break;
    const auto a = evaluate_with(left, guesses);
    const auto b = evaluate_with(right, guesses);
    if (!allowed || !a || !b || !holds(comparison, *a, *b)) continue;
    for (const auto& [operand, guess] : guesses)
      undecided_[operand].decision = Value{Value::Kind::Integer, guess, {}, true};
    return true;
  }
  return false;
}

}  // namespace hindsight::engine
