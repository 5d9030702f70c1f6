#include "logic/message_step.h"

#include <algorithm>

#include "logic/terms.h"

namespace hindsight::logic {
namespace {

bool may_match(const SymbolicMessage& message, const Pattern& pattern, const Types& types) {
  return pattern && may_have_shape(message.kind, *message.form, *pattern.shape, types);
}

Term in_message(Term term, const SymbolicMessage& message) {
  return term.kind == Term::Kind::Slot ? message.slots[term.value] : term;
}

/// The type that the value in a slot has to be tested for; none if the declaration settles it.
TypeId open_type_test(const SymbolicMessage& message, const Shape& shape, std::size_t slot, const Types& types) {
  const TypeId wanted = shape.tests[slot].type;
  const TypeId declared = message.form->slots[slot].type;
  return !wanted || message.slots[slot].is_any() || (declared && types.is_subtype(declared, wanted)) ? TypeId()
                                                                                                     : wanted;
}

void assume_match(Draft& draft, const SymbolicMessage& message, const Pattern& pattern) {
  for (std::size_t slot = 0; slot < pattern.slots.size(); ++slot) {
    if (const TypeId type = open_type_test(message, *pattern.shape, slot, draft.types())) {
      draft.restrict(message.slots[slot], or_null(objects_of(type, draft.types())));
    }
    if (!pattern.slots[slot].is_any()) draft.unify(pattern.slots[slot], message.slots[slot]);
    if (pattern.shape->tests[slot].blamed && message.blame) message.blame(draft, slot);
  }
}

/// Collects the cases of a disjunction. A case that asks nothing new of the draft stands for all of them.
class Alternatives {
 public:
  explicit Alternatives(const Draft& base) : base_(base) {}

  template <class Constrain>
  void add(const Constrain& constrain) {
    if (certain_) return;
    Draft draft = base_;
    constrain(draft);
    certain_ = draft.possible() && draft.revision() == base_.revision();
    if (certain_) cases_.clear();
    offer(cases_, std::move(draft));
  }

  bool certain() const { return certain_; }
  void move_into(Drafts& drafts) { std::ranges::move(cases_, std::back_inserter(drafts)); }

 private:
  const Draft& base_;
  Drafts cases_;
  bool certain_ = false;
};

/// The ways in which the message is not one that the atom forbids.
void add_mismatches(Alternatives& ways, const SymbolicMessage& message, const Atom& atom, const Types& types) {
  const Pattern& pattern = atom.unseen;
  for (std::size_t slot = 0; slot < pattern.slots.size(); ++slot) {
    const Term value = message.slots[slot];
    if (!pattern.slots[slot].is_any()) {
      ways.add([&](Draft& draft) { draft.require(Comparison::NotEqual, pattern.slots[slot], value); });
    }
    if (const TypeId type = open_type_test(message, *pattern.shape, slot, types)) {
      ways.add([&](Draft& draft) {
        draft.exclude_type(value, type);
        // Null belongs to every type.
        if (slot != kReceiverSlot) draft.require(Comparison::NotEqual, value, Term::null());
        if (!draft.domain(value).has_objects()) draft.contradict();
      });
    }
  }
  for (const Condition& condition : atom.unless) {
    ways.add([&](Draft& draft) {
      draft.require(condition.comparison, in_message(condition.left, message), in_message(condition.right, message));
    });
  }
}

/// Either the message is the one that the atoms waiting for `seen` look back to, or they go on waiting.
void split_on_seen(Draft draft, const SymbolicMessage& message, const Pattern& seen, Drafts& cases) {
  Draft matched = draft;
  assume_match(matched, message, seen);
  const bool certain = matched.possible() && matched.revision() == draft.revision() && !asks_for_blame(*seen.shape);
  std::erase_if(matched.cube().atoms, [&](const Atom& atom) { return atom.seen == seen; });
  offer(cases, std::move(matched));
  if (!certain) offer(cases, std::move(draft));
}

void add_disjunct(Draft& draft, const SymbolicMessage& message, const Implication& rule,
                  const Implication::Disjunct& disjunct) {
  std::vector<Term> images(rule.variables.size());
  const auto substitute = [&](Term& term) {
    if (!term.is_variable()) return;
    const Implication::Variable& variable = rule.variables[term.value];
    Term& image = images[term.value];
    if (image.is_any()) image = variable.slot ? message.slots[*variable.slot] : draft.fresh(variable.domain);
    term = image;
  };
  for (Atom atom : disjunct.atoms) {
    for_each_term_of_atom(atom, substitute);
    if (atom.seen && !atom.seen.slots[kReceiverSlot].is_any()) {
      draft.restrict(atom.seen.slots[kReceiverSlot], objects_of(draft.types().object_type(), draft.types()));
    }
    draft.cube().atoms.push_back(std::move(atom));
  }
  for (Condition condition : disjunct.conditions) {
    substitute(condition.left);
    substitute(condition.right);
    draft.require(condition.comparison, condition.left, condition.right);
  }
}

void split_on_rule(Draft draft, const SymbolicMessage& message, const Implication& rule, Drafts& cases) {
  Alternatives inapplicable(draft);
  add_mismatches(inapplicable, message, rule.target, draft.types());
  if (!rule.exempt.empty()) {
    inapplicable.add([&](Draft& exempt) { exempt.restrict(message.slots[kReceiverSlot], rule.exempt); });
  }
  inapplicable.move_into(cases);
  if (!inapplicable.certain())
    std::ranges::move(instantiate(std::move(draft), message, rule), std::back_inserter(cases));
}

}  // namespace

bool may_have_shape(MessageKind kind, const MessageForm& form, const Shape& shape, const Types& types) {
  if (shape.name != form.name || shape.kind != kind) return false;
  if (shape.more_arguments ? form.slots.size() < shape.tests.size() : form.slots.size() != shape.tests.size())
    return false;
  if (shape.needs_result && (!form.has_result || kind == MessageKind::Callback)) return false;
  if (shape.needs_receiver && !form.has_receiver) return false;
  for (std::size_t slot = 0; slot < shape.tests.size(); ++slot) {
    const Shape::Test& wanted = shape.tests[slot];
    const Shape::Test& declared = form.slots[slot];
    if (wanted.sort != Sort::Any && declared.sort != Sort::Any && wanted.sort != declared.sort) return false;
    if (!wanted.type || !declared.type || slot != kReceiverSlot) continue;
    if (form.has_receiver ? !types.may_overlap(declared.type, wanted.type)
                          : !types.is_subtype(declared.type, wanted.type)) {
      return false;
    }
  }
  return true;
}

Drafts quotient(Draft after, const SymbolicMessage& message) {
  const Types& types = after.types();
  std::vector<Pattern> awaited;
  for (const Atom& atom : after.cube().atoms) {
    if (may_match(message, atom.seen, types) && std::ranges::find(awaited, atom.seen) == awaited.end()) {
      awaited.push_back(atom.seen);
    }
  }
  Drafts drafts;
  offer(drafts, std::move(after));
  for (const Pattern& seen : awaited) {
    split_each(drafts, [&](Draft draft, Drafts& cases) { split_on_seen(std::move(draft), message, seen, cases); });
  }
  split_each(drafts, [&](Draft waiting, Drafts& all_cases) {
    std::vector<Atom> forbidding;
    std::ranges::copy_if(waiting.cube().atoms, std::back_inserter(forbidding),
                         [&](const Atom& atom) { return may_match(message, atom.unseen, types); });
    Drafts allowed;
    offer(allowed, std::move(waiting));
    for (const Atom& atom : forbidding) {
      split_each(allowed, [&](const Draft& draft, Drafts& cases) {
        Alternatives ways(draft);
        add_mismatches(ways, message, atom, types);
        ways.move_into(cases);
      });
    }
    std::ranges::move(allowed, std::back_inserter(all_cases));
  });
  return drafts;
}

Drafts instantiate(Draft draft, const SymbolicMessage& message, const Implication& rule) {
  assume_match(draft, message, rule.target.unseen);
  for (const Condition& condition : rule.target.unless) {
    draft.require(negated(condition.comparison), in_message(condition.left, message),
                  in_message(condition.right, message));
  }
  Drafts cases;
  if (!draft.possible()) return cases;
  for (const Implication::Disjunct& disjunct : rule.disjuncts) {
    Draft holding = draft;
    add_disjunct(holding, message, rule, disjunct);
    offer(cases, std::move(holding));
  }
  return cases;
}

Drafts obey(Draft draft, const SymbolicMessage& message, const Implication& rule) {
  Drafts cases;
  split_on_rule(std::move(draft), message, rule, cases);
  return cases;
}

Drafts before_message(Draft after, const SymbolicMessage& message, std::span<const Implication* const> rules) {
  const Types& types = after.types();
  Drafts drafts = quotient(std::move(after), message);
  for (const Implication* rule : rules) {
    if (!may_match(message, rule->target.unseen, types)) continue;
    split_each(drafts, [&](Draft draft, Drafts& cases) { split_on_rule(std::move(draft), message, *rule, cases); });
  }
  return drafts;
}

}  // namespace hindsight::logic
