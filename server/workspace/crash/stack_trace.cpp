#include "workspace/crash/stack_trace.h"

#include <algorithm>
#include <map>
#include <utility>

#include "support/error.h"
#include "support/text.h"
#include "workspace/crash/trace_line.h"

namespace hindsight::workspace {
namespace {

/// The JVM itself keeps no more.
constexpr std::size_t kMostFrames = 1024;
constexpr std::size_t kMostCauses = 64;
constexpr std::size_t kLongestMessage = 2048;

bool mentions(std::string_view text, std::string_view words) { return text.find(words) != std::string_view::npos; }

/// Below this frame, kotlinx.coroutines lists callers that had been suspended, and were on no stack.
bool is_coroutine_boundary(std::string_view line) {
  return mentions(line, "_COROUTINE.") || mentions(line, "(Coroutine boundary") ||
         mentions(line, "(Coroutine creation");
}

/// Undoes the escapes of a trace that was copied out of JSON, and the break of a line before a frame's source.
std::string unwrapped(std::string_view text) {
  const bool is_escaped = mentions(text, "\\n\\tat ");
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view pair = text.substr(at, 2);
    if (is_escaped && (pair == "\\n" || pair == "\\t" || pair == "\\r")) {
      plain += text[++at] == 'n' ? '\n' : ' ';
    } else if (pair != "\n(") {
      plain += text[at];
    }
  }
  return plain;
}

class TraceReader {
 public:
  void read_line(std::string_view line) {
    channel_ = log_channel(line);
    if (mentions(line, "FATAL EXCEPTION") || mentions(line, "Fatal Exception")) expects_fatal_ = true;
    if (is_coroutine_boundary(line)) {
      if (Draft* draft = current()) draft->state = State::Skipping;
      return;
    }
    const bool is_empty = trim(line).empty();
    bool has_frame = false;
    for (; auto found = find_frame(line); has_frame = true) {
      if (!has_frame || mentions(found->before, "Caused by")) read_heading(found->before);
      add_frame(std::move(found->frame));
      line = found->after;
    }
    if (!has_frame && !is_empty && !read_heading(line)) read_other(line);
    follows_gap_ = is_empty;
  }

  StackTrace finish() && {
    const auto lacks_frames = [](const Draft& draft) {
      return std::ranges::all_of(draft.causes, [](const Throwable& one) { return one.frames.empty(); });
    };
    const auto is_bare = [](const Draft& draft) { return draft.causes.back().type.empty(); };
    const bool names_exception = !drafts_.empty();
    std::erase_if(drafts_, lacks_frames);
    if (drafts_.empty()) {
      throw InputError(names_exception
                           ? "it names an exception, but has no frame such as `at demo.Feed.onStop(Feed.java:12)`"
                           : "it holds no Java or Kotlin stack trace: no exception, and no frame such as `at "
                             "demo.Feed.onStop(Feed.java:12)`");
    }
    // Beside an exception, frames without one are those of other threads.
    if (!std::ranges::all_of(drafts_, is_bare)) std::erase_if(drafts_, is_bare);
    std::ranges::stable_partition(drafts_, &Draft::is_fatal);
    StackTrace trace;
    for (Draft& draft : drafts_) trace.exceptions.push_back(std::move(draft.causes));
    return trace;
  }

 private:
  enum class State { Open, Skipping, Ended };

  struct Draft {
    Causes causes;
    bool is_fatal = false;
    /// What becomes of further frames: they are its own, they are dropped, or they start another trace.
    State state = State::Open;
  };

  /// Some tools give only the first line of a message its prefix.
  Draft* current() {
    if (const auto found = latest_.find(channel_); !channel_.empty() && found != latest_.end())
      return &drafts_[found->second];
    return drafts_.empty() || (!channel_.empty() && !latest_.contains("")) ? nullptr : &drafts_.back();
  }

  Draft& start(Throwable thrown) {
    latest_[channel_] = drafts_.size();
    return drafts_.emplace_back(Draft{.causes = {std::move(thrown)}, .is_fatal = std::exchange(expects_fatal_, false)});
  }

  bool read_heading(std::string_view text) {
    const std::optional<Heading> heading = find_heading(text);
    if (!heading) return false;
    Throwable thrown{.type = std::string(heading->type),
                     .message = std::string(heading->message.substr(0, kLongestMessage))};
    Draft* draft = current();
    if (draft != nullptr && heading->role == Heading::Role::Suppressed) {
      draft->state = State::Skipping;
    } else if (draft != nullptr && heading->role == Heading::Role::Cause && draft->causes.size() < kMostCauses) {
      draft->causes.push_back(std::move(thrown));
      draft->state = State::Open;
    } else {
      if (draft != nullptr && draft->causes.front().frames.empty()) expects_fatal_ |= draft->is_fatal;
      start(std::move(thrown));
    }
    return true;
  }

  void read_other(std::string_view line) {
    Draft* draft = current();
    if (draft == nullptr || draft->state == State::Ended) return;
    Throwable& last = draft->causes.back();
    if (const std::optional<std::size_t> count = find_elision(line)) {
      if (draft->causes.size() < 2 || draft->state != State::Open) return;
      const std::vector<StackFrame>& outer = draft->causes.end()[-2].frames;
      const std::size_t shared = std::min({*count, outer.size(), kMostFrames - last.frames.size()});
      last.frames.insert(last.frames.end(), outer.end() - static_cast<std::ptrdiff_t>(shared), outer.end());
      draft->state = State::Skipping;
    } else if (last.frames.empty()) {
      if (last.message.size() < kLongestMessage) last.message.append(" ").append(trim(line));
    } else if (channel_.empty() && (follows_gap_ || line.ends_with(':') || line.starts_with('"'))) {
      draft->state = State::Ended;
    }
  }

  void add_frame(StackFrame frame) {
    Draft* draft = current();
    if (draft == nullptr || draft->state == State::Ended) draft = &start({});
    std::vector<StackFrame>& frames = draft->causes.back().frames;
    if (draft->state == State::Open && frames.size() < kMostFrames) frames.push_back(std::move(frame));
  }

  std::vector<Draft> drafts_;
  /// For each channel, its last draft.
  std::map<std::string, std::size_t> latest_;
  std::string channel_;
  bool expects_fatal_ = false;
  bool follows_gap_ = false;
};

}  // namespace

StackTrace read_stack_trace(std::string_view text) {
  if (trim(text).empty()) throw InputError("it is empty");
  const std::string plain = unwrapped(text);
  const LineIndex lines(plain);
  TraceReader reader;
  for (std::size_t number = 0; number < lines.line_count(); ++number) reader.read_line(lines.line(number));
  return std::move(reader).finish();
}

}  // namespace hindsight::workspace
