#include "spec/advice.h"

#include <algorithm>
#include <array>

#include "logic/trait.h"

namespace hindsight::spec {
namespace {

bool is_plain_callback(const logic::MessagePattern& message) {
  return message.kind == logic::MessageKind::Callback &&
         std::ranges::all_of(message.arguments, [](const logic::Argument& slot) {
           return std::holds_alternative<logic::Wildcard>(slot) || std::holds_alternative<logic::RuleVariableId>(slot);
         });
}

/// A repair may have to override it.
bool is_bare_callback(const logic::MessagePattern& message) {
  return message.kind == logic::MessageKind::Callback && !logic::has_wildcard(message.method) &&
         message.arguments.empty() && !message.more_arguments;
}

bool is_one_call(const logic::MessagePattern& message) {
  return message.kind == logic::MessageKind::Callin && !logic::has_wildcard(message.method) &&
         message.method != logic::kConstructor;
}

/// It leaves nothing open, so a repair can write it down.
bool is_complete_call(const logic::MessagePattern& message) {
  return is_one_call(message) && !message.more_arguments &&
         std::holds_alternative<logic::RuleVariableId>(message.receiver) &&
         std::ranges::none_of(message.arguments, [](const logic::Argument& slot) {
           return std::holds_alternative<logic::Wildcard>(slot) || std::holds_alternative<std::string>(slot);
         });
}

bool is_getter_call(const logic::MessagePattern& message) {
  return is_complete_call(message) && message.arguments.empty() && message.result &&
         std::holds_alternative<logic::RuleVariableId>(*message.result);
}

bool is_test_call(const logic::MessagePattern& message) {
  return is_getter_call(message) || (is_complete_call(message) && message.arguments.empty() && message.result &&
                                     std::holds_alternative<bool>(*message.result));
}

constexpr auto kAdviceWords = std::to_array<AdviceWord>({
    {logic::Advice::Ordinary, "ordinary", is_plain_callback, "cb Listener.onClick(_)",
     "is a step that the framework is known to make"},
    {logic::Advice::Completion, "completion", is_plain_callback, "cb Callback.onResponse(...)",
     "ends asynchronous work, which can take any time"},
    {logic::Advice::Early, "early", is_plain_callback, "cb Window.onResult(_)",
     "also comes to an object that was just made anew, with its fields unset"},
    {logic::Advice::Teardown, "teardown", is_bare_callback, "cb Window.onClose()",
     "ends a phase of its receiver's life, so work can be cancelled in it"},
    {logic::Advice::Guard, "guard", is_test_call, "ci true = w.isOpen()",
     "is a test that a repair may put before a line"},
    {logic::Advice::Misleading, "misleading", is_one_call, "ci Window.isHidden()",
     "is often taken for a test that protects a line"},
    {logic::Advice::Cancellation, "cancellation", is_complete_call, "ci task.cancel(true)",
     "is a call with which a repair may stop work"},
    {logic::Advice::Owner, "owner", is_getter_call, "ci owner = w.getContentOwner()",
     "gives an owner that a repair may pass in place of its receiver"},
});

}  // namespace

std::span<const AdviceWord> advice_words() { return kAdviceWords; }

const AdviceWord& word_for(logic::Advice advice) {
  return *std::ranges::find(kAdviceWords, advice, &AdviceWord::advice);
}

}  // namespace hindsight::spec
