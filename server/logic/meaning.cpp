#include "logic/meaning.h"

#include <algorithm>

#include "logic/traversal.h"
#include "support/hash.h"
#include "support/overloaded.h"

namespace hindsight::logic {
namespace {

/// Hashes a rule in prefix order, with each list's length, and numbers its variables as they first occur.
class MeaningHasher {
 public:
  explicit MeaningHasher(const Rule& rule) : rule_(rule) {
    number((rule.waits ? 2 : 0) + (rule.unless_escaped ? 1 : 0));
    word(rule.thrown_type.value_or(""));
    add(rule.target);
    for_each_node(rule.formula, [&](const auto& node) { add(node); });
    for (const MessagePattern& pattern : rule.ignored) add(pattern);
  }

  explicit MeaningHasher(const Trait& trait) : rule_(trait.rule) {
    node("trait", static_cast<std::size_t>(trait.kind), trait.messages.size(), trait.callbacks.size());
    for (const MessagePattern& pattern : trait.messages) add(pattern);
    for (const MessagePattern& pattern : trait.callbacks) add(pattern);
    for_each_node(rule_.formula, [&](const auto& node) { add(node); });
    if (trait.kind == Trait::Kind::Binds) add(trait.subject);
    if (trait.kind == Trait::Kind::Is) number(static_cast<std::uint64_t>(trait.convention));
    if (trait.kind == Trait::Kind::Usually) number(MeaningHasher(rule_).hash());
    // Their words go into reports.
    if (trait.kind == Trait::Kind::Usually || trait.kind == Trait::Kind::Advises) word(rule_.documentation);
    if (trait.kind == Trait::Kind::Advises) number(static_cast<std::uint64_t>(trait.advice));
    match(
        trait.thread, [&](ThreadName thread) { node("on", static_cast<std::size_t>(thread)); },
        [&](RuleVariableId variable) { node("to", variable); });
  }

  std::uint64_t hash() const { return hash_; }

 private:
  void number(std::uint64_t value) { hash_ = mix(hash_, value); }
  void word(std::string_view text) { hash_ = mix(hash_, text); }

  template <class... Parts>
  void node(std::string_view tag, const Parts&... parts) {
    word(tag);
    (add(parts), ...);
  }

  void add(std::size_t count) { number(count); }
  void add(const AllOf& all) { node("and", all.parts.size()); }
  void add(const AnyOf& any) { node("or", any.parts.size()); }
  void add(const Once& once) { node("once", once.message); }
  void add(const Never& never) { node("never", never.message); }
  void add(const NotSince& since) { node("not since", since.unseen, since.seen); }
  void add(const Equality& equality) { node(equality.equal ? "==" : "!=", equality.left, equality.right); }

  void add(const Quantified& quantified) {
    node(quantified.universal ? "forall" : "exists", quantified.variables.size());
    for (const RuleVariableId variable : quantified.variables) add(variable);
  }

  void add(const MessagePattern& pattern) {
    node(pattern.method, pattern.receiver_type, pattern.arguments.size());
    number(static_cast<std::uint64_t>(pattern.kind));
    number((pattern.more_arguments ? 2 : 0) + (pattern.result ? 1 : 0));
    for_each_slot(pattern, [&](const Argument& slot) { add(slot); });
  }

  void add(TypeNames types) {
    std::ranges::sort(types);
    number(types.size());
    for (const std::string& type : types) word(type);
  }

  void add(RuleVariableId variable) {
    const auto known = std::ranges::find(seen_, variable);
    number(known - seen_.begin());
    if (known != seen_.end()) return;
    seen_.push_back(variable);
    add(rule_.variables[variable].type);
  }

  void add(const Argument& argument) {
    number(argument.index());
    match(
        argument, [](Wildcard) {}, [](Null) {}, [&](RuleVariableId variable) { add(variable); },
        [&](bool value) { number(value ? 1 : 0); }, [&](std::int64_t value) { number(value); },
        [&](const std::string& text) { word(text); });
  }

  const Rule& rule_;
  std::vector<RuleVariableId> seen_;
  std::uint64_t hash_ = 0;
};

}  // namespace

std::uint64_t hash_meaning(const Rule& rule) { return MeaningHasher(rule).hash(); }

std::uint64_t hash_meaning(const Trait& trait) { return MeaningHasher(trait).hash(); }

std::uint64_t hash_meaning(const Conventions& conventions) {
  std::uint64_t sum = 0;
  for (const Trait& trait : conventions) sum += hash_meaning(trait);
  return sum;
}

}  // namespace hindsight::logic
