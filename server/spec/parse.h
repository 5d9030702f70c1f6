#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <variant>

#include "spec/syntax.h"

namespace hindsight::spec {

/// Decodes and parses any bytes at all; faults become `File::errors`. Any thread may call it.
syntax::File parse(std::string_view bytes);

/// The message at the start of `text`, or what is wrong with it. Whatever follows the message is ignored.
std::variant<syntax::Message, Diagnostic> parse_message(std::string_view text);

struct Analysis;
struct Unit;

/// Remembers the last few texts of each file, the latest of them resolved, and the bundled files in full.
/// Safe to share between threads.
class ParseCache {
 public:
  std::shared_ptr<const syntax::File> parse(const std::string& file, std::string_view bytes);
  /// What was given to `keep` for the same file and syntax as `unresolved`, if it also uses the same units.
  std::shared_ptr<const Unit> find_resolved(const Unit& unresolved);
  void keep(const std::shared_ptr<const Unit>& resolved);
  /// The bundled files alone, resolved at the first call.
  const Analysis& bundled();

 private:
  struct Entry {
    std::string bytes;
    std::shared_ptr<const syntax::File> parsed;
    std::shared_ptr<const Unit> resolved;
  };

  std::once_flag resolving_;
  std::shared_ptr<const Analysis> bundled_;
  std::mutex mutex_;
  /// The most recently used first.
  std::map<std::string, std::deque<Entry>> entries_;
};

}  // namespace hindsight::spec
