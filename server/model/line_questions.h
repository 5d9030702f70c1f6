#pragma once

// Questions about any line, whether or not a check applies to it.

#include <string>
#include <vector>

#include "model/system.h"

namespace hindsight::model {

/// The methods of the file that a person wrote, reachable or not.
std::vector<MethodId> methods_in(const Model& model, const std::string& file);

/// Where control can first get to the line within the method. Line 0 stands for the method's start.
std::vector<Point> starts_of_line(const Model& model, MethodId method, int line);

/// The calls that were replaced by the method's code, which then runs on their lines.
std::vector<Point> inlined_calls_of(const Model& model, MethodId method);

/// The assertion that no history gets to the point.
Assertion reach_question(const Model& model, Point point);

/// If all of these are refuted, no history reaches the line. None if it has no code.
std::vector<Assertion> reach_questions(const System& system, const CheckSelection::Line& line);

/// For a line without assertions, a clause such as "the app has no code from a file of that name".
std::string why_nothing_to_check(const System& system, const CheckSelection::Line& line);

}  // namespace hindsight::model
