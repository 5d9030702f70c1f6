#pragma once

// Declares and parses command lines, with CLI11 kept behind this header.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace CLI {
class App;
}

namespace hindsight::cli {

/// None unless all of `word` is a whole number.
std::optional<int> to_integer(std::string_view word);

/// The options of one command. Each stores into a target, which must outlive the parse.
/// A name without a leading dash declares operands.
class Command {
 public:
  explicit Command(CLI::App& parser) : parser_(parser) {}

  /// The heading in `--help` of the options declared from now on.
  void section(const char* heading);

  /// Sets `target` to `value`.
  void flag(const char* name, bool& target, const char* meaning, bool value = true);

  template <class Target>
  void text(const char* name, const char* placeholder, Target& target, const char* meaning) {
    single(name, placeholder, [&target](const std::string& word) { target = word; }, meaning);
  }

  /// May be repeated.
  template <class Value>
  void list(const char* name, const char* placeholder, std::vector<Value>& target, const char* meaning) {
    repeated(name, placeholder, [&target](const Words& words) { target.assign(words.begin(), words.end()); }, meaning);
  }

  template <class Target>
  void whole_number(const char* name, int least, int most, Target& target, const char* meaning) {
    bounded(name, least, most, [&target](int number) { target = number; }, meaning);
  }

  void seconds(const char* name, std::optional<double>& target, const char* meaning);

  template <class Value, class Target>
  void choice(const char* name, Target& target, const std::vector<std::pair<const char*, Value>>& choices,
              const char* meaning) {
    Words words;
    words.reserve(choices.size());
    for (const auto& [word, value] : choices) words.emplace_back(word);
    one_of(name, words, [&target, choices](std::size_t index) { target = choices[index].second; }, meaning);
  }

  /// Takes an option with a value, and does nothing with it.
  void ignore(const char* name);
  void require(const char* name);
  void exclude(const char* name, const char* other);

 private:
  using Words = std::vector<std::string>;

  void single(const char* name, const std::string& placeholder, const std::function<void(const std::string&)>& store,
              const char* meaning);
  void repeated(const char* name, const char* placeholder, const std::function<void(const Words&)>& store,
                const char* meaning);
  void bounded(const char* name, int least, int most, const std::function<void(int)>& store, const char* meaning);
  void one_of(const char* name, const Words& words, const std::function<void(std::size_t)>& store, const char* meaning);

  CLI::App& parser_;
};

class Parser {
 public:
  Parser(const char* purpose, const char* help);
  ~Parser();

  /// `help` follows the options in `--help`.
  Command add(const char* name, const char* purpose, const char* help);

  /// The name of the command to run. None if the user asked for help or the version, which has then been printed.
  /// Throws `InputError`.
  std::optional<std::string> parse(int argc, const char* const* argv);

 private:
  std::unique_ptr<CLI::App> program_;
};

}  // namespace hindsight::cli
