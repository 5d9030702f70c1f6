#include <exception>
#include <new>
#include <string>

#include "cli/commands.h"
#include "cli/process.h"
#include "support/error.h"
#include "support/os/process.h"

/// Read by jemalloc. Without a thread for it, an idle server would keep the memory of its last long search.
extern "C" const char* const malloc_conf = "background_thread:true,max_background_threads:1,dirty_decay_ms:2000";

int main(int argc, char** argv) {
  namespace cli = hindsight::cli;
  hindsight::os::prepare_process();
  try {
    cli::finish(cli::run_command(argc, argv));
  } catch (const hindsight::InputError& error) {
    cli::say(std::string("error: ") + error.what());
  } catch (const std::bad_alloc&) {
    cli::say("error: out of memory");
  } catch (const std::exception& error) {
    cli::say(std::string("internal error: ") + error.what());
  }
  cli::finish(cli::kBadInput);
}
