#pragma once

// What surrounds a cursor, read from the tokens alone, since a declaration that is being typed seldom parses.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "spec/analysis.h"

namespace hindsight::spec {

struct Cursor {
  /// What can be written here.
  enum class Slot {
    Nothing,  ///< In a comment or a string, or where a new name is declared.
    Declaration,
    UsedFile,
    ImportedType,
    Type,
    Formula,
    MessageKind,
    Receiver,  ///< Or the result before it, or the method after it.
    Value,
    Since,
    AfterTarget,
    AfterFormula,
    Word,  ///< The next of several keywords, which is `expected`.
    Thread,
    Quality,  ///< After `is`.
    Subject,
    RuleName,     ///< After the `by` of an example.
    HistoryLine,  ///< The start of a line of an example.
  };

  /// A list of arguments that is still open.
  struct Call {
    /// None for the use of a `let`.
    std::optional<logic::MessageKind> kind;
    std::string receiver;
    /// The method, `logic::kConstructor` or the `let`.
    std::string name;
    std::size_t argument = 0;
  };

  Slot slot = Slot::Nothing;
  /// The word that the cursor touches, or an empty range. In a `use`, the text between the quotes.
  Range word;
  /// The dotted name that leads up to the word, without its last dot.
  std::string qualifier;
  /// The word is one of several methods, which share their arguments.
  bool in_alternatives = false;
  /// In the history of an example, whose objects are the `variables`.
  bool in_history = false;
  /// The keyword of a `Word`, or else the latest that was.
  std::string expected;
  /// Of the latest message.
  logic::MessageKind kind = logic::MessageKind::Callback;
  std::map<std::string, logic::TypeNames> variables;
  std::optional<Call> call;

  /// Of a variable, or else of the type with this name.
  logic::TypeNames types_of(const std::string& receiver, const Scope& scope) const;
};

Cursor read_cursor(const Unit& unit, std::size_t offset);

}  // namespace hindsight::spec
