#pragma once

#include "model/coroutines/coroutines.h"
#include "model/model.h"

namespace hindsight::model {

MethodId add_procedure(Model& model, Procedure::Role role, const program::Class& owner, const program::Method& source,
                       Code code);

/// Decodes every app method, and adds the procedure that initialises each class. False if the deadline passes.
bool add_declared_procedures(Model& model, const LoweredCode& lowered, const Deadline& deadline);

/// Numbers the sites, fields, calls and types that the procedures use.
void link_instructions(Model& model);

/// The form of a method's messages, with `owner` as the type of its receiver.
logic::MessageForm message_form(Vocabulary& vocabulary, const program::MethodRef& method, bool has_receiver);

}  // namespace hindsight::model
