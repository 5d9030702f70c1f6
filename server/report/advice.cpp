#include "report/advice.h"

#include "logic/documentation.h"

namespace hindsight::report {

std::string advise_fix(const Report& report, const std::string& check) {
  if (check == model::kNullField) {
    return "Stop the late callback where the field is cleared, or test the field in that callback.";
  }
  if (check == model::kUnsetField) {
    return "Assign the field in the constructor or in an earlier callback, or register the listener after assigning "
           "it.";
  }
  if (check == model::kAssert) return "Follow the witness, and rule out its order or correct the assertion.";
  if (check == model::kDereference) return "Test the value for null, or set it before this callback can come.";
  if (check == model::kLeak) return "Clear one reference of the chain, or unregister, when the screen is torn down.";
  const auto rule = report.rules.find(check);
  return rule != report.rules.end() ? logic::tagged({.documentation = rule->second}, "Fix") : "";
}

}  // namespace hindsight::report
