#include "cli/process.h"

#include <cstdlib>
#include <iostream>

#include "report/wording.h"

namespace hindsight::cli {

void say(std::string_view message) { std::cerr << "hindsight: " + report::printable_lines(message) + '\n'; }

void finish(int status) {
  if (!std::cout.flush()) {
    say("error: could not write to standard output");
    status = kBadInput;
  }
  std::_Exit(status);
}

}  // namespace hindsight::cli
