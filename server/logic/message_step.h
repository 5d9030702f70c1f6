#pragma once

// Going backwards over one message: the paper's quotienting and instantiation, on cubes.

#include <functional>
#include <span>
#include <vector>

#include "logic/draft.h"
#include "logic/implication.h"

namespace hindsight::logic {

/// What is known of a message before its values are: its method, as declared.
struct MessageForm {
  NameId name;
  bool has_result = false;
  /// Without a receiver, the receiver's slot has the type of the class that the call names.
  bool has_receiver = false;
  /// The declared sort and type of each slot. `Sort::Any` if they are unknown.
  std::vector<Shape::Test> slots;

  /// The slot of the first value that the caller passes.
  std::size_t first_passed() const { return has_receiver ? kReceiverSlot : kFirstArgumentSlot; }
  friend bool operator==(const MessageForm&, const MessageForm&) = default;
};

struct SymbolicMessage {
  MessageKind kind = MessageKind::Callback;
  const MessageForm* form = nullptr;
  /// Terms of the draft, and `Term::any()` in a slot that the message lacks.
  std::vector<Term> slots;
  /// Notes that the null in a slot is a blamed one. Without it, any null may be.
  std::function<void(Draft&, std::size_t slot)> blame;
};

/// Whether a message of this form can have the shape, given the right values.
bool may_have_shape(MessageKind kind, const MessageForm& form, const Shape& shape, const Types& types);

/// The states from which the message leads into `after`, as far as the temporal atoms tell.
Drafts quotient(Draft after, const SymbolicMessage& message);

/// The states of `draft` in which the message matches the rule's target, and the rule's formula holds.
Drafts instantiate(Draft draft, const SymbolicMessage& message, const Implication& rule);

/// The states of `draft` in which the rule allows the message: it does not apply, or its formula holds.
Drafts obey(Draft draft, const SymbolicMessage& message, const Implication& rule);

/// The states from which `message` can lead into `after`: quotient its atoms, then instantiate the rules.
/// Empty if the rules forbid the message there.
Drafts before_message(Draft after, const SymbolicMessage& message, std::span<const Implication* const> rules);

}  // namespace hindsight::logic
