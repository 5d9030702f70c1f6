#pragma once

// Rules and histories in the syntax that users write.

#include <functional>
#include <string>
#include <string_view>

#include "logic/history.h"
#include "logic/rule.h"

namespace hindsight::logic {

/// `cb`, `cbret` or `ci`.
const char* keyword(MessageKind kind);
/// Such as `may run`.
const char* keyword(Trait::Kind kind);
const char* keyword(ThreadName thread);

/// `OnClickListener` for `android.view.View.OnClickListener`.
std::string_view simple_name(std::string_view type);

/// The distinct simple names, as in `Activity | Service`.
std::string to_text(const TypeNames& types);

/// A string literal, with its quotes and escapes.
std::string quote(std::string_view text);

std::string to_text(const Value& value, const History& history);

/// Without the kind: `view1 = ticker1.findViewById(1)`.
std::string to_text(const Message& message, const History& history);

/// The whole history as `hindsight replay` reads it, each line ending in a newline. First the objects, then the
/// messages, indented by their depth:
///
///     ticker1: demo.Ticker, android.app.Activity
///     task1: demo.Ticker.1, java.lang.Runnable exempt from run_after_post
///     cb ticker1.onStart()
///      ci ticker1.runOnUiThread(task1)
///     cbret ticker1.onStart()
std::string to_text(const History& history);

std::string to_text(const Argument& argument, const Rule& rule);

/// With the kind: `ci v = a.findViewById(_)`.
std::string to_text(const MessagePattern& pattern, const Rule& rule);

std::string to_text(const Formula& formula, const Rule& rule);

using TypeSpelling = std::function<std::string(const TypeNames&)>;

/// The whole declaration on one line, without its documentation.
std::string to_text(const Rule& rule, const TypeSpelling& spell);

}  // namespace hindsight::logic
