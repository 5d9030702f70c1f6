#include "cli/parser.h"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <string_view>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/wording.h"
#include "support/error.h"
#include "support/spelling.h"
#include "workspace/folders.h"

namespace hindsight::cli {
namespace {

constexpr std::size_t kHelpWidth = 100;

/// Fits `--help` to a terminal, and leaves out CLI11's own notes on each option.
class HelpFormatter : public CLI::Formatter {
 public:
  HelpFormatter() {
    label("SUBCOMMAND", "COMMAND");
    label("Positionals", "Operands");
  }

  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_type_name().empty() ? "" : " " + option->get_type_name();
  }

  std::string make_option_desc(const CLI::Option* option) const override {
    return fmt::format("{}", fmt::join(report::wrap(option->get_description(), kHelpWidth - get_column_width()), "\n"));
  }
};

/// `name` may list a short form first.
[[noreturn]] void refuse_value(std::string_view name, std::string_view expected, std::string_view word) {
  throw InputError(fmt::format("{} expects {}, not `{}`", name.substr(name.find(',') + 1), expected, word));
}

CLI::App& innermost(CLI::App& program) {
  return program.get_subcommands().empty() ? program : *program.get_subcommands().front();
}

/// Names the first word that was not understood, with the command or option that it is closest to.
std::string explain_extra(CLI::App& program) {
  const CLI::App& context = innermost(program);
  const std::string word = program.remaining(true).front();
  std::vector<std::string> known;
  for (const CLI::Option* option : context.get_options()) known.push_back(option->get_name());
  for (const CLI::App* command : context.get_subcommands({})) known.push_back(command->get_name());
  const std::vector<std::string_view> candidates(known.begin(), known.end());
  if (&context == &program && workspace::is_present(word)) {
    return fmt::format("no command; try `hindsight verify {}`", word);
  }
  const auto meant = nearest(word, candidates);
  return fmt::format("unexpected `{}`{}", word, meant ? fmt::format("; did you mean `{}`?", *meant) : "");
}

/// Apple's libc++ has no `from_chars` for these.
std::optional<double> to_decimal(const std::string& word) {
  std::istringstream text(word);
  double number = 0;
  return text >> std::noskipws >> number && text.eof() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<int> to_integer(std::string_view word) {
  int number = 0;
  const auto parsed = std::from_chars(word.data(), word.data() + word.size(), number);
  return parsed.ec == std::errc() && parsed.ptr == word.data() + word.size() ? std::optional(number) : std::nullopt;
}

void Command::section(const char* heading) { parser_.option_defaults()->group(heading); }

void Command::flag(const char* name, bool& target, const char* meaning, bool value) {
  parser_.add_flag_callback(name, [&target, value] { target = value; }, meaning);
}

void Command::seconds(const char* name, std::optional<double>& target, const char* meaning) {
  const auto store = [name, &target](const std::string& word) {
    target = to_decimal(word);
    if (!target) refuse_value(name, "a number of seconds", word);
  };
  single(name, "SECONDS", store, meaning);
}

void Command::ignore(const char* name) { parser_.add_option(name)->group(""); }

void Command::require(const char* name) { parser_.get_option(name)->required(); }

void Command::exclude(const char* name, const char* other) {
  parser_.get_option(name)->excludes(parser_.get_option(other));
}

void Command::single(const char* name, const std::string& placeholder,
                     const std::function<void(const std::string&)>& store, const char* meaning) {
  const auto take = [store](const CLI::results_t& words) {
    store(words.back());
    return true;
  };
  // The last one wins, so that a user can override what a script passes.
  parser_.add_option(name, take, meaning)->type_name(placeholder)->take_last();
}

void Command::repeated(const char* name, const char* placeholder, const std::function<void(const Words&)>& store,
                       const char* meaning) {
  // A named option takes one value each time, so that it does not swallow the operands after it.
  parser_.add_option_function<Words>(name, store, meaning)->type_name(placeholder)->allow_extra_args(name[0] != '-');
}

void Command::bounded(const char* name, int least, int most, const std::function<void(int)>& store,
                      const char* meaning) {
  const auto check = [=](const std::string& word) {
    const std::optional<int> number = to_integer(word);
    if (!number || *number < least || *number > most) {
      refuse_value(name, fmt::format("a whole number from {} to {}", least, most), word);
    }
    store(*number);
  };
  single(name, "N", check, meaning);
}

void Command::one_of(const char* name, const Words& words, const std::function<void(std::size_t)>& store,
                     const char* meaning) {
  const std::string placeholder = fmt::format("{}", fmt::join(words, "|"));
  const auto check = [=](const std::string& word) {
    const auto found = std::ranges::find(words, word);
    if (found == words.end()) refuse_value(name, placeholder, word);
    store(static_cast<std::size_t>(found - words.begin()));
  };
  single(name, placeholder, check, meaning);
}

Parser::Parser(const char* purpose, const char* help) : program_(std::make_unique<CLI::App>(purpose, "hindsight")) {
  // On Windows, CLI11 would take a path that begins with a slash for an option.
  program_->allow_windows_style_options(false);
  program_->formatter(std::make_shared<HelpFormatter>());
  program_->set_version_flag("--version", "hindsight " HINDSIGHT_VERSION, "Print the version and exit");
  program_->footer(help)->require_subcommand(0, 1);
}

Parser::~Parser() = default;

Command Parser::add(const char* name, const char* purpose, const char* help) {
  return Command(*program_->add_subcommand(name, purpose)->group("Commands")->footer(help));
}

std::optional<std::string> Parser::parse(int argc, const char* const* argv) {
  std::string problem;
  try {
    program_->parse(argc, argv);
    if (program_->get_subcommands().empty()) throw InputError("name a command\n\n" + program_->help());
    return innermost(*program_).get_name();
  } catch (const CLI::Success& request) {
    program_->exit(request);
    return std::nullopt;
  } catch (const CLI::ExtrasError&) {
    problem = explain_extra(*program_);
  } catch (const CLI::ParseError& error) {
    problem = error.what();
  }
  const std::string command = program_->get_subcommands().empty() ? "" : innermost(*program_).get_name() + " ";
  throw InputError(fmt::format("{}\nSee `hindsight {}--help`.", problem, command));
}

}  // namespace hindsight::cli
