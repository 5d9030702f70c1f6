#include "spec/history_reader.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/trait.h"
#include "spec/limits.h"
#include "spec/parse.h"
#include "spec/scope.h"
#include "support/hash.h"
#include "support/overloaded.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

/// What a verbose text report prints above a whole history.
constexpr std::string_view kHistoryHeading = "history, for `hindsight replay`:";
constexpr auto kLabelsOfReports =
    std::to_array<std::string_view>({"note", "fingerprint", "rules", "likely", "rare", "doubtful"});
constexpr std::string_view kDigits = "0123456789";

std::vector<std::string_view> split_list(std::string_view text) {
  std::vector<std::string_view> items;
  for (std::size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
    comma = text.find(',');
    items.push_back(trim(text.substr(0, comma)));
  }
  return items;
}

bool names_kind(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  return word == "cb" || word == "cbret" || word == "ci";
}

/// The length of a step's number, such as `3.` or `1-4.`; 0 if there is none.
std::size_t number_length(std::string_view line) {
  const std::size_t end = line.find_first_not_of("0123456789-");
  return end != 0 && end != std::string_view::npos && line[end] == '.' ? end + 1 : 0;
}

/// The lines that hold the history, without their indentation.
std::vector<std::string_view> history_lines(std::string_view text) {
  const std::size_t heading = text.find(kHistoryHeading);
  if (heading != std::string_view::npos) text.remove_prefix(heading + kHistoryHeading.size());
  const LineIndex index(text);
  std::vector<std::string_view> lines;
  for (std::size_t number = 0; number < index.line_count(); ++number) {
    const std::string_view line = index.line(number);
    if (heading != std::string_view::npos && number > 0 && !line.starts_with("    ")) break;
    if (!trim(line).empty() && !trim(line).starts_with("//") && !trim(line).starts_with('#'))
      lines.push_back(trim(line));
  }
  return lines;
}

/// The number in `thread 2`. Anything else means the main thread.
int thread_named(std::string_view words) {
  constexpr std::string_view kThread = "thread ";
  if (!words.starts_with(kThread)) return 0;
  const std::string_view digits = trim(words.substr(kThread.size()));
  int thread = 0;
  if (digits.find_first_not_of(kDigits) == std::string_view::npos)
    std::from_chars(digits.data(), digits.data() + digits.size(), thread);
  return thread;
}

/// The class after `new` may have a name that no rule could spell, such as `demo.Ticker.1` for an anonymous one. The
/// parser sees a plain name of the same length in its place.
std::variant<syntax::Message, Diagnostic> parse_with_any_class(std::string_view text) {
  constexpr std::string_view kNew = " new ";
  const std::string_view head = text.substr(0, text.find('('));
  const std::size_t keyword = head.find(kNew);
  if (keyword == std::string_view::npos) return parse_message(text);
  const std::string_view type = trim(head.substr(keyword + kNew.size()));
  if (type.empty() || type.find_first_of(" \t\"") != std::string_view::npos) return parse_message(text);
  std::string plain(text);
  plain.replace(head.find(type, keyword + kNew.size()), type.size(), type.size(), 'T');
  auto parsed = parse_message(plain);
  if (auto* message = std::get_if<syntax::Message>(&parsed)) message->receiver.text = type;
  return parsed;
}

/// A report writes `R.id.refresh` for a number that it does not show. Any number of the same length will do for it, as
/// long as each name has its own.
std::string with_resource_numbers(std::string line) {
  constexpr std::string_view kLetters = "._$0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  constexpr std::size_t kMostDigits = 9;
  for (std::size_t at = line.find('('); (at = line.find("R.", at)) != std::string::npos; ++at) {
    const std::string name = line.substr(at, line.find_first_not_of(kLetters, at) - at);
    if ((line[at - 1] != '(' && line[at - 1] != ' ') || std::ranges::count(name, '.') != 2) continue;
    const std::string digits = std::to_string(mix(0, name)).substr(0, std::min(name.size(), kMostDigits));
    line.replace(at, name.size(), fmt::format("{:{}}", digits, name.size()));
  }
  return line;
}

class HistoryReader {
 public:
  HistoryReader(std::string_view text, const Catalog& catalog, const FileNames* names)
      : text_(text), catalog_(catalog), names_(names) {}

  WrittenHistory read() && {
    std::vector<std::string_view> lines = history_lines(text_);
    std::erase_if(lines, [&](std::string_view line) { return read_declaration(line); });
    const bool report = std::ranges::any_of(lines, [](std::string_view line) { return number_length(line) > 0; });
    for (const std::string_view line : lines) {
      if (written_.errors.size() >= kMaxSyntaxErrors) break;
      if (const std::size_t length = number_length(line)) {
        read_step(line, length);
      } else if (!report || names_kind(line)) {
        const std::size_t comment = line.rfind("//");
        const int thread = comment == std::string_view::npos ? 0 : thread_named(trim(line.substr(comment + 2)));
        read_message(line, "cb ", {thread, indentation_of(line)});
      } else {
        read_deed(line);
      }
    }
    std::ranges::stable_sort(written_.errors, {}, &Diagnostic::range);
    return std::move(written_);
  }

 private:
  /// Where a message stands among the others.
  struct Lane {
    int thread = 0;
    std::size_t indentation = 0;
    /// How many of the callbacks without a kind it stands inside. Only the steps of a report nest those.
    std::size_t level = 0;
  };

  /// A callback that was written without its kind, and so returns by itself.
  struct Entered {
    std::size_t position = 0;
    Lane lane;
  };

  struct Thread {
    /// Of the messages that the next one may stand inside.
    std::vector<std::size_t> indentations;
    std::vector<Entered> entered;
  };

  std::size_t indentation_of(std::string_view line) const {
    const std::string_view before = text_.substr(0, range_of(line).begin);
    return indentation_width(before.substr(before.find_last_not_of(" \t") + 1));
  }

  /// `name: Type, Type exempt from rule, rule`. False if the line is something else.
  bool read_declaration(std::string_view line) {
    constexpr std::string_view kExempt = " exempt from ";
    line = trim(line.substr(0, line.find("//")));
    const std::size_t colon = line.find(':');
    const std::string name(trim(line.substr(0, colon)));
    if (colon == std::string_view::npos || name.empty() || name.find_first_of(" .(/") != std::string::npos)
      return false;
    if (std::ranges::count(kLabelsOfReports, name) > 0) return false;
    const std::size_t exempt = line.find(kExempt, colon);
    logic::Object object{name};
    for (const std::string_view type : split_list(line.substr(0, exempt).substr(colon + 1))) {
      add_type(object, full_type(std::string(type), range_of(type.empty() ? line : type)));
    }
    if (exempt != std::string_view::npos) {
      for (const std::string_view rule : split_list(line.substr(exempt + kExempt.size())))
        object.exempt_from.emplace_back(rule);
    }
    if (!objects_.try_emplace(name, written_.history.objects.add(std::move(object))).second) {
      fail(range_of(line.substr(0, name.size())), fmt::format("`{}` is declared twice", name));
    }
    return true;
  }

  /// A numbered row of a report: a callback, and perhaps the first thing that it does.
  void read_step(std::string_view line, std::size_t number) {
    if (line.substr(0, number).find('-') != std::string_view::npos) {
      fail(range_of(line), "these steps are folded; `hindsight verify --verbose` prints the whole history");
      return;
    }
    std::string_view step = trim(line.substr(number));
    if (step.empty()) return fail(range_of(line), "expected a callback after the number");
    // One space follows the number, and two more for each level.
    const std::size_t level = (std::max<std::size_t>(indentation_of(step), 1) - 1) / 2;
    step_ = {.indentation = 2 * level, .level = level};
    if (const std::size_t label = step.find("] "); step.starts_with("[") && label != std::string_view::npos) {
      step_.thread = thread_named(step.substr(1, label - 1));
      step = trim(step.substr(label + 1));
    }
    if (step.starts_with("(back in ")) leave_callbacks(step_.thread, level + 1);
    if (!step.starts_with("(")) read_message(step, "cb ", step_);
    const std::size_t deed = std::min(step.find("  calls "), step.find("  returns  "));
    if (deed != std::string_view::npos) read_deed(trim(step.substr(deed)));
  }

  /// What the callback of the latest step does.
  void read_deed(std::string_view deed) {
    if (deed.starts_with("returns  ")) leave_callbacks(step_.thread, step_.level);
    if (deed.starts_with("calls ") && deed.find('(') != std::string_view::npos)
      read_message(deed.substr(deed.find(' ') + 1), "ci ", {step_.thread, step_.indentation + 1});
  }

  void read_message(std::string_view line, std::string_view default_kind, Lane lane) {
    const std::string prefix(names_kind(line) ? "" : default_kind);
    const Range whole = range_of(line);
    place_ = [=](Range range) {
      const auto shift = [&](std::size_t at) { return whole.begin + std::max(at, prefix.size()) - prefix.size(); };
      return Range{shift(range.begin), shift(range.end)};
    };
    const auto parsed = parse_with_any_class(with_resource_numbers(prefix + std::string(line)));
    if (const auto* error = std::get_if<Diagnostic>(&parsed)) return fail(place_(error->range), error->message);
    const auto& message = std::get<syntax::Message>(parsed);
    const Range place = place_(message.range);
    if (written_.thrown_type) return fail(place, "nothing can follow a call that throws");
    if (message.more_arguments)
      return fail(place_(message.argument_list), "a history needs each argument; write `_` for one of no interest");
    if (message.receiver.text.empty()) return fail(place, "this message needs a receiver, as in `activity1.onStart()`");
    if (!message.alternatives.empty() || logic::has_wildcard(message.receiver.text + message.method.text))
      return fail(place, "a message of a history names one receiver and one method, with no `*` or `|`");
    for (const syntax::Term& argument : message.arguments) {
      if (!argument.type.empty())
        return fail(place_(argument.range), "a history has values, not types; declare an object of this type");
    }

    std::vector<Entered>& entered = threads_[lane.thread].entered;
    if (message.kind == logic::MessageKind::CallbackReturn) entered.clear();
    if (message.kind == logic::MessageKind::Callback) leave_callbacks(lane.thread, lane.level);
    if (prefix == "cb ") entered.push_back({written_.places.size(), lane});
    add(concrete(message), place, lane);
    read_outcome(trim(text_.substr(place.end, whole.end - place.end)));
  }

  /// What may follow the latest message on its line.
  void read_outcome(std::string_view rest) {
    if (names_ != nullptr && !rest.empty() && !rest.starts_with("//") && !rest.starts_with("throws "))
      return fail(range_of(rest), "a history has one message on each line; a comment starts with `//`");
    if (rest.starts_with("throws ")) {
      const std::string_view type = trim(rest.substr(rest.find(' ')));
      written_.thrown_type = type.substr(0, type.find_first_of(" \t"));
    }
    std::optional<logic::Value>& result = written_.history.messages.back().result;
    if (rest.starts_with(", which returns null")) result = logic::Null{};
    if (rest.starts_with(", which returns true")) result = true;
    if (rest.starts_with(", which returns false")) result = false;
  }

  /// Adds the returns of the callbacks that were entered at this level or deeper.
  void leave_callbacks(int thread, std::size_t level) {
    std::vector<Entered>& entered = threads_[thread].entered;
    for (; !entered.empty() && entered.back().lane.level >= level && !written_.thrown_type; entered.pop_back()) {
      const auto [position, lane] = entered.back();
      logic::Message returned = written_.history.messages[position];
      returned.kind = logic::MessageKind::CallbackReturn;
      add(std::move(returned), written_.places[position], lane);
    }
  }

  void add(logic::Message message, Range place, Lane lane) {
    std::vector<std::size_t>& around = threads_[lane.thread].indentations;
    while (!around.empty() && around.back() >= lane.indentation) around.pop_back();
    message.thread = lane.thread;
    message.depth = static_cast<int>(around.size());
    around.push_back(lane.indentation);
    written_.history.messages.push_back(std::move(message));
    written_.places.push_back(place);
  }

  logic::Message concrete(const syntax::Message& written) {
    const syntax::Name& receiver = written.receiver;
    logic::Message message{written.kind, written.method.text};
    const bool constructs = message.method == logic::kConstructor;
    if (constructs || (!objects_.contains(receiver.text) &&
                       (is_capitalised(receiver.text) || receiver.text.find('.') != std::string::npos))) {
      message.static_owner = catalog_.ancestry(full_type(receiver.text, place_(receiver.range)));
    } else {
      message.receiver = value({receiver.range, receiver.text == "_" ? "" : receiver.text});
    }
    for (const syntax::Term& argument : written.arguments) message.arguments.push_back(value(argument));
    if (constructs) {
      const logic::ObjectId made = object_named(written.result ? written.result->variable : "");
      add_type(written_.history.objects[made], message.static_owner.get().front());
      message.receiver = message.result = made;
    } else if (written.result) {
      message.result = value(*written.result);
    }
    return message;
  }

  logic::Value value(const syntax::Term& term) {
    const bool declared = objects_.contains(term.variable);
    std::optional<logic::Argument> constant;
    if (term.variable.empty()) {
      constant = term.constant;
    } else if (names_ != nullptr && !declared) {
      constant = names_->constant(term.variable);
    }
    if (constant) {
      return match(
          *constant, [&](logic::Wildcard) { return logic::Value(object_named("")); },
          [](logic::RuleVariableId) { return logic::Value(); },
          [](const auto& literal) { return logic::Value(literal); });
    }
    const logic::ObjectId id = object_named(term.variable);
    if (declared) return id;
    // Reports name an object after its class.
    const std::vector<std::string> types =
        types_named(term.variable.substr(0, term.variable.find_last_not_of(kDigits) + 1));
    if (types.size() == 1) {
      add_type(written_.history.objects[id], types.front());
    } else {
      fail(place_(term.range), fmt::format("the type of `{0}` is unknown; add a line such as `{0}: {1}`{2}",
                                           term.variable, types.empty() ? "android.app.Activity" : types.front(),
                                           names_ == nullptr ? ", or name the app with --app" : ""));
    }
    return id;
  }

  /// With no name, a new object each time.
  logic::ObjectId object_named(const std::string& name) {
    if (const auto known = objects_.find(name); known != objects_.end()) return known->second;
    const logic::ObjectId id = written_.history.objects.add({name});
    if (!name.empty()) objects_.emplace(name, id);
    return id;
  }

  std::string full_type(const std::string& name, Range place) {
    if (name.empty() || name.find_first_of(" \t") != std::string::npos) {
      fail(place, "expected types with commas between them");
    } else if (const auto known = names_ != nullptr ? names_->type(name) : std::nullopt) {
      return *known;
    } else if (name.find('.') == std::string::npos) {
      // A name that nothing here defines can be a class of the unnamed package, or an array.
      const std::vector<std::string> types = types_named(name);
      if (types.size() == 1) return types.front();
      if (types.size() > 1)
        fail(place, fmt::format("`{}` can be {}; write its full name", name, fmt::join(types, " or ")));
      if (types.empty() && names_ != nullptr) fail_for_unknown(name, place);
    } else if (names_ != nullptr && is_capitalised(name)) {
      fail_for_unknown(name.substr(0, name.find('.')), place);
    }
    return program::dotted(name);
  }

  void fail_for_unknown(const std::string& type, Range place) {
    fail(place, fmt::format("unknown type `{}`: import it, or write its full name", type));
  }

  /// To an Android developer, `Handler` is not the one of `java.util.logging`.
  std::vector<std::string> types_named(std::string_view simple) const {
    if (const auto known = names_ != nullptr ? names_->type(std::string(simple)) : std::nullopt) return {*known};
    std::vector<std::string> types = catalog_.types_named(simple);
    if (!types.empty() && types.front().starts_with("android")) {
      std::erase_if(types, [](const std::string& type) { return type.starts_with("java."); });
    }
    return types;
  }

  void add_type(logic::Object& object, const std::string& type) const {
    logic::TypeNames types = object.types;
    for (const std::string& each : catalog_.ancestry(type)) {
      if (std::ranges::count(types, each) == 0) types.push_back(each);
    }
    object.types = std::move(types);
  }

  Range range_of(std::string_view part) const {
    const auto begin = static_cast<std::size_t>(part.data() - text_.data());
    return {begin, begin + part.size()};
  }
  void fail(Range range, std::string message) {
    written_.errors.push_back({.range = range, .message = std::move(message)});
  }

  std::string_view text_;
  const Catalog& catalog_;
  const FileNames* names_;
  WrittenHistory written_;
  std::map<std::string, logic::ObjectId> objects_;
  std::map<int, Thread> threads_;
  /// Of the latest numbered step.
  Lane step_;
  /// From a range of the message that is being read to one of the text.
  std::function<Range(Range)> place_;
};

}  // namespace

WrittenHistory read_history(std::string_view text, const Catalog& catalog, const FileNames* names) {
  return HistoryReader(text, catalog, names).read();
}

std::size_t indentation_width(std::string_view line) {
  constexpr std::size_t kTabStop = 8;
  std::size_t width = 0;
  for (const char space : line.substr(0, line.find_first_not_of(" \t")))
    width += space == '\t' ? kTabStop - width % kTabStop : 1;
  return width;
}

}  // namespace hindsight::spec
